#include "checkers/kernel/conditions.hpp"

#include "checkers/kernel/kernel.hpp"

namespace joinable::kernel {

std::vector<Expr> equated_variables(const Expr& condition, std::uint32_t count) {
  std::vector<Expr> values(count);
  for (std::uint32_t i = 0; i < count; ++i) {
    values[i] = Expr::variable(i);
  }
  for (std::vector<Expr> open{condition}; !open.empty();) {
    const Expr conjunct = std::move(open.back());
    open.pop_back();
    const std::span<const Expr> sides = conjunct.operands();
    if (conjunct.op() == Op::logical_and) {
      open.insert(open.end(), sides.begin(), sides.end());
    }
    for (std::size_t i = 0; conjunct.op() == Op::equal && i < 2; ++i) {
      if (sides[i].op() == Op::variable && sides[1 - i].is_constant()) {
        values.at(sides[i].index()) = sides[1 - i];
      }
    }
  }
  return values;
}

smt::Answer ConditionChecker::solve(const Expr& condition) {
  const Expr rest = substitute(condition, equated_variables(condition, condition.variable_bound()));
  if (rest.is_false()) {
    return smt::Answer::unsat;
  }
  for (const int value : {0, 1}) {
    if (evaluate(rest, std::vector<Integer>(rest.variable_bound(), value)).value_or(0) != 0) {
      return smt::Answer::sat;
    }
  }
  const auto [known, is_new] = answers_.try_emplace(print(rest), smt::Answer::unknown);
  if (is_new) {
    known->second = z3().check_with(z3().holds(rest), budget_);
  }
  return known->second;
}

void ConditionChecker::require_impossible(const Expr& condition, const char* message) {
  const smt::Answer answer = solve(condition);
  if (answer == smt::Answer::unknown) {
    throw LimitError("what Z3 can decide about the parameters");
  }
  require(answer == smt::Answer::unsat, message);
}

}  // namespace joinable::kernel
