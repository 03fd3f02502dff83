// The walk behind Ex-composition and Ex-collapse.
#pragma once

#include <algorithm>
#include <vector>

#include "joinable/permutations.hpp"

namespace joinable {

/// Fuses the wires of `sigma` that `across` links end to end. `across` is a symmetric partial map
/// on ends of wires, giving an optional port. Each port is visited once.
template <class Across>
WPermutation fuse_chains(const WPermutation& sigma, const Across& across) {
  const std::span<const Port> ends = sigma.domain().first(2 * sigma.wire_count());
  std::vector<bool> walked(sigma.wire_count());
  // Follows a chain to its far end, or round to where it began, and notes its least port.
  const auto follow = [&](Port start, Port& least) {
    for (Port port = start;;) {
      const std::uint32_t position = *sigma.position(port);
      walked[position / 2] = true;
      const Port far_end = ends[position ^ 1U];
      least = std::min({least, port, far_end});
      const std::optional<Port> next = across(far_end);
      if (!next || *next == start) {
        return far_end;
      }
      port = *next;
    }
  };

  std::vector<PortPair> wires;
  wires.reserve(sigma.wire_count());
  for (std::size_t i = 0; i < ends.size(); ++i) {
    if (Port least = ends[i]; !walked[i / 2] && !across(ends[i])) {
      wires.emplace_back(ends[i], follow(ends[i], least));
    }
  }
  std::vector<Port> loops(sigma.loops().begin(), sigma.loops().end());
  for (std::size_t i = 0; i < ends.size(); i += 2) {
    if (Port least = ends[i]; !walked[i / 2]) {
      follow(ends[i], least);
      loops.push_back(least);
    }
  }
  return WPermutation(wires, loops);
}

}  // namespace joinable
