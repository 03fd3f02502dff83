#include "checkers/provers/confluence/cycles.hpp"

#include <algorithm>
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/depth_first_search.hpp>

#include "lib/base/partition.hpp"

namespace joinable {
namespace {

struct BackEdgeDetector : boost::default_dfs_visitor {
  bool* found;

  template <class Edge, class Directed>
  void back_edge(Edge /*edge*/, const Directed& /*graph*/) const {
    *found = true;
  }
};

}  // namespace

Flow::Flow(const Signature& signature) {
  for (const auto& [symbol, types] : signature) {
    outputs_.resize(std::max<std::size_t>(outputs_.size(), symbol.id() + 1));
    for (const PortType& type : types) {
      outputs_[symbol.id()].push_back(type.direction == Direction::out);
    }
  }
}

bool Flow::is_acyclic(const Graph& graph) const {
  std::vector<std::pair<Index, Index>> edges;
  for (Index port = graph.free_count(); port < graph.port_count(); ++port) {
    const Index cell = graph.cell_of(port);
    if (!graph.is_free(graph.peer(port)) && is_output(graph.symbol(cell), graph.slot_of(port))) {
      edges.emplace_back(cell, graph.cell_of(graph.peer(port)));
    }
  }
  const boost::compressed_sparse_row_graph<> directed(boost::edges_are_sorted, edges.begin(),
                                                      edges.end(), graph.cell_count());
  bool has_cycle = graph.loops() > 0;
  std::vector<boost::default_color_type> colours(graph.cell_count());
  boost::depth_first_search(directed, BackEdgeDetector{{}, &has_cycle}, colours.data());
  return !has_cycle;
}

bool has_ring(const Graph& graph) {
  Partition connected(graph.cell_count());
  for (Index port = graph.free_count(); port < graph.port_count(); ++port) {
    if (port < graph.peer(port) &&
        !connected.merge(graph.cell_of(port), graph.cell_of(graph.peer(port)))) {
      return true;
    }
  }
  return graph.loops() > 0;
}

}  // namespace joinable
