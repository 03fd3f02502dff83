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

}  // namespace joinable::kernel
