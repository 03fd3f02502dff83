#include "checkers/search/step_conditions.hpp"

#include <cstddef>

#include "lib/rewriting/binding.hpp"

namespace joinable {

std::vector<Expr> step_conditions(const Rule& rule) {
  std::vector<Expr> conditions;
  // Until a branch can divide by zero, a guard that holds means a step, by it or an earlier one.
  bool guard_suffices = rule.branches().size() > few_branches;
  for (const Branch& branch : rule.branches()) {
    guard_suffices = guard_suffices && defined(branch.guard).is_true();
    for (const Context& summand : branch.right) {
      for (const Cell& cell : summand.net().cells()) {
        for (const Expr& parameter : cell.parameters) {
          guard_suffices = guard_suffices && defined(parameter).is_true();
        }
      }
    }
    conditions.push_back(guard_suffices ? branch.guard : rule.condition(conditions.size()));
  }
  return conditions;
}

std::vector<Expr> step_conditions(const Rule& rule, const Context& host) {
  std::vector<Expr> conditions;
  for (const Match& match : find_matches(rule, host)) {
    const Binding fit = bind_parameters(Rule(rule.left(), rule.left()), 0,
                                        [&](std::size_t i, std::size_t j) -> const Expr& {
                                          return host.net().cells()[match.cells[i]].parameters[j];
                                        });
    for (const Expr& condition : step_conditions(rule)) {
      conditions.push_back(both(fit.condition, substitute(condition, fit.values)));
    }
  }
  return conditions;
}

}  // namespace joinable
