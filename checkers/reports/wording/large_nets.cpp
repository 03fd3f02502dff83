#include "checkers/reports/wording/large_nets.hpp"

#include <algorithm>
#include <map>

#include "checkers/reports/notation.hpp"
#include "lib/graph/parts.hpp"

namespace joinable {
namespace {

/// A symbol of dots that the net does not have.
Symbol dots_for(const Graph& net) {
  std::size_t length = 3;
  for (Index cell = 0; cell < net.cell_count(); ++cell) {
    if (const std::string& name = net.symbol(cell).name(); name.starts_with("...")) {
      length = std::max(length, name.size() + 1);
    }
  }
  return {std::string(length, '.'), 0};
}

/// Up to `most` cells, with the free ports that they touch, and without loops.
std::string show_near_port(const Document& document, const std::vector<std::string>& names,
                           const Graph& net, Index first_port, std::size_t most) {
  // The ports that are shown, each with its number in the excerpt.
  std::map<Index, Port> shown;
  std::vector<Index> queue;
  std::vector<Cell> cells;
  NamedSum excerpt;
  Interface interface;
  const Symbol dots = dots_for(net);
  const auto show = [&](Index port) {
    const Index cell = net.cell_of(port);
    if (shown.contains(port) || (cell != no_index && cells.size() >= most)) {
      return;
    }
    if (cell == no_index) {
      interface.push_back(shown[port] = queue.size());
      queue.push_back(port);
      excerpt.names.push_back(names[port]);
      return;
    }
    Cell& copy = cells.emplace_back(Cell{net.symbol(cell) == ellipsis() ? dots : net.symbol(cell)});
    copy.parameters.assign(net.parameters(cell).begin(), net.parameters(cell).end());
    for (Index slot = 0; slot < net.slots(cell); ++slot) {
      copy.ports.push_back(shown[net.port(cell, slot)] = queue.size());
      queue.push_back(net.port(cell, slot));
    }
  };
  // A few free ports share the cells. Many take their turns, and closed components come last.
  for (Index port = 0; net.free_count() <= most / 8 && port < net.free_count(); ++port) {
    show(port);
  }
  std::size_t next = 0;
  for (Index at = 0; at < net.port_count() && cells.size() + interface.size() < most; ++at) {
    show(net.is_free(at) ? (at + first_port) % net.free_count() : at);
    for (; next < queue.size(); ++next) {
      show(net.peer(queue[next]));
    }
  }
  std::vector<PortPair> wires;
  Port fresh = queue.size();
  for (const auto& [port, number] : shown) {
    if (const auto peer = shown.find(net.peer(port)); peer == shown.end()) {
      cells.push_back({dots, {wires.emplace_back(number, fresh++).second}});
    } else if (number < peer->second) {
      wires.emplace_back(number, peer->second);
    }
  }
  const bool omits_ports = interface.size() < net.free_count();
  const bool omits_parts = fresh == queue.size() && queue.size() < net.port_count();
  excerpt.summands.emplace_back(Net(wires, std::move(cells)), std::move(interface));
  return reports::show_net(document, excerpt) + (omits_ports || omits_parts ? ", ..." : "");
}

}  // namespace

std::string show_briefly(const Document& document, const std::vector<std::string>& names,
                         const GraphSum& sum, Index first_port) {
  constexpr std::size_t most_summands = 3;
  constexpr std::size_t most_cells = 40;
  std::size_t size = 0;
  bool is_cut = false;
  for (const Graph& net : sum) {
    size += 1 + net.cell_count() + net.loops();
    for (Index cell = 0; cell < net.cell_count(); ++cell) {
      is_cut = is_cut || net.symbol(cell) == ellipsis();
    }
  }
  if (size <= most_cells_in_full && !is_cut) {
    return reports::show_net(document, {names, to_sum(sum)});
  }
  std::string text;
  for (const Graph& net : std::span(sum).first(std::min(sum.size(), most_summands))) {
    text +=
        (text.empty() ? "" : " + ") + show_near_port(document, names, net, first_port, most_cells);
  }
  return text + (sum.size() > most_summands ? " + ..." : "");
}

Index first_difference(const GraphSum& a, const GraphSum& b) {
  if (a.size() != 1 || b.size() != 1) {
    return 0;
  }
  const Graph& left = a[0];
  const Graph& right = b[0];
  std::vector<Index> images(left.cell_count(), no_index);
  for (Index start = 0; start < left.free_count(); ++start) {
    for (std::vector<std::pair<Index, Index>> open{{start, start}}; !open.empty();) {
      const Index p = left.peer(open.back().first);
      const Index q = right.peer(open.back().second);
      open.pop_back();
      if (left.is_free(p) || right.is_free(q)) {
        if (p != q) {
          return start;
        }
        continue;
      }
      const Index cell = left.cell_of(p);
      const Index image = right.cell_of(q);
      if (left.symbol(cell) != right.symbol(image) || left.slot_of(p) != right.slot_of(q) ||
          !std::ranges::equal(left.parameters(cell), right.parameters(image)) ||
          (images[cell] != no_index && images[cell] != image)) {
        return start;
      }
      for (Index slot = 0; images[cell] == no_index && slot < left.slots(cell); ++slot) {
        open.emplace_back(left.port(cell, slot), right.port(image, slot));
      }
      images[cell] = image;
    }
  }
  return 0;
}

}  // namespace joinable
