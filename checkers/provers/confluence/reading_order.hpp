// The orders that guide completion. They prove nothing, so they may be rough.
#pragma once

#include <unordered_map>
#include <vector>

#include "checkers/provers/confluence/cycles.hpp"

namespace joinable {

/// By weight, and then by the symbols that a walk from the outputs, or from the inputs, meets.
struct ReadingOrder {
  struct Letter {
    Index weight = 1;
    Index rank = 0;
  };
  std::unordered_map<Symbol, Letter> letters;
  bool from_inputs = false;
  bool last_port_first = false;

  /// Free ports read lowest. Nets compare as these lists do.
  [[nodiscard]] std::vector<Index> reading(const Graph& net, const Flow& flow) const;
};

/// Distinct orders from a fixed seed: first with equal weights, then with others.
std::vector<ReadingOrder> reading_orders(const System& system, std::size_t count);

}  // namespace joinable
