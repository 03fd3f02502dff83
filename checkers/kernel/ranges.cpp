#include "checkers/kernel/ranges.hpp"

#include "checkers/kernel/conditions.hpp"

namespace joinable::kernel {

std::optional<std::uint32_t> rule_that_leaves_range(const System& system,
                                                    const Deadline& deadline) {
  ConditionChecker conditions(deadline);
  for (std::uint32_t rule = 0; !system.ranges.empty() && rule < system.rules.size(); ++rule) {
    for (std::size_t branch = 0; branch < system.rules[rule].branches().size(); ++branch) {
      if (!conditions.is_impossible(leaves_range(system, system.rules[rule], branch))) {
        return rule;
      }
    }
  }
  return std::nullopt;
}

KeptRanges kept_ranges(const System& system, const Deadline& deadline) {
  ConditionChecker conditions(deadline);
  System kept{.ranges = system.ranges};
  bool is_exact = true;
  const auto drop_ranges_left = [&](const Rule& rule, std::size_t branch, const Net& right) {
    for (const Cell& cell : right.cells()) {
      const smt::Answer leaves =
          conditions.solve(both(both(in_range(kept, rule.left().net()), rule.condition(branch)),
                                negation(in_range(kept, cell.symbol, cell.parameters))));
      if (leaves != smt::Answer::unsat) {
        kept.ranges.erase(cell.symbol);
        is_exact = is_exact && leaves == smt::Answer::sat;
      }
    }
  };
  // With fewer ranges on its left side, a rule may leave more on its right.
  for (std::size_t before = 0; before != kept.ranges.size();) {
    before = kept.ranges.size();
    for (const Rule& rule : system.rules) {
      deadline.enforce();
      for (std::size_t branch = 0; branch < rule.branches().size(); ++branch) {
        for (const Context& summand : rule.branches()[branch].right) {
          drop_ranges_left(rule, branch, summand.net());
        }
      }
    }
  }
  return {std::move(kept.ranges), is_exact};
}

}  // namespace joinable::kernel
