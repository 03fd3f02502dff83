// Completes a partial map to an almost injective morphism: the components of the source must take
// different cells and loops of the target.
//
// A closed component takes a whole component of its own shape, and any such will do. A single cell
// with only free ports fits any cell of its label, and a wire between free ports fits beside any
// free port. What is left, other components with free ports, is a packing problem and NP-hard. It
// is tried greedily, then by backtracking within each group of components that compete for cells.
#pragma once

#include <optional>
#include <vector>

#include "lib/morphisms/partial_map.hpp"
#include "lib/morphisms/shapes.hpp"

namespace joinable {

/// Isomorphic components of a source that have no image yet.
struct Copies {
  /// One of them.
  Index component = 0;
  /// Corresponding ports, one in each, and the position of their nodes in the census.
  std::vector<Index> anchors;
  std::size_t position = 0;
  /// Where an anchor might go.
  std::span<const Index> candidates;
};

std::vector<Copies> unplaced_copies(const PartialMap& map, const Census& source,
                                    const ImageIndex& index);
obstacle::NoRoom no_room_for(const Layout& source, std::span<const Copies> groups);

/// Completes `map`, or says why that cannot be done.
std::optional<obstacle::Obstacle> pack_components(PartialMap& map, const Deadline& deadline);

}  // namespace joinable
