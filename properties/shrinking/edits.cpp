#include "properties/shrinking/edits.hpp"

#include <algorithm>

namespace joinable::shrinking {
namespace {

std::vector<Port> loops_of(const Net& net) { return {net.loops().begin(), net.loops().end()}; }

}  // namespace

Net without_cells(const Net& net, const std::vector<std::uint32_t>& cells) {
  std::vector<bool> dropped(net.cells().size());
  for (const std::uint32_t cell : cells) {
    dropped[cell] = true;
  }
  std::vector<Cell> kept;
  for (std::size_t cell = 0; cell < dropped.size(); ++cell) {
    if (!dropped[cell]) {
      kept.push_back(net.cells()[cell]);
    }
  }
  return {net.wiring(), LabelledPermutation(std::move(kept))};
}

Net without_bare(const Net& net, const std::function<bool(Port)>& drops) {
  std::vector<PortPair> wires = net.wiring().wires();
  std::erase_if(wires, [&](const PortPair& wire) {
    return net.is_free(wire.first) && net.is_free(wire.second) && drops(wire.first) &&
           drops(wire.second);
  });
  std::vector<Port> loops = loops_of(net);
  std::erase_if(loops, drops);
  return {wires, net.cells(), loops};
}

Net with_wire_cut(const Net& net, Port port) {
  std::vector<PortPair> wires = net.wiring().wires();
  std::erase_if(wires,
                [&](const PortPair& wire) { return wire.first == port || wire.second == port; });
  wires.emplace_back(port, net.fresh_port());
  wires.emplace_back(net.peer(port), net.fresh_port() + 1);
  return {wires, net.cells(), loops_of(net)};
}

Net with_ends_joined(const Net& net, Port a, Port b) {
  const Port fresh = net.fresh_port();
  return glue(net, chord({a, b}, {fresh, fresh + 1}), Net({{fresh, fresh + 1}}, {}, {}));
}

Net with_parameters(const Net& net,
                    const std::function<Expr(std::size_t, std::size_t, const Expr&)>& change) {
  std::vector<Cell> cells = net.cells();
  for (std::size_t cell = 0; cell < cells.size(); ++cell) {
    for (std::size_t i = 0; i < cells[cell].parameters.size(); ++i) {
      cells[cell].parameters[i] = change(cell, i, cells[cell].parameters[i]);
    }
  }
  return {net.wiring(), LabelledPermutation(std::move(cells))};
}

std::vector<Expr> simpler(const Expr& expr) {
  if (!expr.is_constant()) {
    std::vector<Expr> parts{Expr()};
    parts.insert(parts.end(), expr.operands().begin(), expr.operands().end());
    return parts;
  }
  // Halving the distance each time finds a threshold in logarithmically many rounds.
  constexpr std::size_t max_halvings = 70;
  const Integer& value = expr.value();
  std::vector<Expr> nearer;
  for (Integer gap = value; gap != 0 && nearer.size() < max_halvings; gap = gap / 2) {
    nearer.push_back(Expr::constant(value - gap));
  }
  for (const std::int64_t small : {1, -1, 2}) {
    if (value > 3 || value < -3) {
      nearer.insert(nearer.begin() + 1, Expr::constant(small));
    }
  }
  if (value < 0) {
    nearer.push_back(Expr::constant(0 - value));
  }
  return nearer;
}

std::vector<Expr> distinct_parameters(const Net& net) {
  std::vector<Expr> found;
  for (const Cell& cell : net.cells()) {
    for (const Expr& parameter : cell.parameters) {
      if (std::ranges::find(found, parameter) == found.end()) {
        found.push_back(parameter);
      }
    }
  }
  return found;
}

Net with_parameter_replaced(const Net& net, const Expr& from, const Expr& to) {
  return with_parameters(net, [&](std::size_t, std::size_t, const Expr& parameter) {
    return parameter == from ? to : parameter;
  });
}

}  // namespace joinable::shrinking
