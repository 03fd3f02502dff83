// Checks that some joins, each valid for some values of the parameters, together cover all values.
#pragma once

#include <memory>
#include <span>

#include "checkers/evidence/confluence.hpp"
#include "checkers/kernel/kernel.hpp"

namespace joinable::smt {
class Solver;
}

namespace joinable::kernel {

/// Starts Z3 with the first condition that has a variable.
class CaseChecker {
 public:
  explicit CaseChecker(const Deadline& deadline) : deadline_(deadline) {}

  /// Throws Rejected with the message if some values meet `uncovered`, and LimitError if Z3 cannot
  /// tell.
  void require_none(const Expr& uncovered, const char* message);

 private:
  const Deadline& deadline_;
  std::shared_ptr<smt::Solver> solver_;
};

/// Requires that each rule that is named has its left side joined to its right side, for all values
/// within the ranges at which it applies. `branches` says to which right side each join leads, and
/// may be empty if it is always the first.
void require_sides_join(const System& system,
                        std::span<const std::pair<std::uint32_t, evidence::Join>> joins,
                        std::span<const std::uint32_t> branches, const Deadline& deadline);

}  // namespace joinable::kernel
