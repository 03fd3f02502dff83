#include "checkers/kernel/confluence/cases.hpp"

#include <map>

#include "checkers/kernel/conditions.hpp"
#include "checkers/kernel/confluence/confluence.hpp"

namespace joinable::kernel {

void require_sides_join(const System& system,
                        std::span<const std::pair<std::uint32_t, evidence::Join>> joins,
                        std::span<const std::uint32_t> branches, const Deadline& deadline) {
  require(branches.empty() || branches.size() == joins.size(),
          "the branches are not one for each join");
  // For each rule and branch, the values for which some join holds.
  std::map<std::uint32_t, std::map<std::size_t, Expr>> covered;
  for (std::size_t i = 0; i < joins.size(); ++i) {
    const auto& [index, join] = joins[i];
    const std::size_t branch = branches.empty() ? 0 : branches[i];
    require(index < system.rules.size() && branch < system.rules[index].branches().size(),
            "a join is for a rule or a branch that does not exist");
    const Rule& rule = system.rules[index];
    Expr& valid = covered[index][branch];
    valid = either(valid,
                   validity(system, {rule.left()}, rule.branches()[branch].right, join, deadline));
  }
  ConditionChecker conditions(deadline, 0);
  for (auto& [index, valid] : covered) {
    const Rule& rule = system.rules[index];
    for (std::size_t branch = 0; branch < rule.branches().size(); ++branch) {
      const Expr taken = both(in_range(system, rule.left().net()), rule.condition(branch));
      conditions.require_impossible(both(taken, negation(valid[branch])),
                                    "the two sides of a rule are not joined for all values");
    }
  }
}

}  // namespace joinable::kernel
