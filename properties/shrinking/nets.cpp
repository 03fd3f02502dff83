// Every shrink lowers the first of these that it changes: cells, loops, wires between cells, bare
// wires, parameters. So shrinking ends. Bypassing a cell, which turns a long ring into a short one,
// makes a new wire. Only that and a lower parameter can lead out of a family.
#include "properties/shrinking/nets.hpp"

#include <algorithm>
#include <numeric>

namespace joinable::shrinking {
namespace {

/// Pairs of slots or of cells are tried only among so many.
constexpr std::size_t max_paired = 8;

/// Halves of the cells, then quarters, and so on down to single cells.
Shrinks<Net> with_fewer_cells(const Net& net) {
  Shrinks<Net> shrinks;
  const std::size_t count = net.cells().size();
  for (std::size_t run = (count + 1) / 2; run > 0; run /= 2) {
    for (std::size_t first = 0; first + run <= count; first += run) {
      shrinks.emplace_back([net, first, run] {
        std::vector<std::uint32_t> cells(run);
        std::iota(cells.begin(), cells.end(), first);
        const auto was_bare = [&](Port port) {
          return !net.place(port) && !net.place(net.peer(port));
        };
        return without_bare(without_cells(net, cells), std::not_fn(was_bare));
      });
    }
  }
  return shrinks;
}

void add_bare_drops(Shrinks<Net>& shrinks, const Net& net) {
  for (const Port port : net.carrier()) {
    const Port peer = net.peer(port);
    if (port <= peer && !net.place(port) && !net.place(peer)) {
      shrinks.emplace_back([net, port, peer] {
        return without_bare(net, [&](Port end) { return end == port || end == peer; });
      });
    }
  }
}

void add_wire_cuts(Shrinks<Net>& shrinks, const Net& net) {
  for (const auto& [a, b] : net.wiring().wires()) {
    if (net.place(a) && net.place(b)) {
      shrinks.emplace_back([net, port = a] { return with_wire_cut(net, port); });
    }
  }
}

void add_bypasses(Shrinks<Net>& shrinks, const NetFamily& family, const Net& net) {
  for (std::uint32_t cell = 0; cell < net.cells().size(); ++cell) {
    const std::vector<Port>& ports = net.cells()[cell].ports;
    for (std::size_t j = 1; j < std::min(ports.size(), max_paired); ++j) {
      for (std::size_t i = 0; i < j; ++i) {
        shrinks.emplace_back([&family, net, cell, a = ports[i], b = ports[j]] {
          Net shorter = with_ends_joined(without_cells(net, {cell}), a, b);
          return contains(family, shorter) ? std::optional(shorter) : std::nullopt;
        });
      }
    }
  }
}

/// Equal parameters are lowered together first, because a fault often needs them equal.
void add_lower_parameters(Shrinks<Net>& shrinks, const Net& net) {
  for (const Expr& from : distinct_parameters(net)) {
    for (const Expr& to : simpler(from)) {
      shrinks.emplace_back([net, from, to] { return with_parameter_replaced(net, from, to); });
    }
  }
  for (std::size_t cell = 0; cell < net.cells().size(); ++cell) {
    const std::vector<Expr>& parameters = net.cells()[cell].parameters;
    for (std::size_t position = 0; position < parameters.size(); ++position) {
      for (const Expr& to : simpler(parameters[position])) {
        shrinks.emplace_back([net, cell, position, to] {
          return with_parameters(net, [&](std::size_t c, std::size_t p, const Expr& old) {
            return c == cell && p == position ? to : old;
          });
        });
      }
    }
  }
}

/// Drops cells and pairs off the wires that led to them, starting from the `turn`-th.
std::optional<Net> closed_over(const Net& net, const std::vector<std::uint32_t>& cells,
                               std::size_t turn) {
  const auto is_dropped = [&](Port port) {
    const auto place = net.place(port);
    return place && std::ranges::find(cells, place->cell) != cells.end();
  };
  Net rest = without_bare(without_cells(net, cells), is_dropped);
  std::vector<Port> loose = rest.free_ports();
  std::erase_if(loose, std::not_fn(is_dropped));
  if (loose.size() % 2 != 0 || (turn > 0 && loose.size() < 4)) {
    return std::nullopt;
  }
  for (std::size_t i = 0; i < loose.size(); i += 2) {
    rest = with_ends_joined(rest, loose[(i + turn) % loose.size()],
                            loose[(i + turn + 1) % loose.size()]);
  }
  return rest;
}

Shrinks<Net> with_same_free_ports(const Net& net) {
  Shrinks<Net> shrinks;
  for (std::uint32_t cell = 0; cell < net.cells().size(); ++cell) {
    for (const std::size_t turn : {0, 1}) {
      shrinks.emplace_back([net, cell, turn] { return closed_over(net, {cell}, turn); });
      for (std::uint32_t other = 0; other < std::min<std::size_t>(cell, max_paired); ++other) {
        shrinks.emplace_back([=] { return closed_over(net, {other, cell}, turn); });
      }
    }
  }
  if (!net.loops().empty()) {
    shrinks.emplace_back(
        [net] { return without_bare(net, [&](Port port) { return port == net.loops()[0]; }); });
  }
  add_lower_parameters(shrinks, net);
  return shrinks;
}

}  // namespace

Shrinks<PartialInjection> smaller_injections(const PartialInjection& f) {
  Shrinks<PartialInjection> shrinks;
  add_wrapped(shrinks, without_one(f.graph()),
              [](const std::vector<PortPair>& graph) { return PartialInjection(graph); });
  return shrinks;
}

Shrinks<PartialInjection> tamer_renamings(const PartialInjection& renaming) {
  Shrinks<PartialInjection> shrinks;
  for (const PortPair& moved : renaming.graph()) {
    if (moved.first == moved.second) {
      continue;
    }
    shrinks.emplace_back([renaming, moved] {
      std::vector<PortPair> graph = renaming.graph();
      for (auto& [from, to] : graph) {
        to = from == moved.first ? from : to == moved.first ? moved.second : to;
      }
      return PartialInjection(graph);
    });
  }
  return shrinks;
}

Shrinks<WPermutation> smaller_w_permutations(const WPermutation& sigma) {
  Shrinks<Net> nets;
  add_bare_drops(nets, Net(sigma, LabelledPermutation()));
  Shrinks<WPermutation> shrinks;
  add_wrapped(shrinks, std::move(nets), [](const Net& net) { return net.wiring(); });
  return shrinks;
}

Shrinks<Net> smaller_nets(const NetFamily& family, const Net& net) {
  Shrinks<Net> shrinks = with_fewer_cells(net);
  add_bare_drops(shrinks, net);
  add_wire_cuts(shrinks, net);
  add_bypasses(shrinks, family, net);
  Shrinks<Net> lowered;
  add_lower_parameters(lowered, net);
  add_wrapped(shrinks, std::move(lowered),
              [&family](const Net& lower) { return if_in_range(family, lower, lower); });
  return shrinks;
}

Shrinks<AcNet> smaller_ac_nets(const NetFamily& family, const AcNet& net) {
  const Net uncut(net.axioms(), net.cells());
  const auto with_cuts = [&family, net](const Net& smaller) {
    std::vector<PortPair> cuts = net.cuts().wires();
    std::erase_if(cuts, [&](const PortPair& cut) {
      return !smaller.is_free(cut.first) || !smaller.is_free(cut.second);
    });
    AcNet result(smaller.wiring(), WPermutation(cuts), smaller.cell_permutation());
    return contains(family, ex_collapse(result)) ? std::optional(result) : std::nullopt;
  };
  Shrinks<AcNet> shrinks;
  for (const PortPair& cut : net.cuts().wires()) {
    shrinks.emplace_back([=] { return with_cuts(with_ends_joined(uncut, cut.first, cut.second)); });
  }
  add_wrapped(shrinks, smaller_nets(family, uncut), with_cuts);
  return shrinks;
}

Shrinks<Context> smaller_contexts(const NetFamily& family, const Context& context) {
  const auto old = std::make_shared<const Context>(context);
  Shrinks<Context> shrinks;
  add_wrapped(shrinks, smaller_nets(family, context.net()), [old](const Net& net) {
    Interface interface = old->interface();
    std::erase_if(interface, [&](Port port) { return !net.is_free(port); });
    if (old->is_canonical()) {
      std::ranges::copy_if(net.free_ports(), std::back_inserter(interface),
                           [&](Port port) { return !old->net().is_free(port); });
    }
    return Context(net, std::move(interface));
  });
  return shrinks;
}

Shrinks<Sum> smaller_sums(const Sum& sum) {
  Shrinks<Sum> shrinks = without_one(sum);
  for (std::size_t i = 0; i < sum.size(); ++i) {
    add_wrapped(shrinks, with_same_free_ports(sum[i].net()), [sum, i](const Net& net) {
      Sum smaller = sum;
      smaller[i] = Context(net, sum[i].interface());
      return smaller;
    });
  }
  return shrinks;
}

}  // namespace joinable::shrinking
