// Parts of a net: what the free ports show, and the closed components.
#pragma once

#include <algorithm>
#include <numeric>
#include <span>
#include <vector>

#include "lib/graph/graph.hpp"

namespace joinable {

/// All that wires connect to a free port, so without loops. The cells keep their order.
Graph visible_part(const Graph& net);
GraphSum visible_part(const GraphSum& sum);
/// The same for a reader: no more than `most` cells, those nearest to the free ports, and an
/// ellipsis for each wire to the rest.
Graph visible_part(const Graph& net, std::size_t most);

/// The cells of each component that has no free port, in rising order.
std::vector<std::vector<Index>> closed_components(const Graph& net);
/// The net without free ports that some closed components form. Takes time in their size alone.
Graph closed_subnet(const Graph& net, std::span<const Index> sorted_cells);

/// The symbol of a cell that stands for what is left out. No reader accepts its name.
inline Symbol ellipsis() { return {"\n", 0}; }

// What follows serves both `Graph` and the reducer's `LiveNet`.

/// Up to `most` cells of the visible part, the nearest to the free ports first.
template <class AnyNet>
std::vector<Index> visible_cells(const AnyNet& net, std::size_t most = SIZE_MAX) {
  std::vector<Index> cells;
  std::vector<bool> seen(net.port_count());
  const auto follow = [&](Index port) {
    const Index peer = net.peer(port);
    if (!net.is_free(peer) && cells.size() < most && !seen[net.cell_of(peer)]) {
      seen[net.cell_of(peer)] = true;
      cells.push_back(net.cell_of(peer));
    }
  };
  for (Index port = 0; port < net.free_count(); ++port) {
    follow(port);
  }
  // The list grows as its cells are followed.
  for (std::size_t next = 0; next < cells.size();) {
    const Index cell = cells[next++];
    for (Index slot = 0; slot < net.slots(cell); ++slot) {
      follow(net.port(cell, slot));
    }
  }
  return cells;
}

/// The free ports and the given cells, in that order, with an ellipsis on each wire to other cells.
template <class AnyNet>
Graph subnet(const AnyNet& net, std::span<const Index> cells) {
  Graph part(net.free_count());
  std::vector<Index> sources(net.free_count());
  std::iota(sources.begin(), sources.end(), 0);
  for (const Index cell : cells) {
    net.copy_cell(cell, part);
    for (Index slot = 0; slot < net.slots(cell); ++slot) {
      sources.push_back(net.port(cell, slot));
    }
  }
  std::vector<Index> images(net.port_count(), no_index);
  for (Index port = 0; port < sources.size(); ++port) {
    images[sources[port]] = port;
  }
  for (Index port = 0; port < sources.size(); ++port) {
    const Index peer = images[net.peer(sources[port])];
    part.connect(port, peer != no_index ? peer : part.port(part.add_cell(ellipsis()), 0));
  }
  return part;
}

}  // namespace joinable
