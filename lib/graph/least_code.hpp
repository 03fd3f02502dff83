// The canonical form of a connected graph with no fixed start.
//
// Ports are ordered, so a breadth-first walk from one node writes the graph down as a code. The
// form is the least code from the nodes of the rarest colour. Two things keep those few: colours
// are refined until the rarest has a handful of nodes or one orbit, and each tie between codes is
// an automorphism that at least doubles the nodes known to be alike.
#pragma once

#include <compare>
#include <string>
#include <utility>
#include <vector>

#include "lib/base/deadline.hpp"
#include "lib/base/partition.hpp"
#include "lib/graph/node_graph.hpp"

namespace joinable {

/// Serves one graph after another, in the same memory.
class LeastCode {
 public:
  /// Works on `graph`, and sets the members after it.
  void find(const Deadline& deadline);

  NodeGraph graph;
  std::u32string code;
  /// The nodes in the order of the code.
  std::vector<Index> order;
  /// For a large graph, how the starts were narrowed down: each round of `Colouring`, by a seed or
  /// else by a turn, and each automorphism, as a node and its image.
  struct Refinement {
    Index seed = no_index;
    Index turn = 0;
  };
  std::vector<Refinement> refinements;
  std::vector<std::pair<Index, Index>> symmetries;

 private:
  void refine_and_choose(const Deadline& deadline);
  bool choose_least(bool only_if_alike, const Deadline& deadline);
  std::strong_ordering walk(Index start, bool is_less, bool stop_at_difference);
  void record_symmetry();

  std::vector<Index> starts_;
  Partition orbits_;
  /// By the root of each orbit.
  std::vector<bool> tried_;
  /// The nodes that the latest walk reached, and the number that it gave to their first ports.
  std::vector<Index> walked_;
  std::vector<Index> numbers_;
};

}  // namespace joinable
