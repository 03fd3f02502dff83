// Puts the nets of a scene into their grid. A panel's frame fills its rows and columns, so every
// arrow is level or upright, and runs to the middle of the panel that it enters.
#include <algorithm>
#include <numeric>

#include "checkers/reports/markup/escape.hpp"
#include "checkers/reports/pictures/figure.hpp"
#include "checkers/reports/pictures/palette.hpp"
#include "checkers/reports/pictures/pictures.hpp"
#include "lib/base/words.hpp"

namespace joinable::pictures {
namespace {

constexpr std::size_t most_summands = 12;
constexpr double panel_padding = 14;

std::string fill_attribute(const char* colour) { return std::string("fill=\"") + colour + '"'; }

/// The figures of all nets that are drawn, by panel and summand.
using NetFigures = std::map<std::pair<const Panel*, std::uint32_t>, Figure>;

Figure note_figure(const std::string& text) {
  return text_figure({text}, R"(class="note" )" + fill_attribute(palette::faint));
}

/// Gives how Graphviz fared, and no SVG yet.
Images draw_nets(const std::vector<Picture>& pictures, const DrawingLimits& limits,
                 NetFigures& figures) {
  const Deadline deadline = Deadline::after(limits.seconds_in_all);
  std::vector<LayeredGraph> graphs;
  std::vector<Figure*> pending;
  std::size_t ports_left = 0;
  const auto add = [&](const Panel& panel, std::uint32_t summand, const PortRows& rows) {
    const Net& net = panel.net.summands[summand].net();
    const std::size_t ports =
        panel.with_cuts ? panel.with_cuts->axioms().domain().size() : net.carrier().size();
    const std::string subject = "a net of " + counted(net.cells().size(), "cell");
    Figure& figure = figures[{&panel, summand}];
    if (ports == 0 || ports > std::min(max_drawn_ports, ports_left)) {
      figure = note_figure(ports == 0 ? "the empty net" : subject + ", too large to draw");
      return;
    }
    // This note stays only if no layout comes.
    figure = note_figure(subject + ", which Graphviz did not lay out");
    ports_left -= ports;
    graphs.push_back(layered_graph(panel, summand, rows));
    pending.push_back(&figure);
  };
  for (const Picture& picture : pictures) {
    ports_left = limits.ports_in_a_picture;
    for (const Scene& scene : picture) {
      const PortRows rows = port_rows(scene);
      for (const Panel& panel : scene.panels) {
        for (std::uint32_t i = 0; i < std::min(panel.net.summands.size(), most_summands); ++i) {
          add(panel, i, rows);
        }
      }
    }
  }
  const auto [layouts, complaint] = lay_out(graphs, limits.seconds_for_a_net, deadline);
  for (std::size_t i = 0; i < graphs.size(); ++i) {
    if (layouts[i]) {
      *pending[i] = net_figure(graphs[i], *layouts[i]);
    }
  }
  return {.lacks_layouts = std::ranges::any_of(layouts, [](const auto& layout) { return !layout; }),
          .complaint = complaint};
}

Figure panel_figure(const Panel& panel, const NetFigures& nets) {
  const std::size_t summands = panel.net.summands.size();
  const auto sign = [](const char* text) { return text_figure({text}, R"(font-size="20")"); };
  std::vector<Figure> terms;
  for (std::uint32_t i = 0; i < summands && i <= most_summands; ++i) {
    if (i > 0) {
      terms.push_back(sign("+"));
    }
    terms.push_back(i < most_summands ? nets.at({&panel, i})
                                      : text_figure({std::to_string(summands - i) + " more"}));
  }
  return stacked({text_figure({panel.name}, R"(font-weight="bold")"),
                  summands == 0 ? sign("0") : beside(terms, 18),
                  text_figure(panel.caption, fill_attribute(palette::faint))},
                 10);
}

/// The columns of a grid, or its rows.
struct Tracks {
  std::vector<double> sizes;
  double gap = 0;

