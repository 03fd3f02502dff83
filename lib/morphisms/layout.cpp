#include "lib/morphisms/layout.hpp"

#include <algorithm>

#include "joinable/error.hpp"
#include "lib/nets/cell_ports.hpp"

namespace joinable {
namespace {

void find_layout_components(Layout& layout) {
  layout.component_of.assign(layout.node_count(), no_index);
  layout.members.reserve(layout.node_count());
  const auto reach = [&](Index node) {
    if (layout.component_of[node] == no_index) {
      layout.component_of[node] = static_cast<Index>(layout.components.size());
      layout.members.push_back(node);
    }
  };
  for (Index root = 0; root < layout.node_count(); ++root) {
    Component component{.begin = static_cast<Index>(layout.members.size())};
    for (reach(root); component.begin + component.size < layout.members.size(); ++component.size) {
      const Index node =
          layout.take(layout.members, component.begin + component.size, layout.component_of.data());
      component.cells += layout.is_cell(node) ? 1 : 0;
      component.closed = component.closed && layout.labels[node] != NodeLabels::free_port;
      for (const NodeSlot& peer : layout.neighbours(node)) {
        reach(peer.node);
      }
    }
    if (component.size != 0) {
      layout.components.push_back(component);
    }
  }
}

}  // namespace

Index NodeLabels::number(Index& entry) {
  if (entry == 0) {
    entry = size_++;
  }
  return entry;
}

Index NodeLabels::of(const Cell& cell) {
  const Index id = cell.symbol.id();
  if (cell.parameters.empty()) {
    if (id >= by_symbol_.size()) {
      by_symbol_.resize(std::size_t{id} + 1);
    }
    return number(by_symbol_[id]);
  }
  std::string key = std::to_string(id);
  for (const Expr& parameter : cell.parameters) {
    key += ',';
    key += print(parameter);
  }
  return number(with_parameters_[key]);
}

Index NodeLabels::marked(Index label, Index slot, Index mark) {
  return number(with_marks_[{label, slot, mark}]);
}

Layout::Layout(Net from, NodeLabels& names) : net(std::move(from)), carrier(net.carrier().size()) {
  const std::size_t node_total = net.cells().size() + net.free_ports().size() + net.loops().size();
  first.reserve(node_total + 1);
  labels.reserve(node_total);
  peers.resize(carrier.size());

  // The carrier lists the two ends of each wire side by side, so wires are read off in one pass.
  std::vector<NodeSlot> places(carrier.size());
  Index next_port = 0;
  for (const Cell& cell : net.cells()) {
    first.push_back(next_port);
    labels.push_back(names.of(cell));
    next_port += static_cast<Index>(cell.ports.size());
  }
  for_each_cell_port(net.wiring(), net.cells(), [&](Place place, Index position) {
    places[position] = {place.cell, place.slot};
  });
  const auto add_nodes = [&](Index label, std::span<const Port> ports) {
    for (const Port name : ports) {
      places[*net.wiring().position(name)] = {node_count(), 0};
      first.push_back(next_port++);
      labels.push_back(label);
    }
  };
  add_nodes(NodeLabels::free_port, net.free_ports());
  add_nodes(NodeLabels::loop, net.loops());
  first.push_back(next_port);
  const std::size_t wire_ends = 2 * net.wiring().wire_count();
  std::ranges::transform(places, carrier.begin(), [&](NodeSlot at) { return port(at); });
  for (std::size_t position = 0; position < carrier.size(); ++position) {
    peers[carrier[position]] = places[position < wire_ends ? position ^ 1U : position];
  }
  find_layout_components(*this);
}

Index Layout::index_of(Port port) const {
  const auto position = net.wiring().position(port);
  if (!position) {
    throw Error("the net has no port " + std::to_string(port));
  }
  return carrier[*position];
}

Port Layout::name_of(Index port) const {
  const auto [node, slot] = place(port);
  if (is_cell(node)) {
    return net.cells()[node].ports[slot];
  }
  const std::size_t outside = node - net.cells().size();
  const std::size_t free_count = net.free_ports().size();
  return outside < free_count ? net.free_ports()[outside] : net.loops()[outside - free_count];
}

}  // namespace joinable
