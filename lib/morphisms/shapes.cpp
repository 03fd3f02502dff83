#include "lib/morphisms/shapes.hpp"

#include <algorithm>
#include <numeric>

#include "lib/base/partition.hpp"
#include "lib/graph/least_code.hpp"

namespace joinable {
namespace {

/// Copies a component out in breadth-first order, which keeps neighbours close in memory.
/// `positions` is scratch space, by node.
void copy_component(const Layout& layout, std::span<const Index> nodes,
                    std::span<const Index> labels, std::vector<Index>& positions,
                    NodeGraph& graph) {
  for (Index i = 0; i < nodes.size(); ++i) {
    positions[nodes[i]] = i;
  }
  graph.first.assign(1, 0);
  graph.labels.clear();
  graph.peers.clear();
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const Index node = layout.take(nodes, i, positions.data());
    graph.labels.push_back(labels[node]);
    for (const NodeSlot& peer : layout.neighbours(node)) {
      graph.peers.push_back({positions[peer.node], peer.slot});
    }
    graph.first.push_back(graph.port_count());
  }
}

}  // namespace

std::span<const Index> Census::with_shape(Index shape) const {
  return std::ranges::equal_range(by_shape, shape, {}, [&](Index i) { return shapes[i]; });
}

Census ShapeTable::classify(const Layout& layout, std::span<const Index> labels) {
  Census census{.layout = &layout};
  census.members.reserve(layout.node_count());
  LeastCode least;
  least.graph.peers.reserve(layout.port_count());
  std::vector<Index> positions(layout.node_count());
  for (const Component& component : layout.components) {
    deadline_.enforce();
    const std::span<const Index> nodes = layout.nodes(component);
    copy_component(layout, nodes, labels, positions, least.graph);
    least.find(deadline_);
    for (const Index node : least.order) {
      census.members.push_back(nodes[node]);
    }
    const auto name_of = [&](Index node) { return layout.name_of(layout.first[nodes[node]]); };
    const auto number = static_cast<Index>(census.shapes.size());
    for (const auto& [seed, turn] : least.refinements) {
      census.notes[number].refinements.push_back(
          {seed == no_index ? std::nullopt : std::optional(name_of(seed)), turn});
    }
    for (const auto& [node, image] : least.symmetries) {
      census.notes[number].symmetries.emplace_back(name_of(node), name_of(image));
    }
    const auto known = shapes_.try_emplace(least.code, static_cast<Index>(shapes_.size())).first;
    census.shapes.push_back(known->second);
  }
  census.by_shape.resize(census.shapes.size());
  std::iota(census.by_shape.begin(), census.by_shape.end(), Index{0});
  std::ranges::stable_sort(census.by_shape, {}, [&](Index i) { return census.shapes[i]; });
  return census;
}

obstacle::Surplus describe_surplus(const Census& census, Index component) {
  const Layout& layout = *census.layout;
  obstacle::Surplus surplus{.port = layout.name_of(layout.first[census.nodes(component).front()])};
  if (const auto notes = census.notes.find(component); notes != census.notes.end()) {
    surplus.refinements = notes->second.refinements;
    surplus.symmetries = notes->second.symmetries;
  }
  return surplus;
}

}  // namespace joinable
