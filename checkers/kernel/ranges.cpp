#include "checkers/kernel/ranges.hpp"

#include "checkers/smt/solver.hpp"

namespace joinable::kernel {

std::optional<std::uint32_t> rule_that_leaves_range(const System& system,
                                                    const Deadline& deadline) {
  constexpr std::uint32_t budget = 2'000'000;
  std::optional<smt::Solver> solver;
  for (std::uint32_t rule = 0; !system.ranges.empty() && rule < system.rules.size(); ++rule) {
    for (std::size_t branch = 0; branch < system.rules[rule].branches().size(); ++branch) {
      const Expr leaves = leaves_range(system, system.rules[rule], branch);
      if (leaves.is_false()) {
        continue;
      }
      if (!solver) {
        solver.emplace(deadline);
      }
      if (solver->check_with(solver->holds(leaves), budget) != smt::Answer::unsat) {
        return rule;
      }
    }
  }
  return std::nullopt;
}

}  // namespace joinable::kernel
