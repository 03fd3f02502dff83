// Evidence for the claims `reduces`, `joinable`, `yields` and `terminating`. For `reduces A B`, B
// stays as it is.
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

/// The rules are confluent, and the two nets have different normal forms. For `yields`, only
/// their visible parts are in normal form.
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

/// No reduct of one net has these wires of the other, the goal. For `joinable`, the goal is a
/// normal form. The kernel repeats the search of kernel/reduction/needed_steps.hpp.
struct GoalOutOfReach {
  static constexpr const char* kind = "goal-out-of-reach";
  /// An end of each wire, counted through the goal's interface and then the ports of each cell.
  std::vector<std::uint32_t> ports;
  bool goal_is_left = false;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("ports", self.ports);
    visit("goal_is_left", self.goal_is_left);
  }
};

/// A derivation whose end has the visible part in question.
struct Yield {
  static constexpr const char* kind = "yield";
  Derivation steps;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("steps", self.steps);
  }
};

/// The net has at most so many reducts, itself included, and none has the visible part in question.
/// Reducts that differ only in inert garbage count as one.
struct NoYield {
  static constexpr const char* kind = "no-yield";
  std::uint32_t reducts = 1;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("reducts", self.reducts);
  }
};

/// The second net of `yields` has a closed component or a loop, which no visible part has.
struct GarbageInGoal {
  static constexpr const char* kind = "garbage-in-goal";

  template <class Self, class Visit>
  static void fields(Self& /*self*/, Visit& /*visit*/) {}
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
