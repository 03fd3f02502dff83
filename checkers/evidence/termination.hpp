// Evidence for and against termination. docs/termination.md says why each kind is enough.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "joinable/rule.hpp"

namespace joinable::evidence {

/// A net weighs the sum of its cells and loops. A symbol that is not listed weighs nothing.
struct Weights {
  static constexpr const char* kind = "weights";
  std::vector<std::pair<Symbol, Integer>> symbols;
  Integer loop;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("symbols", self.symbols);
    visit("loop", self.loop);
  }
};

/// Adds `factor * max(0, value)` to the weight of each cell of the symbol. Variable `i` of the
/// value is the cell's parameter `i`.
struct Counter {
  Symbol symbol;
  Integer factor;
  Expr value;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("symbol", self.symbol);
    visit("factor", self.factor);
    visit("value", self.value);
  }
};

/// Weights that depend on parameters.
struct Countdown {
  static constexpr const char* kind = "countdown";
  std::vector<Counter> counters;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("counters", self.counters);
  }
};

/// The place for a cell of `symbol` whose principal port is wired to `slot` of a call.
struct Argument {
  std::uint32_t slot = 0;
  Symbol symbol;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("slot", self.slot);
    visit("symbol", self.symbol);
  }
};

/// Ranks calls: cells, together with the cells that are wired to them as arguments. A net is
/// measured by the multiset of the ranks of its calls.
struct RankingFunction {
  static constexpr const char* kind = "ranking-function";
  /// The symbols whose cells are calls.
  std::vector<std::pair<Symbol, std::vector<Argument>>> calls;
  /// Sums of counters, compared lexicographically. The variables of a counter are the parameters of
  /// the call, and then for each argument whether it is there and its parameters.
  std::vector<std::vector<Counter>> components;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("calls", self.calls);
    visit("components", self.components);
  }
};

/// An entry for each way to colour the ports of a cell, the principal port's colour being the
/// lowest digit of its position. An absent entry is the zero of the semiring.
using Tensor = std::vector<std::optional<Integer>>;

/// A net weighs the contraction of the tensors of its cells.
struct Tensors {
  static constexpr const char* kind = "tensors";
  /// "natural", "tropical" or "arctic".
  std::string semiring;
  std::uint32_t dimension = 0;
  std::vector<std::pair<Symbol, Tensor>> symbols;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("semiring", self.semiring);
    visit("dimension", self.dimension);
    visit("symbols", self.symbols);
  }
};

/// Monomials, each a list of variables with its coefficient.
using Polynomial = std::vector<std::pair<std::vector<std::uint32_t>, Integer>>;

/// Vectors of natural numbers flow along the wires of an acyclic net, and each cell has a cost.
struct Interpretation {
  static constexpr const char* kind = "interpretation";
  /// Whether inputs and outputs trade places.
  bool mirrored = false;
  std::uint32_t dimension = 0;
  /// For each symbol, the components of each output in turn, and last the cost. The variables are
  /// the components of each input in turn.
  std::vector<std::pair<Symbol, std::vector<Polynomial>>> symbols;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("mirrored", self.mirrored);
    visit("dimension", self.dimension);
    visit("symbols", self.symbols);
  }
};

/// A symbol's place in a precedence. Cells of one rank are compared by their keys, and are
/// incomparable if those are equal and their symbols differ.
struct Rank {
  Symbol symbol;
  std::uint32_t rank = 0;
  /// Whether inputs are compared from the last to the first.
  bool reversed = false;
  /// Expressions over the parameters of a cell, compared lexicographically.
  std::vector<Expr> keys;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("symbol", self.symbol);
    visit("rank", self.rank);
    visit("reversed", self.reversed);
    visit.added("keys", self.keys);
  }
};

/// The recursive path order on the trees of an acyclic net.
struct PathOrder {
  static constexpr const char* kind = "path-order";
  bool mirrored = false;
  std::vector<Rank> precedence;
  /// The symbols whose inputs are compared as multisets, and not lexicographically.
  std::vector<Symbol> multisets;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("mirrored", self.mirrored);
    visit("precedence", self.precedence);
    visit("multisets", self.multisets);
  }
};

/// The Knuth-Bendix order on the trees of an acyclic net. A free input weighs 1.
struct KnuthBendix {
  static constexpr const char* kind = "knuth-bendix";
  bool mirrored = false;
  std::vector<Rank> precedence;
  std::vector<std::pair<Symbol, Integer>> weights;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("mirrored", self.mirrored);
    visit("precedence", self.precedence);
    visit("weights", self.weights);
  }
};

/// Removes the rules whose left side has a cycle, and so occurs in no acyclic net.
struct CyclicLeftSides {
  static constexpr const char* kind = "cyclic-left-sides";

  template <class Self, class Visit>
  static void fields(Self& /*self*/, Visit& /*visit*/) {}
};

using Order = std::variant<Weights, Countdown, Tensors, Interpretation, PathOrder, KnuthBendix,
                           CyclicLeftSides, RankingFunction>;

/// An order that nothing still there increases. Each summand of each branch goes in the first round
/// that makes it smaller than its left side, and a rule goes with the last of them.
struct Round {
  Order order;
  std::vector<std::uint32_t> removed;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("order", self.order);
    visit("removed", self.removed);
  }
};

/// Steps, and where the start of a loop occurs in their result.
struct Passage {
  Derivation steps;
  std::uint32_t summand = 0;
  std::vector<std::uint32_t> cells;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("steps", self.steps);
    visit("summand", self.summand);
    visit("cells", self.cells);
  }
};

/// Values for the parameters of the start of a loop, its own among them. With each of them the
/// steps of the loop, or those of another passage, are possible and lead to values of the set.
struct RecurrentSet {
  /// Its variables are numbered through the parameters of the cells.
  Expr condition;
  std::vector<Passage> others;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("condition", self.condition);
    visit("others", self.others);
  }
};

/// The way from a net that counts to a loop whose start does not.
struct Stem {
  Context start;
  Passage passage;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("start", self.start);
    visit("passage", self.passage);
  }
};

/// A net that reduces in one step or more to a net that contains it.
struct Loop {
  Context start;
  Derivation steps;
  /// Where `start` occurs in the result: the summand, and the two parts of a `Match`.
  std::uint32_t summand = 0;
  std::vector<std::uint32_t> cells;
  std::vector<std::uint32_t> splices;
  /// Needed where the start comes back with other parameters, and a step tests them.
  std::optional<RecurrentSet> recurrent_set;
  std::optional<Stem> stem;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("start", self.start);
    visit("steps", self.steps);
    visit("summand", self.summand);
    visit("cells", self.cells);
    visit("splices", self.splices);
    visit.added("recurrent_set", self.recurrent_set);
    visit.added("stem", self.stem);
  }
};

}  // namespace joinable::evidence
