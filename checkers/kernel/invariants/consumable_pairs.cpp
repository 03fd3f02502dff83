#include "checkers/kernel/invariants/consumable_pairs.hpp"

#include <algorithm>
#include <array>

namespace joinable::kernel {
namespace {

std::vector<Expr> variables_from(std::uint32_t first, std::uint32_t count) {
  std::vector<Expr> variables;
  variables.reserve(count);
  for (std::uint32_t i = 0; i < count; ++i) {
    variables.push_back(Expr::variable(first + i));
  }
  return variables;
}

/// A disjunction whose depth is logarithmic, since thousands of rules may share a pair.
Expr balanced_disjunction(std::span<const Expr> cases) {
  const std::size_t half = cases.size() / 2;
  return half == 0 ? cases.front()
                   : either(balanced_disjunction(cases.first(half)),
                            balanced_disjunction(cases.subspan(half)));
}

/// Where some branch is taken. The usual rule, which ends in `_` and never divides by zero, gets
/// the constant 1.
Expr some_branch_applies(const Rule& rule) {
  const auto is_total = [](const Expr& expr) { return defined(expr).is_true(); };
  bool always = rule.branches().back().guard.is_true();
  std::vector<Expr> cases;
  for (const Branch& branch : rule.branches()) {
    cases.push_back(rule.condition(cases.size()));
    always = always && is_total(branch.guard);
    for (const Context& summand : branch.right) {
      for (const Cell& cell : summand.net().cells()) {
        always = always && std::ranges::all_of(cell.parameters, is_total);
      }
    }
  }
  return always ? Expr::constant(1) : balanced_disjunction(cases);
}

/// Values of a pair for which the rule applies in some context. The context's own values are tried
/// only from a few, so there may be more.
Expr where_consumed(const System& system, const PairFates::Placement& placement,
                    const std::array<Symbol, 2>& pair) {
  const Rule& rule = system.rules[placement.rule];
  const std::vector<Cell>& cells = rule.left().net().cells();
  const Expr applies = some_branch_applies(rule);
  std::vector<Expr> patterns;
  std::vector<Expr> actual;
  for (std::size_t side = 0; side < 2; ++side) {
    if (const std::optional<std::uint32_t> cell = placement.cells[side]) {
      std::ranges::copy(cells[*cell].parameters, std::back_inserter(patterns));
      std::ranges::copy(
          variables_from(side == 0 ? 0 : pair[0].parameter_count(), pair[side].parameter_count()),
          std::back_inserter(actual));
    }
  }
  std::vector<Expr> samples{Expr::constant(0)};
  if (cells.size() > 2) {
    samples.push_back(Expr::constant(1));
    samples.insert(samples.end(), actual.begin(), actual.end());
  }
  std::vector<Expr> cases;
  for (const Expr& sample : samples) {
    std::vector<Expr> values(rule.variable_count(), sample);
    for (std::size_t i = 0; i < patterns.size(); ++i) {
      if (!patterns[i].is_constant()) {
        values[patterns[i].index()] = actual[i];
      }
    }
    Expr where = substitute(applies, values);
    for (std::size_t i = 0; i < patterns.size(); ++i) {
      where = both(same_value(actual[i], substitute(patterns[i], values)), where);
    }
    for (std::uint32_t cell = 0; cell < cells.size(); ++cell) {
      if (const Cell& other = cells[cell];
          cell != placement.cells[0] && cell != placement.cells[1]) {
        where = both(where, substitute(in_range(system, other.symbol, other.parameters), values));
      }
    }
    cases.push_back(where);
  }
  return balanced_disjunction(cases);
}

}  // namespace

Expr ConsumablePairs::may_be_stuck(Symbol a, const Expr& condition_of_a, Symbol b,
                                   const Expr& condition_of_b) {
  if (!consumed_.contains({a, b})) {
    std::vector<Expr> cases{Expr::constant(0)};
    for (const PairFates::Placement& placement : fates_.placements(a, b)) {
      cases.push_back(where_consumed(system_, placement, {a, b}));
    }
    consumed_.emplace(std::pair(a, b), balanced_disjunction(cases));
  }
  const Expr second =
      substitute(condition_of_b, variables_from(a.parameter_count(), b.parameter_count()));
  return both(both(condition_of_a, second), negation(consumed_.at({a, b})));
}

}  // namespace joinable::kernel
