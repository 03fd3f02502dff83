// The pushout of a span is the disjoint sum of its two targets with the images of each port
// identified, closed under wires and cells. Every commuting square makes those identifications, so
// if they bring two unlike cell ports together, or a cell port onto a loop, there is no such
// square.
#include "joinable/pushout.hpp"

#include <algorithm>
#include <array>

#include "joinable/error.hpp"
#include "lib/base/partition.hpp"
#include "lib/morphisms/wording.hpp"
#include "lib/pushouts/mediation.hpp"

namespace joinable {
namespace {

/// The ports of two nets, numbered through both carriers, and the classes that they fall into.
class SpanQuotient {
 public:
  SpanQuotient(const Net& first, const Net& second)
      : nets_{first, second},
        offset_(static_cast<std::uint32_t>(first.carrier().size())),
        classes_(offset_ + second.carrier().size()),
        cell_ports_(offset_ + second.carrier().size()) {
    for (std::uint32_t member = 0; member < cell_ports_.size(); ++member) {
      if (net_of(member).place(name(member))) {
        cell_ports_[member] = member;
      }
    }
  }

  [[nodiscard]] std::uint32_t member(std::size_t side, Port port) const {
    return *nets_[side].wiring().position(port) + (side == 0 ? 0 : offset_);
  }
  /// The port of the pushout, counted from 1.
  Port image(std::size_t side, Port port) { return Port{classes_.find(member(side, port))} + 1; }

  std::optional<NoPushout> identify(std::uint32_t first, std::uint32_t second) {
    for (pending_.assign(1, {first, second}); !pending_.empty();) {
      const auto [a, b] = pending_.back();
      pending_.pop_back();
      const auto in_a = cell_ports_[classes_.find(a)];
      const auto in_b = cell_ports_[classes_.find(b)];
      if (!classes_.merge(a, b)) {
        continue;
      }
      cell_ports_[classes_.find(a)] = in_a ? in_a : in_b;
      pending_.emplace_back(peer(a), peer(b));
      if (in_a && in_b && !follow_cells(*in_a, *in_b)) {
        return NoPushout{"the span identifies " + describe(*in_a) + " with " + describe(*in_b)};
      }
    }
    return std::nullopt;
  }

  std::variant<Net, NoPushout> net() {
    std::vector<PortPair> wires;
    std::vector<Port> loops;
    std::vector<Cell> cells;
    for (std::uint32_t root = 0; root < cell_ports_.size(); ++root) {
      if (classes_.find(root) != root) {
        continue;
      }
      const std::uint32_t other = classes_.find(peer(root));
      const auto in_cell = cell_ports_[root];
      if (other == root && in_cell) {
        return NoPushout{"the span makes a loop of " + describe(*in_cell)};
      }
      if (other == root) {
        loops.push_back(Port{root} + 1);
      } else if (root < other) {
        wires.emplace_back(Port{root} + 1, Port{other} + 1);
      }
      if (in_cell && slot(*in_cell) == 0) {
        for (Port& port : cells.emplace_back(cell(*in_cell)).ports) {
          port = image(side_of(*in_cell), port);
        }
      }
    }
    return Net(wires, std::move(cells), loops);
  }

 private:
  [[nodiscard]] std::size_t side_of(std::uint32_t m) const { return m < offset_ ? 0 : 1; }
  [[nodiscard]] const Net& net_of(std::uint32_t m) const { return nets_[side_of(m)]; }
  [[nodiscard]] Port name(std::uint32_t m) const {
    return net_of(m).carrier()[m < offset_ ? m : m - offset_];
  }
  [[nodiscard]] std::uint32_t peer(std::uint32_t m) const {
    return member(side_of(m), net_of(m).peer(name(m)));
  }
  [[nodiscard]] std::uint32_t slot(std::uint32_t m) const { return net_of(m).place(name(m))->slot; }
  [[nodiscard]] const Cell& cell(std::uint32_t m) const {
    return net_of(m).cells()[net_of(m).place(name(m))->cell];
  }

  /// Queues the next ports round two cells, unless the ports are unlike.
  bool follow_cells(std::uint32_t a, std::uint32_t b) {
    if (slot(a) != slot(b) || cell(a).symbol != cell(b).symbol ||
        cell(a).parameters != cell(b).parameters) {
      return false;
    }
    pending_.emplace_back(member(side_of(a), net_of(a).cell_permutation()(name(a))),
                          member(side_of(b), net_of(b).cell_permutation()(name(b))));
    return true;
  }

