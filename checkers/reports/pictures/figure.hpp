// Pieces of SVG with a known size, from which a picture is put together.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "checkers/reports/pictures/layout.hpp"

namespace joinable::pictures {

/// Its elements lie in the rectangle from the origin to (width, height).
struct Figure {
  double width = 0;
  double height = 0;
  std::string elements;
};

/// A coordinate, to a tenth of a point.
std::string svg_number(double value);
/// "x,y".
std::string svg_point(Point point);
/// One line of text, centred on `centre`.
std::string svg_text(Point centre, const std::string& text, std::string_view attributes = {});
/// The figure's elements with its origin moved to `corner`.
std::string placed(const Figure& figure, Point corner);

/// Centred lines, each wrapped at spaces and cut if it is very long.
Figure text_figure(const std::vector<std::string>& lines, std::string_view attributes = {},
                   std::size_t columns = 48);
/// Figures from left to right, or from top to bottom, on a common middle line. Empty ones take no
/// gap.
Figure beside(const std::vector<Figure>& figures, double gap);
Figure stacked(const std::vector<Figure>& figures, double gap);

Figure net_figure(const LayeredGraph& graph, const Layout& layout);

}  // namespace joinable::pictures
