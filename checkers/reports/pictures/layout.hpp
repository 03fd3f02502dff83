// Where Graphviz puts the shapes and legs of sketches.
#pragma once

#include <array>
#include <vector>

#include "checkers/reports/pictures/sketch.hpp"
#include "lib/base/deadline.hpp"

namespace joinable::pictures {

/// In points, with y growing downward.
struct Point {
  double x = 0;
  double y = 0;
};

using Bezier = std::array<Point, 4>;
using Curve = std::vector<Bezier>;

struct Layout {
  /// By shape.
  std::vector<Point> centres;
  /// By leg, each from its top to its bottom.
  std::vector<Curve> legs;
};

/// Throws LayoutError and LimitError.
std::vector<Layout> lay_out(const std::vector<Sketch>& sketches, const Deadline& deadline);

}  // namespace joinable::pictures
