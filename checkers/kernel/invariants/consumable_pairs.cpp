#include "checkers/kernel/invariants/consumable_pairs.hpp"

#include <algorithm>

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

/// Values of two cells of the left side for which the rule applies in some context. The context's
/// own values are tried only from a few, so there may be more.
Expr where_consumed(const System& system, const Rule& rule, const Cell& a, const Cell& b) {
  const Expr applies = some_branch_applies(rule);
  std::vector<Expr> patterns = a.parameters;
  patterns.insert(patterns.end(), b.parameters.begin(), b.parameters.end());
  const std::vector<Expr> actual = variables_from(0, static_cast<std::uint32_t>(patterns.size()));
  std::vector<Expr> samples{Expr::constant(0)};
  if (rule.left().net().cells().size() > 2) {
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
    for (const Cell& other : rule.left().net().cells()) {
      if (&other != &a && &other != &b) {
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
    for (const auto& [index, first, second] : fates_.placements(a, b)) {
      const Rule& rule = system_.rules[index];
      const std::vector<Cell>& cells = rule.left().net().cells();
      cases.push_back(where_consumed(system_, rule, cells[first], cells[second]));
    }
    consumed_.emplace(std::pair(a, b), balanced_disjunction(cases));
  }
  const Expr second =
      substitute(condition_of_b, variables_from(a.parameter_count(), b.parameter_count()));
  return both(both(condition_of_a, second), negation(consumed_.at({a, b})));
}

}  // namespace joinable::kernel