  [[nodiscard]] std::string describe(std::uint32_t m) const {
    return "port " + std::to_string(name(m)) + " of its " + (m < offset_ ? "first" : "second") +
           " target (" + describe_slot(cell(m), slot(m)) + ")";
  }

  std::array<Net, 2> nets_;
  std::uint32_t offset_;
  Partition classes_;
  /// For each root, a member of its class that is in a cell.
  std::vector<std::optional<std::uint32_t>> cell_ports_;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> pending_;
};

}  // namespace

Square::Square(Morphism f, Morphism g, Morphism h, Morphism k)
    : f_(std::move(f)), g_(std::move(g)), h_(std::move(h)), k_(std::move(k)) {
  if (!identical(f_.source(), g_.source()) || !identical(f_.target(), h_.source()) ||
      !identical(g_.target(), k_.source()) || !identical(h_.target(), k_.target())) {
    throw Error("a square needs morphisms f: R -> S, g: R -> S', h: S -> T and k: S' -> T");
  }
}

bool commutes(const Square& square) {
  return std::ranges::all_of(square.f().source().carrier(), [&](Port port) {
    return square.h()(square.f()(port)) == square.k()(square.g()(port));
  });
}

std::variant<Square, NoPushout> pushout(const Morphism& f, const Morphism& g) {
  if (!identical(f.source(), g.source())) {
    throw Error("the two morphisms of a span must have one source");
  }
  SpanQuotient quotient(f.target(), g.target());
  for (const Port port : f.source().carrier()) {
    if (auto none = quotient.identify(quotient.member(0, f(port)), quotient.member(1, g(port)))) {
      return std::move(*none);
    }
  }
  const auto corner = quotient.net();
  if (const auto* none = std::get_if<NoPushout>(&corner)) {
    return *none;
  }
  const auto into_corner = [&](std::size_t side, const Net& net) {
    return Morphism::from_function(net, std::get<Net>(corner),
                                   [&](Port port) { return quotient.image(side, port); });
  };
  return Square(f, g, into_corner(0, f.target()), into_corner(1, g.target()));
}

bool is_pushout(const Square& square) {
  return commutes(square) &&
         is_isomorphism(
             mediating_morphism(std::get<Square>(pushout(square.f(), square.g())), square).value());
}

std::vector<PortPair> mediating_pairs(const Square& square, const Square& other) {
  std::vector<PortPair> given;
  for (const Port port : square.h().source().carrier()) {
    given.emplace_back(square.h()(port), other.h()(port));
  }
  for (const Port port : square.k().source().carrier()) {
    given.emplace_back(square.k()(port), other.k()(port));
  }
  return given;
}

std::optional<Morphism> mediating_morphism(const Square& square, const Square& other) {
  if (square.f() != other.f() || square.g() != other.g()) {
    throw Error("a mediating morphism needs two squares on one span");
  }
  return find_morphism(square.corner(), other.corner(), MorphismKind::any,
                       mediating_pairs(square, other));
}

std::optional<Square> pushout_complement(const Morphism& f, const Morphism& h) {
  const Morphism through = compose(h, f);
  const Net& whole = h.target();
  // What S brings and R does not is dropped: first wires and loops, by their ports, then cells.
  std::vector<bool> dropped(whole.carrier().size());
  std::vector<bool> dropped_cells(whole.cells().size());
  for (const Morphism* side : {&h, &through}) {
    for (const Port image : side->images()) {
      dropped[*whole.wiring().position(image)] = side == &h;
    }
    for (const Cell& cell : side->source().cells()) {
      dropped_cells[whole.place((*side)(cell.ports.front()))->cell] = side == &h;
    }
  }
  const auto stays = [&](Port port) { return !dropped[*whole.wiring().position(port)]; };
  std::vector<Cell> cells;
  for (std::size_t i = 0; i < whole.cells().size(); ++i) {
    if (!dropped_cells[i] &&
        !std::ranges::all_of(cells.emplace_back(whole.cells()[i]).ports, stays)) {
      return std::nullopt;
    }
  }
  std::vector<PortPair> wires = whole.wiring().wires();
  std::erase_if(wires, [&](const PortPair& wire) { return !stays(wire.first); });
  std::vector<Port> loops;
  std::ranges::copy_if(whole.loops(), std::back_inserter(loops), stays);

  const Net rest(wires, std::move(cells), loops);
  Square square(f, Morphism::from_function(f.source(), rest, std::cref(through)), h,
                Morphism::from_function(rest, whole, std::identity()));
  return is_pushout(square) ? std::optional(std::move(square)) : std::nullopt;
}

}  // namespace joinable
