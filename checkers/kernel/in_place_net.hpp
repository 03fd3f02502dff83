// The kernel's net for long derivations. A step takes time in the size of its rule alone, and can
// be undone. The tests hold it against gluing, which defines a step.
#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "checkers/kernel/kernel.hpp"
#include "lib/rewriting/binding.hpp"

namespace joinable::kernel {

/// Cells are numbered as they are made. The ports are those of the interface, then those of each
/// cell. No number is used twice.
class InPlaceNet {
 public:
  using Id = std::uint32_t;
  static constexpr Id none = UINT32_MAX;

  /// The context must be canonical.
  explicit InPlaceNet(const Context& context);
  /// The living cells, in their order.
  [[nodiscard]] Context to_context() const;

  [[nodiscard]] Id cells_made() const { return static_cast<Id>(cells_.size()); }
  [[nodiscard]] Id ports_made() const { return static_cast<Id>(ports_.size()); }
  [[nodiscard]] bool is_alive(Id cell) const { return cells_[cell].is_alive; }
  [[nodiscard]] Symbol symbol(Id cell) const { return cells_[cell].symbol; }
  [[nodiscard]] const std::vector<Expr>& parameters(Id cell) const {
    return cells_[cell].parameters;
  }
  [[nodiscard]] Id port(Id cell, Id slot) const { return cells_[cell].first_port + slot; }
  [[nodiscard]] Id peer(Id port) const { return ports_[port].peer; }
  /// `none` for a free port, which has no slot.
  [[nodiscard]] Id cell_of(Id port) const { return ports_[port].cell; }
  [[nodiscard]] Id slot_of(Id port) const { return port - cells_[cell_of(port)].first_port; }

  /// Whether the left side, which has no bare wire, lies on these living cells.
  [[nodiscard]] bool has_match(const Rule& rule, std::span<const Id> cells) const;
  [[nodiscard]] Binding bind(const Rule& rule, std::size_t branch, std::span<const Id> cells) const;
  /// Replaces such a match by one summand of a right side.
  void replace(const Rule& rule, std::span<const Id> cells, const Context& right,
               std::span<const Expr> values);

  struct Moment {
    std::size_t cells = 0;
    std::size_t ports = 0;
    std::size_t rewired = 0;
    std::size_t removed = 0;
    std::size_t loops = 0;
  };
  [[nodiscard]] Moment now() const {
    return {cells_.size(), ports_.size(), rewired_.size(), removed_.size(), loops_};
  }
  void undo_since(const Moment& moment);

 private:
  struct CellEntry {
    Symbol symbol;
    std::vector<Expr> parameters;
    Id first_port;
    bool is_alive = true;
  };
  struct PortEntry {
    Id peer = none;
    Id cell = none;
  };
  /// Adds the cells of `net`, and notes our port for each of theirs by its place in the carrier.
  void add_cells(const Net& net, std::vector<Id>& ends);
  void connect(Id a, Id b);

  Id free_count_;
  std::size_t loops_;
  std::vector<CellEntry> cells_;
  std::vector<PortEntry> ports_;
  /// For undoing: each port that got a new peer with its old one, and each cell that died.
  std::vector<std::pair<Id, Id>> rewired_;
  std::vector<Id> removed_;
};

}  // namespace joinable::kernel
