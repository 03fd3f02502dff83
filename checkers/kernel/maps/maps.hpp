// Checks the evidence for the claims equal, isomorphic, subnet, morphism, internal,
// almost_injective, isomorphism and pushout.
#pragma once

#include "checkers/evidence/maps.hpp"
#include "checkers/kernel/kernel.hpp"
#include "joinable/document.hpp"

namespace joinable::kernel {

/// Whether the claim without its `not` is true. Throws Rejected, or LimitError at the deadline.
bool check_map_claim(const Document& document, const Claim& claim,
                     const evidence::MapEvidence& evidence, const Deadline& deadline);

}  // namespace joinable::kernel
