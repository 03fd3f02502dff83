// The two ways in which a net can be left unfinished for good.
#pragma once

#include <vector>

#include "joinable/system.hpp"

namespace joinable {

/// The cells belong to the net that was asked about.
struct UnhandledPair {
  const Cell* first;
  const Cell* second;
  /// Whether some left side has the two symbols as an active pair.
  bool has_rule = false;
};

/// The active pairs of a net without variables that no step can consume in any context: no left
/// side has them, or no branch takes their values.
std::vector<UnhandledPair> unhandled_pairs(const System& system, const Net& net);

/// A cell on a cycle that leaves each cell by its principal port and enters the next by an
/// auxiliary one, or null.
const Cell* find_vicious_circle(const Net& net);

}  // namespace joinable
