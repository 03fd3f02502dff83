#include "checkers/kernel/interpreter/arithmetic_of_rules.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "joinable/family.hpp"
#include "lib/base/machine_words.hpp"

namespace joinable::kernel {

Diagnostic departure_at(const Location& where, std::string message) {
  return {Severity::warning, where, std::move(message)};
}

Diagnostic wrapping_in(const Rule& rule) {
  return departure_at(rule.info().where, "the rule " + rule.info().name +
                                             " may compute an integer that wraps at " +
                                             std::to_string(InterpreterRun::bits) + " bits");
}

Diagnostic division_in(const Rule& rule) {
  return departure_at(rule.info().where, "the rule " + rule.info().name + " may divide by zero");
}

Expr of_some_parameter(const Branch& branch, const std::function<Expr(const Expr&)>& test) {
  Expr found = Expr::constant(0);
  for (const Cell& cell : branch.right.at(0).net().cells()) {
    for (const Expr& parameter : cell.parameters) {
      found = either(found, test(parameter));
    }
  }
  return found;
}

bool is_partial(const Rule& rule) {
  const auto fails = [](const Expr& expr) { return negation(defined(expr)); };
  return std::ranges::any_of(rule.branches(), [&](const Branch& branch) {
    return !fails(branch.guard).is_false() || !of_some_parameter(branch, fails).is_false();
  });
}

Expr guard_overflows(const Rule& rule) {
  Expr found = Expr::constant(0);
  for (std::size_t at = rule.branches().size(); at-- > 0;) {
    const Expr& guard = rule.branches()[at].guard;
    found = either(overflows(guard), both(both(defined(guard), negation(guard)), found));
  }
  return found;
}

bool has_two_like_cells(const Rule& rule) {
  const std::vector<Cell>& cells = rule.left().net().cells();
  return std::ranges::any_of(cells, [&](const Cell& cell) {
    return cell.parameters.empty() && std::ranges::count(cells, cell.symbol, &Cell::symbol) == 2;
  });
}

}  // namespace joinable::kernel
