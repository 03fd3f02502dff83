#include "lib/graph/colouring.hpp"

#include <algorithm>
#include <bit>
#include <boost/unordered/unordered_flat_map.hpp>
#include <utility>

#include "lib/base/cycles.hpp"

namespace joinable {
namespace {

/// Folds a value into a hash with the finaliser of SplitMix64.
std::uint64_t blend_colour(std::uint64_t hash, std::uint64_t value) {
  hash = (hash ^ (hash >> 31U)) + (value + 1) * 0x9e3779b97f4a7c15ULL;
  hash = (hash ^ (hash >> 30U)) * 0xbf58476d1ce4e5b9ULL;
  hash = (hash ^ (hash >> 27U)) * 0x94d049bb133111ebULL;
  return hash ^ (hash >> 31U);
}

/// Turns 0 and 1 rotate the slots by one and by two; the others are reflections.
Index slot_after_turn(Index turn, Index slot, Index slots) {
  return (turn < 2 ? slot + turn + 1 : slots - slot + turn - 2) % slots;
}

}  // namespace

Colouring::Colouring(const NodeGraph& graph)
    : graph_(&graph), colours_(graph.labels.begin(), graph.labels.end()) {}

std::vector<Index> Colouring::rarest() const {
  // One table of all the colours of a large net would not fit the cache. So they are dealt into
  // piles by their lowest bits, and each pile is counted by itself.
  const std::size_t pile_count = std::bit_ceil(colours_.size() / 8192 + 1);
  std::vector<std::vector<std::uint64_t>> piles(pile_count);
  for (const std::uint64_t colour : colours_) {
    piles[colour & (pile_count - 1)].push_back(colour);
  }
  std::pair<Index, std::uint64_t> least(no_index, 0);
  boost::unordered_flat_map<std::uint64_t, Index> counts;
  for (const std::vector<std::uint64_t>& pile : piles) {
    counts.clear();
    for (const std::uint64_t colour : pile) {
      ++counts[colour];
    }
    for (const auto& [colour, count] : counts) {
      least = std::min(least, {count, colour});
    }
  }
  std::vector<Index> nodes;
  for (Index node = 0; node < colours_.size(); ++node) {
    if (colours_[node] == least.second) {
      nodes.push_back(node);
    }
  }
  return nodes;
}

void Colouring::spread(const std::vector<Index>& seeds) {
  std::vector<Index> distances(colours_.size(), no_index);
  std::vector<Index> queue = seeds;
  for (const Index seed : seeds) {
    distances[seed] = 0;
  }
  for (std::size_t next = 0; next < queue.size(); ++next) {
    const Index node = graph_->take(queue, next, distances.data());
    const Index further = distances[node] + 1;
    colours_[node] = blend_colour(colours_[node], further);
    for (Index slot = 0; slot < graph_->slots(node); ++slot) {
      const NodeSlot peer = graph_->neighbours(node)[slot];
      if (distances[peer.node] == no_index) {
        distances[peer.node] = further;
        queue.push_back(peer.node);
      }
      if (distances[peer.node] == further) {
        colours_[peer.node] += blend_colour(colours_[node], std::uint64_t{slot} << 32U | peer.slot);
      }
    }
  }
  const std::vector<std::uint64_t> before = colours_;
  for (Index node = 0; node < colours_.size(); ++node) {
    for (const NodeSlot& peer : graph_->neighbours(node)) {
      colours_[node] = blend_colour(colours_[node], before[peer.node] + peer.slot);
    }
  }
}

void Colouring::follow_trips(Index turn) {
  std::vector<Index> next;
  next.reserve(graph_->port_count());
  for (const auto& [node, slot] : graph_->peers) {
    next.push_back(graph_->port({node, slot_after_turn(turn, slot, graph_->slots(node))}));
  }
  const Cycles cycles = find_cycles(std::move(next));
  std::vector<std::uint64_t> trips(cycles.count);
  for (Index node = 0; node < colours_.size(); ++node) {
    for (Index slot = 0; slot < graph_->slots(node); ++slot) {
      trips[cycles.of[graph_->port({node, slot})]] += blend_colour(colours_[node], slot);
    }
  }
  for (Index node = 0; node < colours_.size(); ++node) {
    for (Index slot = 0; slot < graph_->slots(node); ++slot) {
      colours_[node] = blend_colour(colours_[node], trips[cycles.of[graph_->port({node, slot})]]);
    }
  }
}

}  // namespace joinable
