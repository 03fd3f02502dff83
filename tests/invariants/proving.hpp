// Runs the invariant methods alone, bounded by effort and not by time.
#pragma once

#include "checkers/kernel/invariants/invariants.hpp"
#include "checkers/provers/invariants/invariants.hpp"

namespace joinable::testing_support {

/// Evidence that the kernel has accepted, if some method finds it.
inline std::optional<evidence::OnInvariant> prove_by_invariant(const Document& document,
                                                               const Claim& claim,
                                                               Effort last_effort = 2) {
  const auto methods = invariant_methods(document, claim);
  for (Effort effort = 0; effort <= last_effort; ++effort) {
    for (const auto& method : methods) {
      if (auto found = method.first_effort <= effort ? method.attempt(effort, {}) : std::nullopt) {
        auto proof = std::get<evidence::OnInvariant>(std::move(found->value));
        kernel::check_invariant(document, claim, proof, {});
        return proof;
      }
    }
  }
  return std::nullopt;
}

}  // namespace joinable::testing_support
