// Cycles in graphs.
#pragma once

#include <vector>

#include "joinable/system.hpp"
#include "lib/graph/graph.hpp"

namespace joinable {

/// The directions of a signature, ready for many questions.
class Flow {
 public:
  explicit Flow(const Signature& signature);

  /// False for a symbol without a declaration.
  [[nodiscard]] bool is_output(Symbol symbol, Index slot) const {
    return symbol.id() < outputs_.size() && slot < outputs_[symbol.id()].size() &&
           outputs_[symbol.id()][slot];
  }
  /// Whether a well-typed graph has no loop and no directed cycle.
  [[nodiscard]] bool is_acyclic(const Graph& graph) const;

 private:
  std::vector<std::vector<bool>> outputs_;
};

/// Whether there is a loop, or a closed path of wires in any direction.
bool has_ring(const Graph& graph);

}  // namespace joinable
