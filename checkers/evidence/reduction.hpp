// Evidence for the claims `reduces`, `joinable` and `terminating`. For `reduces A B`, B stays as it
// is.
#pragma once

#include "checkers/evidence/confluence.hpp"

namespace joinable::evidence {

struct Meeting {
  static constexpr const char* kind = "meeting";
  Join join;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("join", self.join);
  }
};

/// The two nets have different free ports, which no step changes.
struct DifferentFreePorts {
  static constexpr const char* kind = "different-free-ports";

  template <class Self, class Visit>
  static void fields(Self& /*self*/, Visit& /*visit*/) {}
};

struct NoMeeting {
  static constexpr const char* kind = "no-meeting";
  Apartness apartness;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("apartness", self.apartness);
  }
};

/// The rules are confluent, and the two nets have different normal forms.
struct DifferentNormalForms {
  static constexpr const char* kind = "different-normal-forms";
  ConfluenceProof confluence;
  Derivation left;
  Derivation right;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("confluence", self.confluence);
    visit("left", self.left);
    visit("right", self.right);
  }
};

struct TerminationProof {
  static constexpr const char* kind = "terminating";
  std::vector<Round> rounds;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("rounds", self.rounds);
  }
};

struct EndlessDerivation {
  static constexpr const char* kind = "not-terminating";
  Loop loop;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("loop", self.loop);
  }
};

}  // namespace joinable::evidence
