#include "checkers/provers/confluence/cycles.hpp"

#include <algorithm>
#include <numeric>

namespace joinable {

Flow::Flow(const Signature& signature) {
  for (const auto& [symbol, types] : signature) {
    outputs_.resize(std::max<std::size_t>(outputs_.size(), symbol.id() + 1));
    for (const PortType& type : types) {
      outputs_[symbol.id()].push_back(type.direction == Direction::out);
    }
  }
}

bool Flow::is_acyclic(const Graph& graph) const {
  const auto for_each_successor = [&](Index cell, const auto& visit) {
    for (Index slot = 0; slot < graph.slots(cell); ++slot) {
      const Index peer = graph.peer(graph.port(cell, slot));
      if (!graph.is_free(peer) && is_output(graph.symbol(cell), slot)) {
        visit(graph.cell_of(peer));
      }
    }
  };
  std::vector<Index> inputs_left(graph.cell_count());
  for (Index cell = 0; cell < graph.cell_count(); ++cell) {
    for_each_successor(cell, [&](Index next) { ++inputs_left[next]; });
  }
  // Each cell that is ready is removed at once, with those behind the scan that this makes ready.
  Index removed = 0;
  std::vector<Index> ready;
  for (Index scan = 0; scan < graph.cell_count(); ++scan) {
    for (ready.assign(inputs_left[scan] == 0 ? 1 : 0, scan); !ready.empty(); ++removed) {
      const Index cell = ready.back();
      ready.pop_back();
      for_each_successor(cell, [&](Index next) {
        if (--inputs_left[next] == 0 && next < scan) {
          ready.push_back(next);
        }
      });
    }
  }
  return graph.loops() == 0 && removed == graph.cell_count();
}

bool has_ring(const Graph& graph) {
  std::vector<Index> leaders(graph.cell_count());
  std::iota(leaders.begin(), leaders.end(), 0);
  const auto leader_of = [&](Index port) {
    Index cell = graph.cell_of(port);
    while (leaders[cell] != cell) {
      cell = leaders[cell] = leaders[leaders[cell]];
    }
    return cell;
  };
  for (Index port = graph.free_count(); port < graph.port_count(); ++port) {
    if (port < graph.peer(port)) {
      const Index a = leader_of(port);
      const Index b = leader_of(graph.peer(port));
      if (a == b) {
        return true;
      }
      leaders[a] = b;
    }
  }
  return graph.loops() > 0;
}

}  // namespace joinable
