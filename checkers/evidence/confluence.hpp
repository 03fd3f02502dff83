// Evidence for and against confluence. docs/confluence.md says why each kind is enough.
#pragma once

#include <algorithm>
#include <compare>
#include <cstdint>
#include <optional>
#include <utility>
#include <variant>
#include <vector>

#include "checkers/evidence/separation.hpp"
#include "checkers/evidence/termination.hpp"
#include "joinable/rule.hpp"

namespace joinable::evidence {

/// Two left sides laid on each other, with `first <= second`. Their union, the peak, has the cells
/// of the first and then the other cells of the second, and a variable for every parameter.
struct Overlap {
  std::uint32_t first = 0;
  std::uint32_t second = 0;
  /// The cells that they share, sorted.
  std::vector<std::pair<std::uint32_t, std::uint32_t>> cells;
  std::uint32_t loops = 0;

  friend auto operator<=>(const Overlap&, const Overlap&) = default;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("first", self.first);
    visit("second", self.second);
    visit("cells", self.cells);
    visit("loops", self.loops);
  }
};

/// Shared cells as the other left side sees them.
inline auto mirrored(std::vector<std::pair<std::uint32_t, std::uint32_t>> cells) {
  for (auto& [first, second] : cells) {
    std::swap(first, second);
  }
  std::ranges::sort(cells);
  return cells;
}

/// Two derivations that end in equal nets.
struct Join {
  Derivation left;
  Derivation right;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("left", self.left);
    visit("right", self.right);
  }
};

/// Joins from the peak, each side starting with its step of the pair. Together they cover all
/// values of the parameters for which both rules apply.
struct ClosedPair {
  Overlap overlap;
  std::vector<Join> joins;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("overlap", self.overlap);
    visit("joins", self.joins);
  }
};

/// Every join is a decreasing diagram. A step is labelled first by how often the rules that
/// `measure` removes can still be used, and then by its rule. With neither, this is a join in one
/// step on each side; with every rule removed, it is Newman's lemma.
struct DecreasingDiagrams {
  static constexpr const char* kind = "decreasing-diagrams";
  /// For each rule; empty if all are equal.
  std::vector<std::uint32_t> labels;
  std::vector<Round> measure;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("labels", self.labels);
    visit("measure", self.measure);
  }
};

/// Every pair has a join with at most one step on the left, and one with at most one on the right.
struct StronglyClosed {
  static constexpr const char* kind = "strongly-closed";

  template <class Self, class Visit>
  static void fields(Self& /*self*/, Visit& /*visit*/) {}
};

/// Every join uses only `rules`, which terminate. If there are labels, with 0 for just these rules,
/// a join may also be a decreasing diagram.
struct TerminatingSubset {
  static constexpr const char* kind = "terminating-subset";
  std::vector<std::uint32_t> rules;
  std::vector<Round> termination;
  std::vector<std::uint32_t> labels;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("rules", self.rules);
    visit("labels", self.labels);
    visit("termination", self.termination);
  }
};

/// Some rules can be undone, and the others terminate relative to them. Pairs of two reversible
/// rules need no join; after a reversible step, a join starts with one of the others.
struct ModuloReversible {
  static constexpr const char* kind = "modulo-reversible";
  /// Each reversible rule, with reversible steps from its right side to its left. A rule with
  /// parameters stands here once for each case of their values.
  std::vector<std::pair<std::uint32_t, Derivation>> ways_back;
  std::vector<Round> termination;
  /// For each way back, the branch from whose right side it starts; empty if all are the first.
  std::vector<std::uint32_t> branches;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("ways_back", self.ways_back);
    visit("termination", self.termination);
    visit.added("branches", self.branches);
  }
};

using Criterion =
    std::variant<DecreasingDiagrams, StronglyClosed, TerminatingSubset, ModuloReversible>;

/// A change of rules after which confluence still implies that of the rules before.
struct Revision {
  /// New rules, each from a net to where a derivation takes it, for the values of its variables at
  /// which that is possible. They are numbered after the others.
  std::vector<std::pair<Context, Derivation>> added;
  /// Then these go in turn, each with a join of its two sides by rules that are still there. A
  /// rule with parameters stands here once for each case of their values.
  std::vector<std::pair<std::uint32_t, Join>> dropped;
  /// For each new rule, a further condition on its variables; empty if there are none.
  std::vector<Expr> guards;
  /// For each join of `dropped`, the branch whose right side it joins; empty if all are the first.
  std::vector<std::uint32_t> branches;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("added", self.added);
    visit("dropped", self.dropped);
    visit.added("guards", self.guards);
    visit.added("branches", self.branches);
  }
};

/// The criterion and the pairs speak of the rules that the revisions leave.
struct ConfluenceProof {
  static constexpr const char* kind = "confluent";
  std::vector<Revision> revisions;
  Criterion criterion;
  std::vector<ClosedPair> pairs;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("revisions", self.revisions);
    visit("criterion", self.criterion);
    visit("pairs", self.pairs);
  }
};

/// Why two nets have no common reduct: an invariant, or else that each has at most `reducts`
/// reducts, itself included, and none is shared. With 1 they are distinct normal forms.
struct Apartness {
  std::uint32_t reducts = 1;
  std::optional<Separation> invariant;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("reducts", self.reducts);
    visit("invariant", self.invariant);
  }
};

/// A net that counts, with two derivations whose ends never meet.
struct Divergence {
  static constexpr const char* kind = "not-confluent";
  Context start;
  Derivation left;
  Derivation right;
  Apartness apartness;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("start", self.start);
    visit("left", self.left);
    visit("right", self.right);
    visit("apartness", self.apartness);
  }
};

}  // namespace joinable::evidence
