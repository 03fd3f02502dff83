// Evidence that names members of a family. docs/programs.md says why each kind is enough.
#pragma once

#include "checkers/evidence/confluence.hpp"
#include "lib/families/member.hpp"

namespace joinable::evidence {

/// A member that reaches a net with a stuck pair, with the pattern of `reachable`, or with the
/// start of a loop.
struct Example {
  static constexpr const char* kind = "example";
  Member member;
  Derivation steps;
  /// Where that occurs in the result: the summand, and the two parts of a `Match`.
  std::uint32_t summand = 0;
  std::vector<std::uint32_t> cells;
  std::vector<std::uint32_t> splices;
  std::optional<Loop> loop;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("member", self.member);
    visit("steps", self.steps);
    visit("summand", self.summand);
    visit("cells", self.cells);
    visit("splices", self.splices);
    visit("loop", self.loop);
  }
};

/// A member with two derivations whose ends never meet.
struct DivergingMember {
  static constexpr const char* kind = "diverging-member";
  Member member;
  Derivation left;
  Derivation right;
  Apartness apartness;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("member", self.member);
    visit("left", self.left);
    visit("right", self.right);
    visit("apartness", self.apartness);
  }
};

/// A reduct of a member. The first of a list starts from the member. Each other starts with any
/// `step` from an earlier one, and keeps only `summand` of the result unless the claim is
/// `confluent`. Then it takes the steps of `run`, which are in conflict with no other.
struct ListedReduct {
  std::uint32_t parent = 0;
  std::optional<Step> step;
  std::uint32_t summand = 0;
  Derivation run;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("parent", self.parent);
    visit("step", self.step);
    visit("summand", self.summand);
    visit("run", self.run);
  }
};

/// Reducts of one member, such that every step from one of them is how another starts.
struct ExploredMember {
  std::vector<ListedReduct> reducts;
  /// For `confluent`, the one that all reach.
  std::uint32_t meeting = 0;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("reducts", self.reducts);
    visit("meeting", self.meeting);
  }
};

/// All members of one family.
struct ListedFamily {
  /// For each alternative and each of its variables, all values that it can take.
  std::vector<std::vector<std::vector<Integer>>> values;
  std::vector<Member> members;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("values", self.values);
    visit("members", self.members);
  }
};

/// The family is finite, and no member is an example.
struct EveryMember {
  static constexpr const char* kind = "every-member";
  /// For each family of the document; empty for those that the claim does not use.
  std::vector<ListedFamily> families;
  /// For each member of the claim's family.
  std::vector<ExploredMember> explored;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("families", self.families);
    visit("explored", self.explored);
  }
};

struct OnMembers {
  static constexpr const char* kind = "members";
  std::variant<Example, DivergingMember, EveryMember> shows;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("shows", self.shows);
  }
};

}  // namespace joinable::evidence
