// Conversion between nets and graphs.
#include "lib/graph/graph.hpp"

#include <algorithm>
#include <numeric>

#include "joinable/error.hpp"

namespace joinable {

bool Graph::is_wired() const {
  for (Index port = 0; port < port_count(); ++port) {
    if (peer(port) == no_index || peer(peer(port)) != port) {
      return false;
    }
  }
  return true;
}

Graph to_graph(const Context& context) {
  if (!context.is_canonical()) {
    throw Error("the interface must hold every free port");
  }
  const Net& net = context.net();
  const WPermutation& wiring = net.wiring();
  Graph graph(static_cast<Index>(context.interface().size()));
  std::vector<Index> by_position(2 * wiring.wire_count());
  graph.reserve(net.cells().size(), by_position.size());
  Index next = 0;
  for (const Port port : context.interface()) {
    by_position[*wiring.position(port)] = next++;
  }
  for (const Cell& cell : net.cells()) {
    graph.add_cell(cell.symbol, cell.parameters);
    for (const Port port : cell.ports) {
      by_position[*wiring.position(port)] = next++;
    }
  }
  for (std::size_t end = 0; end < by_position.size(); end += 2) {
    graph.connect(by_position[end], by_position[end + 1]);
  }
  graph.set_loops(static_cast<Index>(net.loops().size()));
  return graph;
}

Context to_context(const Graph& graph) {
  assert(graph.is_wired());
  const auto numbers = [](Port first, std::size_t count) {
    std::vector<Port> ports(count);
    std::iota(ports.begin(), ports.end(), first);
    return ports;
  };
  std::vector<PortPair> wires;
  wires.reserve(graph.port_count() / 2);
  for (Index port = 0; port < graph.port_count(); ++port) {
    if (port < graph.peer(port)) {
      wires.emplace_back(port, graph.peer(port));
    }
  }
  std::vector<Cell> cells;
  cells.reserve(graph.cell_count());
  for (Index cell = 0; cell < graph.cell_count(); ++cell) {
    const std::span<const Expr> parameters = graph.parameters(cell);
    cells.push_back({graph.symbol(cell),
                     numbers(graph.port(cell, 0), graph.slots(cell)),
                     {parameters.begin(), parameters.end()}});
  }
  return {Net(wires, std::move(cells), numbers(graph.port_count(), graph.loops())),
          numbers(0, graph.free_count())};
}

GraphSum to_graphs(const Sum& sum) {
  GraphSum graphs;
  graphs.reserve(sum.size());
  std::ranges::transform(sum, std::back_inserter(graphs), to_graph);
  return graphs;
}

Sum to_sum(const GraphSum& graphs) {
  Sum sum;
  sum.reserve(graphs.size());
  std::ranges::transform(graphs, std::back_inserter(sum), to_context);
  return sum;
}

}  // namespace joinable
