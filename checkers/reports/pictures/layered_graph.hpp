// One net as a graph that a layered layout can draw.
//
// Every cell points up or down, so every port faces up or down. A wire from a port that faces down
// to one that faces up, lower on the page, is one edge. Any other wire turns at a bend, or at two
// if it has to climb back. All edges then run downward and form no cycle, so the layout never has
// to route a wire round the cell that it leaves.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "checkers/reports/pictures/scene.hpp"

namespace joinable::pictures {

enum class NodeKind : std::uint8_t { cell, cut, free_port, loop, bend };

struct Node {
  NodeKind kind = NodeKind::bend;
  std::string label;
  /// What to write beside each port, by slot; may be empty strings. Slot 0 is on one side of the
  /// node, and all others on the other.
  std::vector<std::string> ports;
  /// Whether slot 0 faces down.
  bool points_down = false;
  Side matched = Side::none;
  bool is_placeholder = false;
  /// In points.
  double width = 0;
  double height = 0;
};

struct End {
  std::size_t node = 0;
  std::uint32_t slot = 0;
};

struct Edge {
  End top;
  End bottom;
};

struct Wire {
  End from;
  End to;
  /// Positions in `LayeredGraph::edges`, in order from `from` to `to`.
  std::vector<std::size_t> edges;
  /// Whether it joins two principal ports.
  bool active = false;
};

struct LayeredGraph {
  std::vector<Node> nodes;
  std::vector<Edge> edges;
  std::vector<Wire> wires;
  /// Free ports that must lie above all else, and below all else, each from left to right.
  std::vector<std::size_t> top_row;
  std::vector<std::size_t> bottom_row;
};

/// The width of text in the pictures' monospaced font, in points.
double text_width(const std::string& text);
/// A label as it is drawn: on one line, and cut if it is very long.
std::string drawn_label(const Node& node);

bool faces_down(const Node& node, std::uint32_t slot);
/// The place of an auxiliary port along the base, from 0 at the left. Turning a cell round turns
/// its ports with it: they read left to right when it points down.
std::size_t place_on_base(const Node& node, std::uint32_t slot);

/// The free ports of a net by name, as they lie from left to right above and below its cells.
struct PortRows {
  std::vector<std::string> top;
  std::vector<std::string> bottom;
};
/// Where all nets of the scene are to have their free ports: where its first net has them by
/// itself. Empty unless the scene aligns ports.
PortRows port_rows(const Scene& scene);

LayeredGraph layered_graph(const Panel& panel, std::uint32_t summand, const PortRows& rows);

}  // namespace joinable::pictures
