// The orders that guide completion. They prove nothing, so they may be rough.
#pragma once

#include <optional>
#include <unordered_map>
#include <vector>

#include "checkers/provers/confluence/cycles.hpp"
#include "lib/graph/rewriter.hpp"

namespace joinable {

/// By weight, then by the symbols that a walk from the outputs, or from the inputs, meets, and last
/// by the parameters on that walk.
struct ReadingOrder {
  struct Letter {
    Index weight = 1;
    Index rank = 0;
  };
  struct Reading {
    /// The weight of the net, and then the ranks of its symbols. Free ports rank lowest.
    std::vector<Index> ranks;
    std::vector<Expr> parameters;
  };
  std::unordered_map<Symbol, Letter> letters;
  bool from_inputs = false;
  bool last_port_first = false;
  /// Whether a larger integer counts as the smaller parameter.
  bool descending = false;

  [[nodiscard]] Reading reading(const Graph& net, const Flow& flow) const;
  /// For which values of their variables `a` is greater than `b`.
  [[nodiscard]] Expr greater(const Reading& a, const Reading& b) const;
};

/// Distinct orders from a fixed seed: first with equal weights, then with others.
std::vector<ReadingOrder> reading_orders(const System& system, std::size_t count);

/// For rules that make nets larger, as `F(M(x, y)) => M(F(x), F(y))` does: an order without
/// weights, in which what they bring to the top ranks lowest. Nothing if no rule grows.
std::optional<ReadingOrder> order_for_growing_rules(const Rewriter& rewriter, const Flow& flow);

}  // namespace joinable
