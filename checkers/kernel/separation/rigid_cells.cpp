// Rigid cells. Suppose that no step has touched them yet: then the wires among them and the free
// ports are still there. If no usable left side fits over any of them given those wires, the next
// step does not touch them either. A common reduct holds the rigid parts of both nets.
#include <algorithm>

#include "checkers/kernel/separation/side.hpp"

namespace joinable::kernel {
namespace {

/// What is sure about a net: the reducts of a side, or the host of a left side if `side` is null.
struct Outline {
  const Context& net;
  const Side* side;
  NumberSet rigid;

  /// The far end of the wire at `port`, if it is sure to stay there.
  [[nodiscard]] std::optional<Port> sure_peer(Port port) const {
    const Port far = net.net().peer(port);
    const auto place = net.net().place(far);
    const bool sure = side == nullptr ? place.has_value() : !place || rigid.contains(place->cell);
    return sure ? std::optional(far) : std::nullopt;
  }
};

/// Lays two outlines over each other, to see whether one net can fit both.
class Overlay {
 public:
  Overlay(const Outline& a, const Outline& b, const EndNumbering& numbering)
      : a_(a), b_(b), numbering_(numbering) {}

  bool fits_at_cells(std::uint32_t a, std::uint32_t b) { return identify(a, b) && spread(); }

  bool fits_at_interface() {
    for (std::size_t i = 0; i < a_.net.interface().size(); ++i) {
      pending_.emplace_back(a_.net.interface()[i], b_.net.interface()[i]);
    }
    return spread();
  }

 private:
  bool identify(std::uint32_t a, std::uint32_t b) {
    if (images_.contains(a)) {
      return images_[a] == b;
    }
    const Cell& x = a_.net.net().cells()[a];
    const Cell& y = b_.net.net().cells()[b];
    if (x.symbol != y.symbol || !taken_.insert(b).second) {
      return false;
    }
    for (std::size_t i = 0; i < x.parameters.size(); ++i) {
      if (x.parameters[i].is_constant() && y.parameters[i].is_constant() &&
          x.parameters[i].value() != y.parameters[i].value()) {
        return false;
      }
    }
    images_[a] = b;
    for (std::size_t slot = 0; slot < x.ports.size(); ++slot) {
      pending_.emplace_back(x.ports[slot], y.ports[slot]);
    }
    return true;
  }

  [[nodiscard]] bool allows(const Outline& other, const Context& net, Port near, Port far) const {
    return other.side == nullptr ||
           other.side->neighbours(numbering_.end(net, near)).contains(numbering_.end(net, far));
  }

  bool spread() {
    while (!pending_.empty()) {
      const auto [a, b] = pending_.back();
      pending_.pop_back();
      const auto far_a = a_.sure_peer(a);
      const auto far_b = b_.sure_peer(b);
      if ((far_a && !allows(b_, a_.net, a, *far_a)) || (far_b && !allows(a_, b_.net, b, *far_b))) {
        return false;
      }
      if (far_a && far_b) {
        if (numbering_.end(a_.net, *far_a) != numbering_.end(b_.net, *far_b)) {
          return false;
        }
        const auto place = a_.net.net().place(*far_a);
        if (place && !identify(place->cell, b_.net.net().place(*far_b)->cell)) {
          return false;
        }
      }
    }
    return true;
  }

  const Outline& a_;
  const Outline& b_;
  const EndNumbering& numbering_;
  std::map<std::uint32_t, std::uint32_t> images_;
  NumberSet taken_;
  std::vector<PortPair> pending_;
};

/// Requires that `cell` of `b` can be no cell of the net of `a`.
void require_no_counterpart(const Outline& a, const Outline& b, std::uint32_t cell,
                            const Deadline& deadline, const char* message) {
  const std::vector<Cell>& cells = a.net.net().cells();
  for (std::uint32_t other = 0; other < cells.size(); ++other) {
    if (cells[other].symbol == b.net.net().cells()[cell].symbol) {
      deadline.enforce();
      require(!Overlay(a, b, b.side->numbering()).fits_at_cells(other, cell), message);
    }
  }
}

Outline checked_outline(const Side& side, const Numbers& rigid, const Deadline& deadline) {
  Outline outline{side.net(), &side, {rigid.begin(), rigid.end()}};
  for (const std::uint32_t cell : rigid) {
    require(cell < side.net().net().cells().size(), "there is no such cell");
  }
  for (const Move& move : side.moves()) {
    require(!has_bare_wire(*move.left), "a usable rule can rewrite any wire");
    for (const std::uint32_t cell : outline.rigid) {
      require_no_counterpart({*move.left, nullptr, {}}, outline, cell, deadline,
                             "a usable rule may touch a rigid cell");
    }
  }
  return outline;
}

}  // namespace

void check_invariant(const TwoSides& sides, const evidence::RigidCells& rigid) {
  const Outline first = checked_outline(sides.first, rigid.first, sides.deadline);
  const Outline second = checked_outline(sides.second, rigid.second, sides.deadline);
  if (!rigid.anchor) {
    require(!Overlay(first, second, sides.first.numbering()).fits_at_interface(),
            "the rigid cells agree as seen from the free ports");
    return;
  }
  // If the other side never makes a cell of the anchor's symbol, the anchor has to be one of the
  // cells that it starts with, which no step has touched.
  const Outline& own = rigid.anchor_in_second ? second : first;
  const Outline& other = rigid.anchor_in_second ? first : second;
  require(own.rigid.contains(*rigid.anchor), "the anchor is not rigid");
  const Symbol symbol = own.net.net().cells()[*rigid.anchor].symbol;
  for (const Move& move : other.side->moves()) {
    require(std::ranges::count(move.right->net().cells(), symbol, &Cell::symbol) == 0,
            "the other net can make a cell like the anchor");
  }
  require_no_counterpart(other, own, *rigid.anchor, sides.deadline,
                         "the anchor has a counterpart in the other net");
}

}  // namespace joinable::kernel
