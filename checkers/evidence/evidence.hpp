// The evidence for a verdict on any claim.
#pragma once

#include <variant>

#include "checkers/evidence/invariants.hpp"
#include "checkers/evidence/maps.hpp"
#include "checkers/evidence/members.hpp"
#include "checkers/evidence/reduction.hpp"
#include "checkers/evidence/transforms.hpp"

namespace joinable::evidence {

struct OnMaps {
  static constexpr const char* kind = "maps";
  MapEvidence maps;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("maps", self.maps);
  }
};

struct Evidence {
  std::variant<ConfluenceProof, Divergence, TerminationProof, EndlessDerivation, Meeting,
               DifferentFreePorts, NoMeeting, DifferentNormalForms, OnMaps, OnInvariant, OnMembers,
               OnTransform, GoalOutOfReach, Yield, NoYield, GarbageInGoal>
      value;
};

}  // namespace joinable::evidence
