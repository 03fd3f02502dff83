// A graph with ordered ports and nothing else: no symbols, no parameters and no free ports.
#pragma once

#include <span>
#include <vector>

#include "lib/graph/graph.hpp"

namespace joinable {

struct NodeSlot {
  Index node = no_index;
  Index slot = 0;
};

/// Nodes whose slots, numbered through all nodes in turn, are wired in pairs.
struct NodeGraph {
  /// Each node's first port, then the number of ports.
  std::vector<Index> first;
  std::vector<Index> labels;
  std::vector<NodeSlot> peers;

  [[nodiscard]] Index node_count() const { return static_cast<Index>(labels.size()); }
  [[nodiscard]] Index port_count() const { return static_cast<Index>(peers.size()); }
  [[nodiscard]] Index slots(Index node) const { return first[node + 1] - first[node]; }
  [[nodiscard]] Index port(NodeSlot at) const { return first[at.node] + at.slot; }
  [[nodiscard]] Index peer(Index port) const { return this->port(peers[port]); }
  [[nodiscard]] NodeSlot place(Index port) const { return peers[peer(port)]; }
  [[nodiscard]] std::span<const NodeSlot> neighbours(Index node) const {
    return std::span(peers).subspan(first[node], slots(node));
  }
  /// The node at `position` in the queue of a walk. A large graph does not fit the cache, so this
  /// also starts to load what the next few turns will read, their neighbours' `marks` included.
  [[nodiscard]] Index take(std::span<const Index> queue, std::size_t position,
                           const Index* marks) const {
    constexpr std::size_t lead = 4;
    if (position + 3 * lead < queue.size()) {
      __builtin_prefetch(&first[queue[position + 3 * lead]]);
      __builtin_prefetch(&labels[queue[position + 3 * lead]]);
      __builtin_prefetch(&peers[first[queue[position + 2 * lead]]]);
      for (const NodeSlot& peer : neighbours(queue[position + lead])) {
        __builtin_prefetch(marks + peer.node);
      }
    }
    return queue[position];
  }
};

}  // namespace joinable
