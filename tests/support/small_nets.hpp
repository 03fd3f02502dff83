// Seeded random nets over a few symbols, so few that morphisms between them are common.
#pragma once

#include <algorithm>
#include <numeric>
#include <random>
#include <vector>

#include "joinable/morphism.hpp"

namespace joinable::testing_support {

class SmallNets {
 public:
  explicit SmallNets(unsigned seed) : random_(seed) {}

  std::size_t below(std::size_t bound) { return random_() % bound; }
  template <class Items>
  auto one_of(const Items& items) {
    return items[below(items.size())];
  }
  template <class Item>
  std::vector<Item> shuffled(std::vector<Item> items) {
    for (std::size_t i = items.size(); i > 1; --i) {
      std::swap(items[i - 1], items[below(i)]);
    }
    return items;
  }

  /// Up to `most_cells` cells, with free ports, wires between those, and now and then a loop.
  Net net(std::size_t most_cells) {
    std::vector<Cell> cells(below(most_cells + 1));
    std::vector<Port> ports;
    for (Cell& cell : cells) {
      cell.symbol = one_of(std::vector{Symbol("E", 0), Symbol("N", 1), Symbol("N", 1),
                                       Symbol("G", 2), Symbol("L", 1, 1)});
      cell.parameters.assign(cell.symbol.parameter_count(),
                             Expr::constant(static_cast<std::int64_t>(below(2))));
      for (std::uint32_t slot = 0; slot <= cell.symbol.arity(); ++slot) {
        cell.ports.push_back(ports.emplace_back(ports.size() + 1));
      }
    }
    for (std::size_t free = below(5); free > 0 || ports.size() % 2 == 1; free -= free > 0 ? 1 : 0) {
      ports.push_back(ports.size() + 1);
    }
    ports = shuffled(ports);
    std::vector<PortPair> wires;
    for (std::size_t i = 0; i < ports.size(); i += 2) {
      wires.emplace_back(ports[i], ports[i + 1]);
    }
    std::vector<Port> loops;
    while (below(5) == 0) {
      loops.push_back(ports.size() + loops.size() + 1);
    }
    return {wires, std::move(cells), loops};
  }

  /// An isomorphic net with its ports, wires and cells in another order.
  Net scrambled(const Net& net) {
    const std::vector<Port> names = shuffled<Port>({net.carrier().begin(), net.carrier().end()});
    std::vector<PortPair> pairs;
    for (const Port port : net.carrier()) {
      pairs.emplace_back(port, names[pairs.size()]);
    }
    const Net renamed = rename(net, PartialInjection(pairs));
    return {shuffled(renamed.wiring().wires()),
            shuffled(renamed.cells()),
            {renamed.loops().begin(), renamed.loops().end()}};
  }

  /// The net with the ends of two wires exchanged.
  Net rewired(const Net& net) {
    std::vector<PortPair> wires = net.wiring().wires();
    if (!wires.empty()) {
      const std::size_t first = below(wires.size());
      std::swap(wires[first].second, wires[below(wires.size())].second);
    }
    return {wires, net.cells(), {net.loops().begin(), net.loops().end()}};
  }

  /// The inclusion of `net` into its gluing with a random net.
  Morphism into_gluing(const Net& net, std::size_t most_cells) {
    const Net other = shift(this->net(most_cells), net.fresh_port());
    const std::vector<Port> from = shuffled(net.free_ports());
    const std::vector<Port> to = shuffled(other.free_ports());
    std::vector<PortPair> seam;
    for (std::size_t i = 0; i < std::min(from.size(), to.size()) && below(6) != 0; ++i) {
      seam.emplace_back(from[i], to[i]);
    }
    return inclusion(net, PartialInjection(seam), other);
  }

  /// One of the first morphisms between two nets.
  std::optional<Morphism> morphism(const Net& source, const Net& target,
                                   MorphismKind kind = MorphismKind::any) {
    std::vector<Morphism> found;
    const auto take = [&](const Morphism& f) {
      found.push_back(f);
      return found.size() < 40;
    };
    for_each_morphism(source, target, take, kind);
    return found.empty() ? std::nullopt : std::optional(one_of(found));
  }

  /// A morphism from `net` into a net that is large enough to have one.
  Morphism morphism_from(const Net& net) {
    return morphism(net, into_gluing(net, 2).target()).value();
  }

 private:
  std::mt19937 random_;
};

}  // namespace joinable::testing_support