  [[nodiscard]] double start(std::size_t track) const {
    return std::accumulate(sizes.begin(), sizes.begin() + static_cast<std::ptrdiff_t>(track), 0.0) +
           gap * static_cast<double>(track);
  }
  [[nodiscard]] double extent(std::size_t first, std::size_t count) const {
    return start(first + count) - start(first) - gap;
  }
  /// Widens the tracks evenly until they hold `size`.
  void fit(std::size_t first, std::size_t count, double size) {
    sizes.resize(std::max(sizes.size(), first + count));
    const double lack = std::max(0.0, size - extent(first, count));
    for (std::size_t track = first; track < first + count; ++track) {
      sizes[track] += lack / static_cast<double>(count);
    }
  }
};

std::string arrow_elements(Point from, Point to, const Figure& label, Side side) {
  const bool level = from.y == to.y;
  const std::string colour = palette::arrow(side);
  std::string elements = R"(<path class="arrow" d="M)" + svg_point(from) + "L" + svg_point(to) +
                         (level ? "m-7,-4l7,4l-7,4" : "m-4,-7l4,7l4,-7") +
                         R"(" fill="none" stroke-width="1.8" stroke=")" + colour + "\"/>\n";
  Point corner{(from.x + to.x - label.width) / 2, from.y - label.height - 6};
  if (!level) {
    corner.y = (from.y + to.y - label.height) / 2 - 2;
    elements += "<rect x=\"" + svg_number(corner.x) + "\" y=\"" + svg_number(corner.y) +
                "\" width=\"" + svg_number(label.width) + "\" height=\"" +
                svg_number(label.height) + "\" fill=\"#fff\"/>\n";
  }
  return elements + placed(label, corner);
}

Figure grid_figure(const Scene& scene, const NetFigures& nets) {
  Tracks columns{.gap = 20};
  Tracks rows{.gap = 12};
  std::vector<Figure> labels;
  const auto is_level = [&](const Arrow& arrow) {
    const Panel& from = scene.panels[arrow.from];
    return scene.panels[arrow.to].column >= from.column + from.columns;
  };
  for (const Arrow& arrow : scene.arrows) {
    labels.push_back(text_figure(arrow.label, fill_attribute(palette::arrow(arrow.side)), 36));
    const Figure& label = labels.back();
    const Panel& to = scene.panels[arrow.to];
    if (is_level(arrow)) {
      columns.gap = std::max({columns.gap, 56.0, label.width + 24});
      rows.fit(to.row, 1, 2 * label.height + 12);
    } else {
      rows.gap = std::max(rows.gap, label.height + 40);
      columns.fit(to.column, 1, label.width);
    }
  }
  std::vector<Figure> contents(scene.panels.size());
  // A panel that spans others comes after them, and so widens them only if it must.
  for (std::size_t i = scene.panels.size(); i-- > 0;) {
    const Panel& panel = scene.panels[i];
    contents[i] = panel_figure(panel, nets);
    columns.fit(panel.column, panel.columns, contents[i].width + 2 * panel_padding);
    rows.fit(panel.row, panel.rows, contents[i].height + 2 * panel_padding);
  }

  Figure grid{columns.extent(0, columns.sizes.size()), rows.extent(0, rows.sizes.size())};
  for (std::size_t i = 0; i < scene.panels.size(); ++i) {
    const Panel& panel = scene.panels[i];
    const Point corner{columns.start(panel.column), rows.start(panel.row)};
    const double width = columns.extent(panel.column, panel.columns);
    const double height = rows.extent(panel.row, panel.rows);
    grid.elements += "<rect x=\"" + svg_number(corner.x) + "\" y=\"" + svg_number(corner.y) +
                     "\" width=\"" + svg_number(width) + "\" height=\"" + svg_number(height) +
                     R"(" rx="8" fill="none" stroke=")" + palette::frame + "\"/>\n";
    grid.elements += placed(contents[i], {corner.x + (width - contents[i].width) / 2,
                                          corner.y + (height - contents[i].height) / 2});
  }
  for (std::size_t i = 0; i < scene.arrows.size(); ++i) {
    constexpr double clearance = 4;
    const Panel& to = scene.panels[scene.arrows[i].to];
    Point tip{columns.start(to.column), rows.start(to.row)};
    Point tail;
    if (is_level(scene.arrows[i])) {
      tip = {tip.x - clearance, tip.y + rows.extent(to.row, to.rows) / 2};
      tail = {tip.x - columns.gap + 2 * clearance, tip.y};
    } else {
      tip = {tip.x + columns.extent(to.column, to.columns) / 2, tip.y - clearance};
      tail = {tip.x, tip.y - rows.gap + 2 * clearance};
    }
    grid.elements += arrow_elements(tail, tip, labels[i], scene.arrows[i].side);
  }
  return grid;
}

std::string svg_document(const Picture& picture, const NetFigures& nets) {
  constexpr double margin = 10;
  std::vector<Figure> scenes;
  for (const Scene& scene : picture) {
    scenes.push_back(stacked({text_figure({scene.title}, R"(font-weight="bold")", 72),
                              scene.panels.empty() ? Figure{} : grid_figure(scene, nets)},
                             8));
  }
  const Figure whole = stacked(scenes, 24);
  const std::string width = svg_number(whole.width + 2 * margin);
  const std::string height = svg_number(whole.height + 2 * margin);
  return R"(<svg xmlns="http://www.w3.org/2000/svg" role="img" width=")" + width + "\" height=\"" +
         height + "\" viewBox=\"0 0 " + width + " " + height +
         R"(" font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="12" )" +
         R"(text-anchor="middle" stroke-width="1.3" stroke-linejoin="round" )" +
         fill_attribute(palette::ink) + ">\n<title>" +
         (picture.empty() || picture[0].title.empty() ? "Interaction nets"
                                                      : markup::xml(picture[0].title)) +
         "</title>\n" + R"(<rect width="100%" height="100%" fill="#fff"/>)" + "\n" +
         placed(whole, {margin, margin}) + "</svg>\n";
}

}  // namespace

Images to_svg(const std::vector<Picture>& pictures, const DrawingLimits& limits) {
  NetFigures nets;
  Images images = draw_nets(pictures, limits, nets);
  for (const Picture& picture : pictures) {
    images.svg.push_back(svg_document(picture, nets));
  }
  return images;
}

}  // namespace joinable::pictures
