// The parameters of a step, as opposed to its wires.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "joinable/rule.hpp"

namespace joinable {

struct Binding {
  /// For each variable of the rule.
  std::vector<Expr> values;
  /// Where the cells have the parameters of the left side, and the branch is taken.
  Expr condition = Expr::constant(1);
};

/// The only branch that these values of the variables are sure to take, if any is: the first whose
/// guard does not fail, or else the last. Trying each `condition` would take quadratic time.
inline std::uint32_t candidate_branch(const Rule& rule, std::span<const Expr> values) {
  std::uint32_t branch = 0;
  while (branch + 1 < rule.branches().size() &&
         substitute(rule.branches()[branch].guard, values).is_false()) {
    ++branch;
  }
  return branch;
}

/// `actual(i, j)` is the j-th parameter of the host's cell for the i-th cell of the left side.
template <class Actual>
Binding bind_parameters(const Rule& rule, std::size_t branch, const Actual& actual) {
  Binding binding{std::vector<Expr>(rule.variable_count())};
  const auto for_each_parameter = [&](const auto& visit) {
    const std::vector<Cell>& cells = rule.left().net().cells();
    for (std::size_t i = 0; i < cells.size(); ++i) {
      for (std::size_t j = 0; j < cells[i].parameters.size(); ++j) {
        visit(cells[i].parameters[j], actual(i, j));
      }
    }
  };
  for_each_parameter([&](const Expr& pattern, const Expr& value) {
    if (!pattern.is_constant()) {
      binding.values[pattern.index()] = value;
    }
  });
  Expr& condition = binding.condition;
  for_each_parameter([&](const Expr& pattern, const Expr& value) {
    condition = both(condition, same_value(value, substitute(pattern, binding.values)));
  });
  condition = both(condition, substitute(rule.condition(branch), binding.values));
  return binding;
}

}  // namespace joinable
