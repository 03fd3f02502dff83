// A pass over the ports of cells that stays fast when a net does not fit the cache.
#pragma once

#include <array>
#include <span>

#include "joinable/permutations.hpp"

namespace joinable {

/// Calls `visit(place, position)` for each port of each cell in turn, with its position in the
/// domain of `wires`, or `detail::PortIndex::absent`. Positions are looked up a batch ahead, in a
/// loop that does nothing else, so that the processor waits for many of them at once.
template <class Visit>
void for_each_cell_port(const WPermutation& wires, std::span<const Cell> cells, Visit visit) {
  struct Found {
    Place place;
    std::uint32_t position;
  };
  std::array<Found, 256> batch;  // NOLINT(*-member-init): written before it is read
  std::size_t size = 0;
  const auto flush = [&] {
    for (const auto& [place, position] : std::span(batch).first(std::exchange(size, 0))) {
      visit(place, position);
    }
  };
  for (std::uint32_t cell = 0; cell < cells.size(); ++cell) {
    const std::span<const Port> ports = cells[cell].ports;
    for (std::uint32_t slot = 0; slot < ports.size(); ++slot) {
      batch[size++] = {{cell, slot},
                       wires.position(ports[slot]).value_or(detail::PortIndex::absent)};
      if (size == batch.size()) {
        flush();
      }
    }
  }
  flush();
}

}  // namespace joinable
