// Evidence for and against the claim `sound`. docs/transforms.md says why each kind is enough.
#pragma once

#include <variant>

#include "checkers/evidence/confluence.hpp"
#include "checkers/evidence/invariants.hpp"
#include "checkers/evidence/members.hpp"

namespace joinable::evidence {

/// Two nets with one interface. It has an instance for all values of its variables at which the
/// condition holds and each parameter is defined. The left side need not fix these values.
struct Law {
  Context left;
  Context right;
  Expr condition = Expr::constant(1);

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("left", self.left);
    visit("right", self.right);
    visit("condition", self.condition);
  }
};

/// One side of an instance of a law gives way to the other. Within a TransformProof, the laws are
/// numbered in this order: the branches of all transforms of the document, the wire laws, the laws
/// of each simulation, and the induction hypotheses of the goal at hand.
struct Replacement {
  std::uint32_t law = 0;
  /// The host's cell for each cell of the side that goes.
  std::vector<std::uint32_t> cells;
  /// For the variables of the law, in terms of those of the host.
  std::vector<Expr> values;

  friend bool operator==(const Replacement&, const Replacement&) = default;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("law", self.law);
    visit("cells", self.cells);
    visit("values", self.values);
  }
};

/// Steps of the rules, and then disjoint replacements all at once, in the net that the steps reach.
struct Phase {
  Derivation steps;
  std::vector<Replacement> replacements;

  friend bool operator==(const Phase&, const Phase&) = default;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("steps", self.steps);
    visit("replacements", self.replacements);
  }
};

/// Takes the two nets of a pair to nets with equal visible parts. One phase on the left may use the
/// laws that are being proved, and those before it only lemmas that add no steps. On the right,
/// wire laws are used from right to left.
struct PairClosing {
  std::vector<Phase> left;
  Phase right;

  friend bool operator==(const PairClosing&, const PairClosing&) = default;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("left", self.left);
    visit("right", self.right);
  }
};

/// Closings that together cover all values of the parameters of a pair.
using ClosingCases = std::vector<PairClosing>;

/// The left side of a law under that of a rule.
struct Placement {
  /// A position among the laws of the simulation.
  std::uint32_t law = 0;
  /// Cells of the rule, each with the cell of the law that it is; sorted.
  std::vector<std::pair<std::uint32_t, std::uint32_t>> cells;

  friend auto operator<=>(const Placement&, const Placement&) = default;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("law", self.law);
    visit("cells", self.cells);
  }
};

/// A rule's left side over disjoint left sides of laws. Their union, the peak, has the cells of
/// each law in turn and then the other cells of the rule. The variables are numbered likewise.
struct LawOverlap {
  std::uint32_t rule = 0;
  /// Sorted.
  std::vector<Placement> placements;

  friend auto operator<=>(const LawOverlap&, const LawOverlap&) = default;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("rule", self.rule);
    visit("placements", self.placements);
  }
};

struct Simulation {
  std::vector<Law> laws;
  std::vector<std::pair<LawOverlap, ClosingCases>> overlaps;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("laws", self.laws);
    visit("overlaps", self.overlaps);
  }
};

/// A law whose left side is one bare wire, and how each cell that can feed such a wire passes
/// through its right side.
struct WireLaw {
  Law law;
  std::vector<std::pair<Symbol, ClosingCases>> passages;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("law", self.law);
    visit("passages", self.passages);
  }
};

/// Induction on the derivation of the member that a `T` of the transform stands for.
struct MemberInduction {
  /// A position in `Transform::over`.
  std::uint32_t variable = 0;
  /// Its family, and any others with as many ports for whose members the same is proved.
  std::vector<std::uint32_t> families;
  /// To how many levels the nonterminals of other families are written out.
  std::uint32_t unfoldings = 0;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("variable", self.variable);
    visit("families", self.families);
    visit("unfoldings", self.unfoldings);
  }
};

struct TransformProof {
  /// A position in `Document::transforms`.
  std::uint32_t transform = 0;
  std::optional<MemberInduction> induction;
  std::vector<WireLaw> wire_laws;
  /// Each may use the laws of those before it as lemmas.
  std::vector<Simulation> simulations;
  /// For each goal of the transform.
  std::vector<ClosingCases> goals;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("transform", self.transform);
    visit("induction", self.induction);
    visit("wire_laws", self.wire_laws);
    visit("simulations", self.simulations);
    visit("goals", self.goals);
  }
};

struct SoundTransform {
  static constexpr const char* kind = "sound";
  /// Whether the argument stays within the ranges of the parameters, or holds for all values.
  bool within_ranges = false;
  /// By joins in one step, unless the rules terminate.
  ConfluenceProof confluence;
  std::optional<std::vector<Round>> termination;
  /// Each may use the transforms of those before it as lemmas. The last is that of the claim.
  std::vector<TransformProof> proofs;
  /// For a claim with `from`: the pairs that this rules out need not close.
  std::optional<WireInvariant> invariant;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("within_ranges", self.within_ranges);
    visit("confluence", self.confluence);
    visit("termination", self.termination);
    visit("proofs", self.proofs);
    visit("invariant", self.invariant);
  }
};

/// For a claim with `from`: the family is finite, and so are the reducts of its members. The kernel
/// tries the transform at every place in each.
struct EveryProgram {
  static constexpr const char* kind = "every-program";
  std::vector<ListedFamily> families;
  /// A bound on the reducts of all members together.
  std::uint32_t reducts = 0;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("families", self.families);
    visit("reducts", self.reducts);
  }
};

/// A program that gives a value at a port, and no longer does after the transform.
struct BrokenProgram {
  static constexpr const char* kind = "not-sound";
  Context program;
  /// For a claim with `from`: a member, and the steps that take it to a net equal to the program.
  std::optional<std::pair<Member, Derivation>> origin;
  /// What each `T` of the transform stands for.
  std::vector<Member> members;
  /// Its rule is a position among those of the transform.
  Step step;
  /// A position in the interface.
  std::uint32_t port = 0;
  /// Steps of the program, to a net that shows the value.
  Derivation before;
  /// Steps of the new net, for a reader. The verdict does not rest on them.
  Derivation after;
  /// Bounds the kernel's own search for the value among the reducts of the new net.
  std::uint32_t work = 0;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("program", self.program);
    visit("origin", self.origin);
    visit("members", self.members);
    visit("step", self.step);
    visit("port", self.port);
    visit("before", self.before);
    visit("after", self.after);
    visit("work", self.work);
  }
};

struct OnTransform {
  static constexpr const char* kind = "transform";
  std::variant<SoundTransform, EveryProgram, BrokenProgram> finding;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("finding", self.finding);
  }
};

}  // namespace joinable::evidence
