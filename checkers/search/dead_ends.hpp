// Finds two reducts that cannot meet because each has only finitely many reducts.
#pragma once

#include <array>
#include <optional>

#include "checkers/search/frontier.hpp"

namespace joinable {

/// A net all of whose reducts lead back to it: a normal form, or a net on a cycle with no way out.
/// It stands for a bottom strongly connected component of the graph of reducts.
struct DeadEnd {
  ReductSpace::Node node;
  /// How many reducts it has, itself included.
  Index reducts;
};

std::optional<DeadEnd> one_dead_end(const ReductSpace& space);

/// Two dead ends among the expanded nets of the space that do not reach each other. Normal forms
/// are preferred, and then nets that were found early.
std::optional<std::array<DeadEnd, 2>> two_dead_ends(const ReductSpace& space);

}  // namespace joinable
