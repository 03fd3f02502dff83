// Where Graphviz puts the nodes and edges of graphs.
#pragma once

#include <array>
#include <optional>
#include <string>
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

struct Layouts {
  std::vector<std::optional<Layout>> by_graph;
  /// What Graphviz said when it first failed. Empty if it never did, or was only slow.
  std::string complaint;
};

/// Gives nothing for a graph on which Graphviz fails or takes more than `seconds_each`, and for
/// those that remain at the deadline. Throws LayoutError if Graphviz does not work at all.
Layouts lay_out(const std::vector<LayeredGraph>& graphs, double seconds_each,
                const Deadline& deadline);

}  // namespace joinable::pictures
