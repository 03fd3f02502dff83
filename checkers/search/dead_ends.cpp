#include "checkers/search/dead_ends.hpp"

#include <algorithm>
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/strong_components.hpp>

namespace joinable {
namespace {

/// One for each bottom component whose nets are all expanded: normal forms first, then by age.
std::vector<DeadEnd> all_dead_ends(const ReductSpace& space) {
  using Node = ReductSpace::Node;
  std::vector<std::pair<Node, Node>> edges;
  for (Node node = 0; node < space.size(); ++node) {
    for (const ReductSpace::Edge& edge : space.known_edges(node)) {
      edges.emplace_back(node, edge.target);
    }
  }
  const boost::compressed_sparse_row_graph<> graph(boost::edges_are_sorted, edges.begin(),
                                                   edges.end(), space.size());
  std::vector<Index> component(space.size());
  const Index count = boost::strong_components(
      graph, boost::make_iterator_property_map(component.begin(), get(boost::vertex_index, graph)));
  std::vector<DeadEnd> ends(count, {no_index, 0});
  std::vector<bool> is_open(ends.size());
  for (Node node = 0; node < space.size(); ++node) {
    DeadEnd& end = ends[component[node]];
    end = {std::min(end.node, node), end.reducts + 1};
    const auto leaves = [&](const auto& edge) { return component[edge.target] != component[node]; };
    if (!space.is_expanded(node) || std::ranges::any_of(space.known_edges(node), leaves)) {
      is_open[component[node]] = true;
    }
  }
  std::erase_if(ends, [&](const DeadEnd& end) { return is_open[component[end.node]]; });
  std::ranges::sort(ends, {}, [&](const DeadEnd& end) {
    return std::pair(!space.known_edges(end.node).empty(), end.node);
  });
  return ends;
}

}  // namespace

std::optional<DeadEnd> one_dead_end(const ReductSpace& space) {
  const std::vector<DeadEnd> ends = all_dead_ends(space);
  return ends.empty() ? std::nullopt : std::optional(ends[0]);
}

std::optional<std::array<DeadEnd, 2>> two_dead_ends(const ReductSpace& space) {
  const std::vector<DeadEnd> ends = all_dead_ends(space);
  return ends.size() < 2 ? std::nullopt : std::optional(std::array{ends[0], ends[1]});
}

}  // namespace joinable
