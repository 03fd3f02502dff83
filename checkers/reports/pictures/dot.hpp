// Layered graphs in Graphviz's language.
#pragma once

#include <string>

#include "checkers/reports/pictures/layered_graph.hpp"

namespace joinable::pictures {

inline constexpr double points_per_inch = 72;
/// The space between two layers of a layout, in points.
inline constexpr double layer_gap = 32;

/// A graph of blank boxes, with none of the user's text. Node i is the node `n<i>`. The plain
/// output of Graphviz has no names for edges, so edge i has the colour whose number is i.
std::string layout_request(const LayeredGraph& graph);

}  // namespace joinable::pictures
