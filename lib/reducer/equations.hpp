// Between nets and lists of equations, in linear time both ways.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "lib/graph/graph.hpp"
#include "lib/reducer/pair_rule.hpp"

namespace joinable::reducer {

struct Equations {
  Body body;
  /// For each wire of the body, the port of the graph at one of its ends.
  std::vector<Index> wire_ports;
};

/// Cuts a net into trees. Its free port i becomes the field `fields[i]`, or i if `fields` is empty.
Equations to_equations(const Graph& net, std::optional<Symbol> immediate,
                       std::span<const Index> fields = {});

/// The net with `free_count` free ports that the equations describe. Field i is the free port
/// `ports[i]`, or i if `ports` is empty.
Graph from_equations(const Body& body, std::optional<Symbol> immediate, Index free_count,
                     std::span<const Index> ports = {});

}  // namespace joinable::reducer
