// Gluing and cutting (4.1); interfaces and contexts (4.3).
#include <array>

#include "joinable/error.hpp"
#include "joinable/net.hpp"

namespace joinable {
namespace {

void require_free(const Net& net, std::span<const Port> ports) {
  for (const Port port : ports) {
    if (!net.is_free(port)) {
      throw Error("port " + std::to_string(port) + " is not free");
    }
  }
}

}  // namespace

Net glue(const Net& a, const PartialInjection& f, const Net& b) {
  require_free(a, f.domain());
  require_free(b, f.codomain());
  return {ex_compose(a.wiring(), f, b.wiring()), a.cell_permutation() + b.cell_permutation()};
}

Net operator+(const Net& a, const Net& b) { return glue(a, PartialInjection(), b); }

Cutting cut(const Net& net, std::span<const std::uint32_t> cells) {
  constexpr std::size_t outside = 0;
  constexpr std::size_t inside = 1;
  std::vector<std::size_t> side_of_cell(net.cells().size(), outside);
  for (const std::uint32_t cell : cells) {
    if (cell >= side_of_cell.size()) {
      throw Error("the net has no cell " + std::to_string(cell));
    }
    side_of_cell[cell] = inside;
  }
  const auto side_of = [&](Port port) {
    const std::optional<Place> place = net.place(port);
    return place ? side_of_cell[place->cell] : outside;
  };

  std::array<std::vector<PortPair>, 2> wires;
  std::vector<PortPair> seam;
  Port fresh = net.fresh_port();
  for (const auto& [a, b] : net.wiring().wires()) {
    if (side_of(a) == side_of(b)) {
      wires[side_of(a)].emplace_back(a, b);
      continue;
    }
    wires[side_of(a)].emplace_back(a, fresh + side_of(a));
    wires[side_of(b)].emplace_back(b, fresh + side_of(b));
    seam.emplace_back(fresh + inside, fresh + outside);
    fresh += 2;
  }
  std::array<std::vector<Cell>, 2> parts;
  for (std::size_t cell = 0; cell < side_of_cell.size(); ++cell) {
    parts[side_of_cell[cell]].push_back(net.cells()[cell]);
  }
  return {Net(wires[inside], std::move(parts[inside])), PartialInjection(seam),
          Net(wires[outside], std::move(parts[outside]), {net.loops().begin(), net.loops().end()})};
}

PartialInjection chord(const Interface& from, const Interface& to) {
  if (from.size() != to.size()) {
    throw Error("a chord needs two interfaces of the same size");
  }
  std::vector<PortPair> pairs;
  pairs.reserve(from.size());
  for (std::size_t i = 0; i < from.size(); ++i) {
    pairs.emplace_back(from[i], to[i]);
  }
  return PartialInjection(pairs);
}

Context::Context(Net net, Interface interface)
    : net_(std::move(net)), interface_(std::move(interface)) {
  require_free(net_, interface_);
  const detail::PortIndex distinct(interface_, "stands twice in an interface");
}

Context shift(const Context& context, Port offset) {
  Interface interface = context.interface();
  for (Port& port : interface) {
    port += offset;
  }
  return {shift(context.net(), offset), std::move(interface)};
}

Net glue(const Context& a, const Context& b) {
  return glue(a.net(), chord(a.interface(), b.interface()), b.net());
}

}  // namespace joinable
