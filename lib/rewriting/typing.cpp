// The nets that count: port types, and directed cycles.
#include "lib/rewriting/typing.hpp"

#include <algorithm>

namespace joinable {
namespace {

const PortType& type_at(const Signature& signature, const Net& net, Place place) {
  const Symbol symbol = net.cells()[place.cell].symbol;
  const auto found = signature.find(symbol);
  if (found == signature.end() || found->second.size() != symbol.arity() + 1) {
    throw Error("the symbol " + symbol.name() + " is not declared");
  }
  return found->second[place.slot];
}

PortType opposite(PortType type) {
  type.direction = type.direction == Direction::in ? Direction::out : Direction::in;
  return type;
}

std::optional<TypeFault> find_inner_fault(const Signature& signature, const Net& net,
                                          std::size_t side) {
  for (const Cell& cell : net.cells()) {
    if (!signature.contains(cell.symbol)) {
      return TypeFault{"the symbol " + cell.symbol.name() + " is not declared", side,
                       cell.ports[0]};
    }
  }
  for (const auto& [a, b] : net.wiring().wires()) {
    if (!net.place(a) || !net.place(b)) {
      continue;
    }
    const Place x = *net.place(a);
    const Place y = *net.place(b);
    if (const auto fault = wire_fault(type_at(signature, net, x), net.cells()[x.cell].symbol,
                                      type_at(signature, net, y), net.cells()[y.cell].symbol)) {
      return TypeFault{"this wire " + *fault, side, a};
    }
  }
  return std::nullopt;
}

/// Gives each position of the interface the type of the cell port that it is wired to, in whichever
/// side, and carries types over wires between free ports. With `guesses`, a position that this
/// leaves open is taken for an input, which shows whether those have any consistent directions.
std::optional<TypeFault> infer_interface(const Signature& signature, std::span<const Context> sides,
                                         std::vector<std::optional<PortType>>& types,
                                         bool guesses) {
  struct Demand {
    std::size_t position;
    PortType type;
    std::size_t side;
  };
  std::vector<Demand> demands;
  std::vector<detail::PortIndex> positions;
  for (std::size_t side = 0; side < sides.size(); ++side) {
    const Net& net = sides[side].net();
    const Interface& interface = sides[side].interface();
    if (interface.size() != types.size()) {
      throw Error("sides that are typed together have interfaces of one size");
    }
    positions.emplace_back(interface, "");
    for (std::size_t i = 0; i < types.size(); ++i) {
      if (const std::optional<Place> place = net.place(net.peer(interface[i]))) {
        demands.push_back({i, type_at(signature, net, *place), side});
      }
    }
  }
  std::size_t open = 0;
  const auto guess = [&] {
    while (open < types.size() && types[open]) {
      ++open;
    }
    if (open < types.size()) {
      demands.push_back({open, {}, 0});
    }
    return open < types.size();
  };
  for (std::size_t next = 0; next < demands.size() || (guesses && guess()); ++next) {
    const Demand demand = demands[next];
    std::optional<PortType>& known = types[demand.position];
    if (known && *known != demand.type) {
      return TypeFault{"this free port is `" + to_string(*known) + "` in one place and `" +
                           to_string(demand.type) + "` in another",
                       demand.side, sides[demand.side].interface()[demand.position]};
    }
    for (std::size_t side = 0; !known && side < sides.size(); ++side) {
      const Port port = sides[side].interface()[demand.position];
      const std::uint32_t other = positions[side].find(sides[side].net().peer(port));
      if (other != detail::PortIndex::absent) {
        demands.push_back({other, opposite(demand.type), side});
      }
    }
    known = demand.type;
  }
  return std::nullopt;
}

/// The ports at which the wires from the outputs of a cell arrive.
std::vector<Port> downstream(const Signature& signature, const Net& net, std::uint32_t cell) {
  std::vector<Port> arrivals;
  const std::vector<Port>& ports = net.cells()[cell].ports;
  for (std::uint32_t slot = 0; slot < ports.size(); ++slot) {
    if (type_at(signature, net, {cell, slot}).direction == Direction::out) {
      arrivals.push_back(net.peer(ports[slot]));
    }
  }
  return arrivals;
}

bool has_no_cycle(const System& system, const Net& net) {
  return (system.ignore_loops || net.loops().empty()) && is_acyclic(system.signature, net);
}

}  // namespace

std::vector<bool> reached_from(const Signature& signature, const Context& side,
                               std::size_t position) {
  const Net& net = side.net();
  const detail::PortIndex positions(side.interface(), "");
  std::vector<bool> reached(side.interface().size());
  std::vector<bool> seen(net.cells().size());
  std::vector<Port> arrivals{net.peer(side.interface()[position])};
  while (!arrivals.empty()) {
    const Port port = arrivals.back();
    arrivals.pop_back();
    if (const std::optional<Place> place = net.place(port); !place) {
      reached[positions.find(port)] = true;
    } else if (!seen[place->cell]) {
      seen[place->cell] = true;
      std::ranges::copy(downstream(signature, net, place->cell), std::back_inserter(arrivals));
    }
  }
  return reached;
}

std::optional<std::string> wire_fault(const PortType& x, Symbol x_of, const PortType& y,
                                      Symbol y_of) {
  if (x.direction != y.direction && x.sort == y.sort) {
    return std::nullopt;
  }
  const char* kind = x.direction != y.direction     ? "different sorts"
                     : x.direction == Direction::in ? "two inputs"
                                                    : "two outputs";
  return std::string("joins ") + kind + ": `" + to_string(x) + "` of " + x_of.name() + " and `" +
         to_string(y) + "` of " + y_of.name();
}

std::string to_string(const PortType& type) {
  return (type.direction == Direction::in ? "in" : "out") +
         (type.sort.empty() ? "" : " " + type.sort);
}

std::optional<TypeFault> find_type_fault(const Signature& signature,
                                         std::span<const Context> sides) {
  for (std::size_t side = 0; side < sides.size(); ++side) {
    if (std::optional<TypeFault> fault = find_inner_fault(signature, sides[side].net(), side)) {
      return fault;
    }
  }
  std::vector<std::optional<PortType>> types(sides.empty() ? 0 : sides[0].interface().size());
  return infer_interface(signature, sides, types, true);
}

bool is_acyclic(const Signature& signature, const Net& net) {
  const auto cell_count = static_cast<std::uint32_t>(net.cells().size());
  const auto for_each_successor = [&](std::uint32_t cell, const auto& visit) {
    for (const Port port : downstream(signature, net, cell)) {
      if (const std::optional<Place> place = net.place(port)) {
        visit(place->cell);
      }
    }
  };
  std::vector<std::uint32_t> waiting(cell_count);
  for (std::uint32_t cell = 0; cell < cell_count; ++cell) {
    for_each_successor(cell, [&](std::uint32_t next) { ++waiting[next]; });
  }
  std::vector<std::uint32_t> order;
  for (std::uint32_t cell = 0; cell < cell_count; ++cell) {
    if (waiting[cell] == 0) {
      order.push_back(cell);
    }
  }
  for (std::size_t done = 0; done < order.size(); ++done) {
    for_each_successor(order[done], [&](std::uint32_t next) {
      if (--waiting[next] == 0) {
        order.push_back(next);
      }
    });
  }
  return order.size() == cell_count;
}

bool counts(const System& system, const Net& net) {
  if (in_range(system, net).is_false()) {
    return false;
  }
  if (system.signature.empty() && !system.assume_acyclic) {
    return true;
  }
  return !find_inner_fault(system.signature, net, 0) &&
         (!system.assume_acyclic || has_no_cycle(system, net));
}

bool keeps_acyclic(const System& system, const Rule& rule) {
  Sum sides{rule.left()};
  for (const Branch& branch : rule.branches()) {
    sides.insert(sides.end(), branch.right.begin(), branch.right.end());
  }
  std::vector<std::optional<PortType>> types(rule.left().interface().size());
  const auto rights = std::span<const Context>(sides).subspan(1);
  if (infer_interface(system.signature, sides, types, false) ||
      !std::ranges::all_of(
          rights, [&](const Context& right) { return has_no_cycle(system, right.net()); })) {
    return false;
  }
  for (std::size_t input = 0; input < types.size(); ++input) {
    // A port that meets no cell in any side could point either way.
    if (types[input] && types[input]->direction == Direction::out) {
      continue;
    }
    const std::vector<bool> before = reached_from(system.signature, rule.left(), input);
    for (const Context& right : rights) {
      if (!std::ranges::equal(reached_from(system.signature, right, input), before,
                              [](bool now, bool then) { return then || !now; })) {
        return false;
      }
    }
  }
  return true;
}

bool stays_acyclic(const System& system) {
  return system.assume_acyclic && std::ranges::all_of(system.rules, [&](const Rule& rule) {
           return keeps_acyclic(system, rule);
         });
}

}  // namespace joinable
