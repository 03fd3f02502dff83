// Checks proofs about all members of a family.
#pragma once

#include "checkers/evidence/invariants.hpp"
#include "checkers/kernel/kernel.hpp"
#include "joinable/document.hpp"

namespace joinable::kernel {

/// Requires that the invariant holds every member of the family, and is closed under steps.
void check_wire_invariant(const Document& document, std::size_t family,
                          const evidence::WireInvariant& invariant, const Deadline& deadline);

/// Whether the claim without its `not` is true. Throws Rejected, also if it is of another kind.
bool check_invariant(const Document& document, const Claim& claim,
                     const evidence::OnInvariant& evidence, const Deadline& deadline);

}  // namespace joinable::kernel
