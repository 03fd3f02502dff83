// One net is replaced by a subnet. Arrows out of it are composed with the inclusion, and arrows
// into it stay as they are, which is possible if they miss what was taken away. A parameter is
// lowered in all nets at once, since morphisms preserve it.
#include "properties/shrinking/morphisms.hpp"

#include <map>

#include "joinable/error.hpp"

namespace joinable::shrinking {
namespace {

/// `new_ports` gives the image in the old net of each port that the subnet has gained.
std::optional<Arrows> with_subnet(Arrows arrows, std::size_t node, const Net& subnet,
                                  const std::map<Port, Port>& new_ports = {}) {
  try {
    for (Arrow& arrow : arrows) {
      const Morphism old = arrow.map;
      if (arrow.from == node) {
        arrow.map = Morphism::from_function(subnet, old.target(), [&](Port port) {
          return old(new_ports.contains(port) ? new_ports.at(port) : port);
        });
      } else if (arrow.to == node) {
        arrow.map = Morphism::from_function(old.source(), subnet, std::cref(old));
      }
    }
    return arrows;
  } catch (const Error&) {
    return std::nullopt;
  }
}

void add_subnets(Shrinks<Arrows>& shrinks, const std::shared_ptr<const Arrows>& arrows,
                 std::size_t node, const Net& net) {
  for (std::uint32_t cell = 0; cell < net.cells().size(); ++cell) {
    shrinks.emplace_back([=] { return with_subnet(*arrows, node, without_cells(net, {cell})); });
  }
  for (const Port port : net.carrier()) {
    const Port peer = net.peer(port);
    if (port <= peer && !net.place(port) && !net.place(peer)) {
      shrinks.emplace_back([=] {
        return with_subnet(*arrows, node,
                           without_bare(net, [&](Port end) { return end == port || end == peer; }));
      });
    } else if (port < peer && net.place(port) && net.place(peer)) {
      shrinks.emplace_back([=] {
        return with_subnet(*arrows, node, with_wire_cut(net, port),
                           {{net.fresh_port(), peer}, {net.fresh_port() + 1, port}});
      });
    }
  }
}

Arrows with_value_replaced(Arrows arrows, const Expr& from, const Expr& to) {
  for (Arrow& arrow : arrows) {
    const Morphism old = arrow.map;
    arrow.map =
        Morphism::from_function(with_parameter_replaced(old.source(), from, to),
                                with_parameter_replaced(old.target(), from, to), std::cref(old));
  }
  return arrows;
}

}  // namespace

Shrinks<Arrows> smaller_diagrams(const Arrows& arrows) {
  const auto shared = std::make_shared<const Arrows>(arrows);
  std::map<std::size_t, Net> nets;
  for (const Arrow& arrow : arrows) {
    nets.emplace(arrow.from, arrow.map.source());
    nets.emplace(arrow.to, arrow.map.target());
  }
  Shrinks<Arrows> shrinks;
  for (const auto& [node, net] : nets) {
    add_subnets(shrinks, shared, node, net);
  }
  for (const auto& [node, net] : nets) {
    for (const Expr& from : distinct_parameters(net)) {
      for (const Expr& to : simpler(from)) {
        shrinks.emplace_back([=] { return with_value_replaced(*shared, from, to); });
      }
    }
  }
  return shrinks;
}

Shrinks<Square> smaller_squares(const Square& square) {
  const Arrows sides{
      {0, 1, square.f()}, {0, 2, square.g()}, {1, 3, square.h()}, {2, 3, square.k()}};
  Shrinks<Square> shrinks;
  add_wrapped(shrinks, smaller_diagrams(sides), [](const Arrows& arrows) {
    return Square(arrows[0].map, arrows[1].map, arrows[2].map, arrows[3].map);
  });
  return shrinks;
}

}  // namespace joinable::shrinking
