// Nets and renaming (3).
#include "joinable/net.hpp"

#include <algorithm>

#include "joinable/error.hpp"
#include "lib/nets/cell_ports.hpp"

namespace joinable {
namespace {

template <class Image>
Net map_ports(const Net& net, const Image& image) {
  std::vector<PortPair> wires = net.wiring().wires();
  for (PortPair& wire : wires) {
    wire = {image(wire.first), image(wire.second)};
  }
  std::vector<Port> loops(net.loops().size());
  std::ranges::transform(net.loops(), loops.begin(), image);
  std::vector<Cell> cells = net.cells();
  for (Cell& cell : cells) {
    std::ranges::transform(cell.ports, cell.ports.begin(), image);
  }
  return {wires, std::move(cells), loops};
}

}  // namespace

Net::Net() {
  static const auto empty = std::make_shared<const Data>();
  data_ = empty;
}

Net::Net(WPermutation wires, LabelledPermutation cells) {
  Data data{std::move(wires), std::move(cells)};
  const std::span<const Port> carrier = data.wires.domain();
  std::vector<bool> in_cell(2 * data.wires.wire_count());
  for_each_cell_port(data.wires, data.cells.orbits(), [&](Place place, std::uint32_t position) {
    if (position >= in_cell.size()) {
      throw Error("port " + std::to_string(data.cells.orbits()[place.cell].ports[place.slot]) +
                  " of a cell is " + (position < carrier.size() ? "a loop" : "in no wire"));
    }
    in_cell[position] = true;
  });
  data.free_ports.reserve(static_cast<std::size_t>(std::ranges::count(in_cell, false)));
  for (std::size_t i = 0; i < in_cell.size(); ++i) {
    if (!in_cell[i]) {
      data.free_ports.push_back(carrier[i]);
    }
  }
  if (!carrier.empty()) {
    data.fresh_port = std::ranges::max(carrier) + 1;
    if (data.fresh_port == 0) {
      throw Error("a port is too large");
    }
  }
  data_ = std::make_shared<const Data>(std::move(data));
}

Net::Net(const std::vector<PortPair>& wires, std::vector<Cell> cells,
         const std::vector<Port>& loops)
    : Net(WPermutation(wires, loops), LabelledPermutation(std::move(cells))) {}

bool Net::is_free(Port port) const {
  return wiring().contains(port) && peer(port) != port && !place(port);
}

bool operator==(const Net& a, const Net& b) {
  return a.wiring() == b.wiring() && a.cell_permutation() == b.cell_permutation();
}

Net rename(const Net& net, const PartialInjection& renaming) {
  return map_ports(net, [&](Port port) { return renaming.image(port).value_or(port); });
}

Net shift(const Net& net, Port offset) {
  if (offset > UINT64_MAX - net.fresh_port()) {
    throw Error("a port is too large");
  }
  return map_ports(net, [&](Port port) { return port + offset; });
}

Net without_loops(const Net& net) {
  return net.loops().empty() ? net
                             : Net(WPermutation(net.wiring().wires()), net.cell_permutation());
}

Net substitute(const Net& net, std::span<const Expr> variables) {
  if (std::ranges::all_of(net.cells(), [](const Cell& cell) { return cell.parameters.empty(); })) {
    return net;
  }
  std::vector<Cell> cells = net.cells();
  for (Cell& cell : cells) {
    for (Expr& parameter : cell.parameters) {
      parameter = substitute(parameter, variables);
    }
  }
  return {net.wiring(), LabelledPermutation(std::move(cells))};
}

}  // namespace joinable
