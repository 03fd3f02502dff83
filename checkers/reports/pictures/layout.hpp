// Where Graphviz puts the nodes and edges of graphs.
#pragma once

#include <array>
#include <vector>

#include "checkers/reports/pictures/layered_graph.hpp"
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
  /// By node.
  std::vector<Point> centres;
  /// By edge, each from its top to its bottom.
  std::vector<Curve> edges;
};

/// Throws LayoutError and LimitError.
std::vector<Layout> lay_out(const std::vector<LayeredGraph>& graphs, const Deadline& deadline);

}  // namespace joinable::pictures
