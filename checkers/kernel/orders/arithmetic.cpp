#include "checkers/kernel/orders/arithmetic.hpp"

#include "checkers/kernel/ranges.hpp"

namespace joinable::kernel {

smt::Solver& Arithmetic::solver() { return solver_ ? *solver_ : solver_.emplace(deadline_); }

smt::Term Arithmetic::applies(const RuleCase& item) {
  if (!open_.keeps_ranges) {
    open_.keeps_ranges = !rule_that_leaves_range(*open_.system, deadline_);
  }
  return solver().holds(*open_.keeps_ranges
                            ? both(in_range(*open_.system, item.left->net()), *item.condition)
                            : *item.condition);
}

Change Arithmetic::compare(const RuleCase& item, std::span<const smt::Term> left,
                           std::span<const smt::Term> right) {
  const auto always_above = [&](bool or_equal) {
    smt::Term above = solver().truth(or_equal);
    for (std::size_t i = left.size(); i-- > 0;) {
      above = left[i] > right[i] || (left[i] == right[i] && above);
    }
    return solver().check_with(applies(item) && !above, comparison_budget) == smt::Answer::unsat;
  };
  if (always_above(false)) {
    return Change::smaller;
  }
  return always_above(true) ? Change::no_larger : Change::unknown;
}

smt::Term Arithmetic::natural(const Expr& value) {
  const smt::Term zero = solver().number(0);
  const smt::Term term = solver().value(value);
  return if_then_else(term > zero, term, zero);
}

void require_total(const Expr& expr, std::size_t variable_count) {
  require(expr.variable_bound() <= variable_count && defined(expr).is_true(),
          "an expression is not defined for all parameters");
}

}  // namespace joinable::kernel
