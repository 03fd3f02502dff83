#include "checkers/kernel/orders/countdown.hpp"

#include "checkers/kernel/orders/orders.hpp"

namespace joinable::kernel {

smt::Term weigh(smt::Solver& solver, const evidence::Countdown& order, const Net& net) {
  const smt::Term zero = solver.number(0);
  smt::Term total = zero;
  for (const Cell& cell : net.cells()) {
    for (const evidence::Counter& counter : order.counters) {
      if (counter.symbol == cell.symbol) {
        const smt::Term value = solver.value(substitute(counter.value, cell.parameters));
        total = total + solver.number(counter.factor) * if_then_else(value > zero, value, zero);
      }
    }
  }
  return total;
}

Changes compare(const Obligations& open, const evidence::Countdown& order,
                const Deadline& deadline) {
  for (const evidence::Counter& counter : order.counters) {
    require(counter.factor >= 0, "a weight is negative");
    require(counter.value.variable_bound() <= counter.symbol.parameter_count() &&
                defined(counter.value).is_true(),
            "a weight is not defined for all parameters");
  }
  smt::Solver solver(deadline);
  Changes changes;
  for (const RuleCase& item : open.cases) {
    const smt::Term left = weigh(solver, order, item.left->net());
    const smt::Term right = weigh(solver, order, item.right->net());
    const auto always = [&](smt::Term claim) {
      return solver.check_with(solver.holds(*item.condition) && !claim, countdown_budget) ==
             smt::Answer::unsat;
    };
    if (always(left > right)) {
      changes.push_back(Change::smaller);
    } else {
      changes.push_back(always(left >= right) ? Change::no_larger : Change::unknown);
    }
  }
  return changes;
}

}  // namespace joinable::kernel
