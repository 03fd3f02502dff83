// What a picture shows: nets in the panels of a grid, and arrows between neighbouring panels.
// A rule, a map, a square and a counterexample are all such scenes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "checkers/reports/result.hpp"

namespace joinable::pictures {

/// Which derivation of a diagram an arrow belongs to, or matches a cell.
enum class Side : std::uint8_t { none, left, right, both };

struct Panel {
  std::size_t row = 0;
  std::size_t column = 0;
  std::size_t rows = 1;
  std::size_t columns = 1;
  std::string name;
  /// Lines under the net.
  std::vector<std::string> caption;
  NamedSum net;
  /// Drawn in place of `net`, which is its Ex-collapse.
  std::optional<AcNet> with_cuts;
  std::vector<std::string> variables;
  /// By summand and cell.
  std::map<std::pair<std::uint32_t, std::uint32_t>, Side> matched;
  /// Shows the number of each port, by which maps speak of it, instead of its place in its cell.
  bool numbers_ports = false;
  /// Symbols whose cells stand for members of a family.
  std::set<Symbol> placeholders;
};

/// Between two panels, by position; `to` lies just below or just to the right of `from`.
struct Arrow {
  std::size_t from = 0;
  std::size_t to = 0;
  std::vector<std::string> label;
  Side side = Side::none;
};

struct Scene {
  std::string title;
  std::vector<Panel> panels;
  std::vector<Arrow> arrows;
  /// Whether all its nets are to have their free ports in the same places.
  bool aligns_ports = false;
};

/// The scenes of one image, from top to bottom.
using Picture = std::vector<Scene>;

Scene net_scene(const NetDefinition& net);
Scene rule_scene(const Rule& rule);
/// A scene for each of its rules.
Picture transform_picture(const Document& document, const Transform& transform);
/// Its alternatives, side by side.
Scene family_scene(const Document& document, const Family& family);
Scene map_scene(const Document& document, const MapDefinition& map);
/// The maps f, g, h and k of `pushout f g h k`, by position. Throws Error if they form no square.
Scene square_scene(const Document& document, const std::vector<std::size_t>& maps);
/// The start net on top and the derivations beneath, with the cells of each next step marked.
Scene diagram_scene(const Document& document, const Diagram& diagram,
                    const std::string& start_name = "start");
/// What a claim speaks of: its nets, map, square, transform or family, or else the rules.
Picture claim_picture(const Document& document, const Claim& claim);

}  // namespace joinable::pictures
