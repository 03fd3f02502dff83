// The set of nets that an invariant describes, and the patterns that occur in it.
#pragma once

#include <functional>
#include <span>
#include <unordered_map>
#include <vector>

#include "checkers/evidence/invariants.hpp"
#include "joinable/document.hpp"
#include "lib/base/deadline.hpp"

namespace joinable::kernel {

/// Says nothing of a family until `check_wire_invariant` has accepted the invariant. Any number of
/// threads may read it.
class ColouredWires {
 public:
  using Colouring = std::span<const std::uint32_t>;

  /// Throws Rejected unless the colours and wires are well formed.
  ColouredWires(const Document& document, const evidence::WireInvariant& invariant);

  [[nodiscard]] const std::vector<evidence::CellColour>& colours() const { return colours_; }
  [[nodiscard]] std::uint32_t port(std::uint32_t colour, std::uint32_t slot) const {
    return first_ports_[colour] + slot;
  }
  [[nodiscard]] std::uint32_t slot_count(std::uint32_t colour) const {
    return first_ports_[colour + 1] - first_ports_[colour];
  }
  [[nodiscard]] std::uint32_t port_count() const { return first_ports_.back(); }
  [[nodiscard]] std::uint32_t colour_of(std::uint32_t port) const { return owners_[port]; }
  /// Sorted.
  [[nodiscard]] const std::vector<std::uint32_t>& neighbours(std::uint32_t port) const {
    return neighbours_[port];
  }
  [[nodiscard]] bool allows(std::uint32_t a, std::uint32_t b) const;

  /// Where a cell with these parameters may have the colour.
  [[nodiscard]] Expr condition(std::uint32_t colour, std::span<const Expr> parameters) const;
  [[nodiscard]] Expr condition(const Net& net, Colouring colouring) const;

  /// Visits each colouring whose wires between cells are allowed, while `visit` returns true. It
  /// may pass over one whose `condition` cannot hold.
  void for_each_colouring(const Net& pattern, const Deadline& deadline,
                          const std::function<bool(Colouring)>& visit) const;
  /// A condition on the pattern's variables that holds wherever it matches in a net of the set, as
  /// a left side would. It is the constant 0 if the pattern has no colouring.
  [[nodiscard]] Expr occurs(const Net& pattern, const Deadline& deadline) const;

 private:
  [[nodiscard]] std::vector<std::uint32_t> candidates(const Net& pattern, std::uint32_t cell,
                                                      Colouring partial) const;

  std::vector<evidence::CellColour> colours_;
  std::vector<std::uint32_t> first_ports_{0};
  std::vector<std::uint32_t> owners_;
  std::vector<std::vector<std::uint32_t>> neighbours_;
  std::unordered_map<Symbol, std::vector<std::uint32_t>> colours_of_symbol_;
};

}  // namespace joinable::kernel
