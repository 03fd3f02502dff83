#pragma once

#include "checkers/claims/decide.hpp"
#include "checkers/evidence/evidence.hpp"
#include "checkers/reports/wording/describe.hpp"

namespace joinable {

struct MapDecision {
  Result result;
  std::optional<evidence::MapEvidence> evidence;
};

inline MapDecision decide_map_claim(const Document& document, const Claim& claim,
                                    const CheckOptions& options, const Deadline& /*deadline*/) {
  const Decision decision = decide(document, claim, options);
  return {describe(document, claim, decision),
          decision.evidence
              ? std::optional(std::get<evidence::OnMaps>(decision.evidence->value).maps)
              : std::nullopt};
}

}  // namespace joinable
