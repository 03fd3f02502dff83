#include "checkers/reports/pictures/figure.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <sstream>

#include "checkers/reports/markup/escape.hpp"

namespace joinable::pictures {
namespace {

std::vector<std::string> wrap_words(const std::string& text, std::size_t columns) {
  constexpr std::size_t most_lines = 3;
  std::istringstream words(markup::one_line(markup::abridged(text, most_lines * columns)));
  std::vector<std::string> lines;
  for (std::string word; words >> word;) {
    if (lines.empty() ||
        markup::display_width(lines.back()) + 1 + markup::display_width(word) > columns) {
      lines.push_back(markup::abridged(word, columns));
    } else {
      lines.back() += ' ' + word;
    }
  }
  return lines;
}

}  // namespace

std::string svg_number(double value) {
  const long tenths = std::lround(std::abs(value) * 10);
  return (value < 0 && tenths != 0 ? "-" : "") + std::to_string(tenths / 10) +
         (tenths % 10 == 0 ? "" : "." + std::to_string(tenths % 10));
}

std::string svg_point(Point point) { return svg_number(point.x) + "," + svg_number(point.y); }

std::string svg_text(Point centre, const std::string& text, std::string_view attributes) {
  constexpr double middle_to_baseline = 4;
  return "<text x=\"" + svg_number(centre.x) + "\" y=\"" +
         svg_number(centre.y + middle_to_baseline) + (attributes.empty() ? "\"" : "\" ") +
         std::string(attributes) + ">" + markup::xml(text) + "</text>\n";
}

std::string placed(const Figure& figure, Point corner) {
  return figure.elements.empty() ? ""
                                 : "<g transform=\"translate(" + svg_point(corner) + ")\">\n" +
                                       figure.elements + "</g>\n";
}

Figure text_figure(const std::vector<std::string>& lines, std::string_view attributes,
                   std::size_t columns) {
  constexpr double line_height = 16;
  std::vector<std::string> wrapped;
  Figure figure;
  for (const std::string& line : lines) {
    for (std::string& part : wrap_words(line, columns)) {
      figure.width = std::max(figure.width, text_width(part));
      wrapped.push_back(std::move(part));
    }
  }
  for (const std::string& line : wrapped) {
    figure.elements +=
        svg_text({figure.width / 2, figure.height + line_height / 2}, line, attributes);
    figure.height += line_height;
  }
  return figure;
}

Figure beside(const std::vector<Figure>& figures, double gap) {
  Figure row;
  for (const Figure& figure : figures) {
    row.height = std::max(row.height, figure.height);
  }
  for (const Figure& figure : figures) {
    row.width += row.elements.empty() || figure.elements.empty() ? 0 : gap;
    row.elements += placed(figure, {row.width, (row.height - figure.height) / 2});
    row.width += figure.width;
  }
  return row;
}

Figure stacked(const std::vector<Figure>& figures, double gap) {
  Figure column;
  for (const Figure& figure : figures) {
    column.width = std::max(column.width, figure.width);
  }
  for (const Figure& figure : figures) {
    column.height += column.elements.empty() || figure.elements.empty() ? 0 : gap;
    column.elements += placed(figure, {(column.width - figure.width) / 2, column.height});
    column.height += figure.height;
  }
  return column;
}

}  // namespace joinable::pictures
