// Evidence that two nets have no common reduct. docs/separation.md says why each kind is sound.
// Symbols are named by their position in `Separation::symbols`. The ends of wires are numbered
// through the ports of each of those symbols, and then through the free ports.
#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <variant>
#include <vector>

#include "joinable/expression.hpp"
#include "joinable/symbol.hpp"

namespace joinable::evidence {

/// Every pair of ends that a wire may join in some reduct of a net. It tells which rules are
/// usable.
using PossibleWires = std::vector<std::pair<std::uint32_t, std::uint32_t>>;

/// No net made of wires that are possible on both sides has this free port.
struct DisjointWires {
  static constexpr const char* kind = "disjoint-wires";
  std::uint32_t port = 0;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("port", self.port);
  }
};

/// Cells of each net that no step will ever touch, and that no one net can hold together.
struct RigidCells {
  static constexpr const char* kind = "rigid-cells";
  std::vector<std::uint32_t> first;
  std::vector<std::uint32_t> second;
  /// A rigid cell that has no counterpart in the other net. Without one, the two nets differ as
  /// seen from their free ports.
  std::optional<std::uint32_t> anchor;
  bool anchor_in_second = false;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("first", self.first);
    visit("second", self.second);
    visit("anchor", self.anchor);
    visit("anchor_in_second", self.anchor_in_second);
  }
};

/// A weighted count of cells and loops. With a modulus, no step changes it and the two nets differ
/// in it. With modulus 0, the first net weighs more and never loses, and the second never gains.
struct WeightedCount {
  static constexpr const char* kind = "weighted-count";
  /// For each symbol, and last for a loop.
  std::vector<Integer> weights;
  Integer modulus;
  /// For each symbol, what its cells weigh on top of that, as an expression over their parameters.
  /// Empty if parameters do not count.
  std::vector<Expr> by_parameters;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("weights", self.weights);
    visit("modulus", self.modulus);
    visit.added("by_parameters", self.by_parameters);
  }
};

/// How to read what hangs on one free port as a term.
struct TermReading {
  std::uint32_t root = 0;
  /// For each symbol, the slot that faces the root. Its other slots are its arguments.
  std::vector<std::uint32_t> outputs;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("root", self.root);
    visit("outputs", self.outputs);
  }
};

struct TreeTransition {
  /// A symbol, or past the symbols a free port, which is a constant.
  std::uint32_t letter = 0;
  std::vector<std::uint32_t> arguments;
  std::uint32_t target = 0;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("letter", self.letter);
    visit("arguments", self.arguments);
    visit("target", self.target);
  }
};

/// A nondeterministic bottom-up tree automaton. Its states are the numbers that it mentions.
struct TreeAutomaton {
  std::vector<TreeTransition> transitions;
  /// Empty moves: a term that reaches the first state reaches the second too.
  std::vector<std::pair<std::uint32_t, std::uint32_t>> moves;
  std::uint32_t accepting = 0;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("transitions", self.transitions);
    visit("moves", self.moves);
    visit("accepting", self.accepting);
  }
};

/// For each net an automaton that accepts it and is closed under its usable rules. No term is
/// accepted by both.
struct DisjointLanguages {
  static constexpr const char* kind = "disjoint-languages";
  TermReading reading;
  TreeAutomaton first;
  TreeAutomaton second;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("reading", self.reading);
    visit("first", self.first);
    visit("second", self.second);
  }
};

/// A finite ordered algebra, whose values are the sets of states of an automaton. The automaton
/// accepts one net and is closed under its usable rules; it rejects the other, and is closed under
/// that one's usable rules run backwards.
struct OrderedAlgebra {
  static constexpr const char* kind = "ordered-algebra";
  TermReading reading;
  TreeAutomaton automaton;
  bool accepts_second = false;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("reading", self.reading);
    visit("automaton", self.automaton);
    visit("accepts_second", self.accepts_second);
  }
};

/// The same idea on nets of any shape, with a Boolean tensor for each symbol. A net is accepted if
/// its wires can be coloured so that every cell is allowed.
struct WireColouring {
  static constexpr const char* kind = "wire-colouring";
  std::uint32_t colours = 0;
  /// For each symbol, the allowed colours of its ports.
  std::vector<std::vector<std::vector<std::uint32_t>>> allowed;
  /// The colours of the free ports.
  std::vector<std::uint32_t> boundary;
  bool accepts_second = false;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("colours", self.colours);
    visit("allowed", self.allowed);
    visit("boundary", self.boundary);
    visit("accepts_second", self.accepts_second);
  }
};

/// Sets of cells, each given by a condition for each symbol over its parameters. Every reduct of
/// one net has only accepted cells, and every reduct of the other has a cell that is not accepted.
struct ValueSets {
  static constexpr const char* kind = "value-sets";
  std::vector<Expr> accepted;
  /// The cells that the reducts of the other net can have.
  std::vector<Expr> possible;
  bool accepts_second = false;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("accepted", self.accepted);
    visit("possible", self.possible);
    visit("accepts_second", self.accepts_second);
  }
};

using Invariant = std::variant<DisjointWires, RigidCells, WeightedCount, DisjointLanguages,
                               OrderedAlgebra, WireColouring, ValueSets>;

/// Why the first net and one second net never meet.
struct SeparatedSummand {
  PossibleWires wires;
  Invariant invariant;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("wires", self.wires);
    visit("invariant", self.invariant);
  }
};

/// One summand of one side, the first net, never vanishes and never meets any summand of the other
/// side. For plain nets the first net is the left one, and there is one second net.
struct Separation {
  std::vector<Symbol> symbols;
  bool first_is_right = false;
  std::uint32_t summand = 0;
  /// Of the first net.
  PossibleWires wires;
  /// For each summand of the other side.
  std::vector<SeparatedSummand> others;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("symbols", self.symbols);
    visit("first_is_right", self.first_is_right);
    visit("summand", self.summand);
    visit("wires", self.wires);
    visit("others", self.others);
  }
};

}  // namespace joinable::evidence
