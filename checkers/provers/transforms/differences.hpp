// Takes a pair of nets apart into the places where they differ.
#pragma once

#include <string>
#include <vector>

#include "lib/graph/graph.hpp"

namespace joinable::transforms {

/// Two nets with one interface, cut from two larger ones.
struct Difference {
  Graph left;
  Graph right;
  /// Where each cell lies in the larger net.
  std::vector<Index> left_cells;
  std::vector<Index> right_cells;
};

Difference whole_difference(Graph left, Graph right);

/// Which cells that both sides have are dropped. Dropping more gives a more general law, which may
/// be false. All but the last start at a free port, and go on from the cells that they drop.
enum class Dropping : std::uint8_t {
  nothing,
  /// Value cells, by their principal port.
  values,
  by_principal_port,
  by_auxiliary_port,
  by_any_port,
  /// Also a tree without free ports that both sides hold, wherever it hangs.
  equal_trees
};

/// What is left, in parts that no wire of either side connects. Closed parts are left out.
std::vector<Difference> split(const Difference& pair, Dropping dropping,
                              std::span<const Symbol> values);

/// Orders the ports and cells of a part. Gives a text that two parts share exactly when they then
/// differ in their parameters alone.
std::string put_in_canonical_order(Difference& part);

}  // namespace joinable::transforms
