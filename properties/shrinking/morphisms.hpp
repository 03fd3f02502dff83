// Shrinking of diagrams of nets. Paths that commute still do afterwards.
#pragma once

#include <cstddef>
#include <vector>

#include "joinable/pushout.hpp"
#include "properties/shrinking/edits.hpp"

namespace joinable::shrinking {

/// A morphism between two nets of a diagram, which are known by their numbers.
struct Arrow {
  std::size_t from;
  std::size_t to;
  Morphism map;
};
using Arrows = std::vector<Arrow>;

Shrinks<Arrows> smaller_diagrams(const Arrows& arrows);
Shrinks<Square> smaller_squares(const Square& square);

}  // namespace joinable::shrinking
