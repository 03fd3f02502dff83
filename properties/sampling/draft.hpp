// A net under construction. Cells come with open ports, and two ports are joined only if the wire
// is well typed and closes no forbidden cycle. Whatever is left open becomes a free port, so a
// draft can be finished at any time and is then in its family.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "joinable/net_family.hpp"
#include "properties/sampling/dice.hpp"

namespace joinable::sampling {

inline constexpr std::uint32_t no_cell = UINT32_MAX;

class Draft {
 public:
  /// The family must outlive the draft.
  explicit Draft(const NetFamily& family) : family_(&family) {}

  /// The parameters start as 0.
  std::uint32_t add_cell(Symbol symbol);
  /// The next port of the interface, which is joined like a cell port of the given type.
  Port add_end(const PortType& type);
  /// Does nothing if the family has no loops.
  void ensure_loops(std::size_t count);
  void add_bare_wire() { ++bare_wires_; }

  [[nodiscard]] const std::vector<Cell>& cells() const { return cells_; }
  [[nodiscard]] std::vector<Expr>& parameters(std::uint32_t cell) {
    return cells_[cell].parameters;
  }
  [[nodiscard]] std::size_t loops() const { return loops_; }
  [[nodiscard]] Port port(std::uint32_t cell, std::uint32_t slot) const {
    return cells_[cell].ports[slot];
  }
  /// The cell of an end of the interface is `no_cell`.
  [[nodiscard]] Place place(Port port) const { return ports_[port].place; }
  [[nodiscard]] const PortType& type(Port port) const { return ports_[port].type; }
  /// Nothing for an open port.
  [[nodiscard]] std::optional<Port> peer(Port port) const { return ports_[port].peer; }
  [[nodiscard]] std::vector<Port> open_ports() const;

  /// Joins two ports if both are open and the family allows it, and says whether it did.
  bool join(Port a, Port b);
  /// Joins about `percent` of the open ports at random.
  void wire(Dice& dice, unsigned percent);

  /// The interface is the ends, then a new port for each open cell port, then the bare wires.
  /// Every end must have been joined.
  [[nodiscard]] Context finish() const;

 private:
  struct Entry {
    Place place;
    PortType type;
    std::optional<Port> peer;
  };
  [[nodiscard]] bool reaches(std::uint32_t from, std::uint32_t to) const;

  const NetFamily* family_;
  std::vector<Cell> cells_;
  std::vector<Entry> ports_;
  Interface ends_;
  std::size_t loops_ = 0;
  std::size_t bare_wires_ = 0;
};

}  // namespace joinable::sampling
