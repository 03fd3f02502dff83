// Colours for the nodes of a connected graph that every isomorphism keeps. They are hashes: a
// collision can leave more places to try, but never changes an answer.
#pragma once

#include <cstdint>
#include <vector>

#include "lib/graph/node_graph.hpp"

namespace joinable {

class Colouring {
 public:
  static constexpr Index turn_count = 6;

  /// Starts from the labels. The graph must outlive this.
  explicit Colouring(const NodeGraph& graph);

  /// The nodes of the least frequent colour.
  [[nodiscard]] std::vector<Index> rarest() const;

  /// Colours each node by its shortest paths from `seeds`, all the nodes of one colour, and then by
  /// its neighbours. A seed and a path fix a node, so no colour is left with more nodes than there
  /// are seeds. Hence the rarest colour halves, or no neighbour will ever tell two nodes apart: a
  /// logarithmic number of rounds does the work of colour refinement.
  void spread(const std::vector<Index>& seeds);

  /// Colours each node by the round trips through its ports, where a trip crosses a wire, leaves
  /// the node by another slot that `turn` chooses, and so on. Their lengths tell nodes apart in
  /// nets that look the same everywhere.
  void follow_trips(Index turn);

 private:
  const NodeGraph* graph_;
  std::vector<std::uint64_t> colours_;
};

}  // namespace joinable
