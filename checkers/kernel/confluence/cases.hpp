// Checks that joins of the two sides of a rule, each valid for some values of its variables,
// together cover all values.
#pragma once

#include <span>

#include "checkers/evidence/confluence.hpp"
#include "checkers/kernel/conditions.hpp"
#include "checkers/kernel/kernel.hpp"

namespace joinable::kernel {

/// Requires that each rule that is named has its left side joined to its right side, for all values
/// within the ranges at which it applies. `branches` says to which right side each join leads, and
/// may be empty if it is always the first.
void require_sides_join(const System& system,
                        std::span<const std::pair<std::uint32_t, evidence::Join>> joins,
                        std::span<const std::uint32_t> branches, const Deadline& deadline);

}  // namespace joinable::kernel
