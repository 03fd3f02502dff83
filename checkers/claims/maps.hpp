// Decides the claims equal, isomorphic, subnet, morphism, internal, almost_injective, isomorphism
// and pushout.
#pragma once

#include <optional>

#include "checkers/evidence/maps.hpp"
#include "checkers/reports/result.hpp"
#include "checkers/search/options.hpp"
#include "lib/base/deadline.hpp"

namespace joinable {

struct MapDecision {
  Result result;
  /// Nothing exactly when the verdict is unknown.
  std::optional<evidence::MapEvidence> evidence;
};

/// Throws InputError on a claim that is bad input, and InternalFault if the engines disagree.
MapDecision decide_map_claim(const Document& document, const Claim& claim,
                             const CheckOptions& options, const Deadline& deadline);

/// The report on evidence that holds.
Result describe_map_evidence(const Document& document, const Claim& claim,
                             const evidence::MapEvidence& evidence);

}  // namespace joinable
