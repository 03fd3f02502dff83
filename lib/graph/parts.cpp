#include "lib/graph/parts.hpp"

#include "lib/base/partition.hpp"

namespace joinable {

Graph visible_part(const Graph& net, std::size_t most) {
  std::vector<Index> cells = visible_cells(net, most);
  std::ranges::sort(cells);
  return subnet(net, cells);
}

Graph visible_part(const Graph& net) { return visible_part(net, SIZE_MAX); }

GraphSum visible_part(const GraphSum& sum) {
  GraphSum parts;
  parts.reserve(sum.size());
  for (const Graph& summand : sum) {
    parts.push_back(visible_part(summand));
  }
  return parts;
}

std::vector<std::vector<Index>> closed_components(const Graph& net) {
  // Member 0 stands for all free ports, and the cells follow.
  const auto member = [&](Index port) { return net.is_free(port) ? 0 : net.cell_of(port) + 1; };
  Partition connected(net.cell_count() + 1);
  for (Index port = net.free_count(); port < net.port_count(); ++port) {
    connected.merge(member(port), member(net.peer(port)));
  }
  std::vector<std::vector<Index>> components;
  std::vector<Index> numbers(net.cell_count());
  for (Index cell = 0; cell < net.cell_count(); ++cell) {
    const Index least = connected.find(cell + 1);
    if (least == cell + 1) {
      numbers[cell] = static_cast<Index>(components.size());
      components.emplace_back();
    }
    if (least != 0) {
      components[numbers[least - 1]].push_back(cell);
    }
  }
  return components;
}

Graph closed_subnet(const Graph& net, std::span<const Index> sorted_cells) {
  Graph part;
  for (const Index cell : sorted_cells) {
    net.copy_cell(cell, part);
  }
  for (Index port = 0; port < part.port_count(); ++port) {
    const Index peer = net.peer(net.port(sorted_cells[part.cell_of(port)], part.slot_of(port)));
    const auto cell = std::ranges::lower_bound(sorted_cells, net.cell_of(peer));
    part.connect(port,
                 part.port(static_cast<Index>(cell - sorted_cells.begin()), net.slot_of(peer)));
  }
  return part;
}

}  // namespace joinable
