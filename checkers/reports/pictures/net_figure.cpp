// Draws one net where the layout has put it. Graphviz makes a corner at each bend; here the two
// edges are cut off level with the nearest port and joined by an arch, which is lower than the gap
// between two layers and so touches no cell.
#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <limits>

#include "checkers/reports/markup/escape.hpp"
#include "checkers/reports/pictures/dot.hpp"
#include "checkers/reports/pictures/figure.hpp"
#include "checkers/reports/pictures/palette.hpp"

namespace joinable::pictures {
namespace {

Point between(Point a, Point b, double t) { return {a.x + (b.x - a.x) * t, a.y + (b.y - a.y) * t}; }

/// The part of the curve from `t` on, by de Casteljau's construction.
Bezier tail_of(const Bezier& curve, double t) {
  const Point a = between(curve[0], curve[1], t);
  const Point b = between(curve[1], curve[2], t);
  const Point c = between(curve[2], curve[3], t);
  return {between(between(a, b, t), between(b, c, t), t), between(b, c, t), c, curve[3]};
}

Curve reversed(Curve curve) {
  std::ranges::reverse(curve);
  std::ranges::for_each(curve, [](Bezier& piece) { std::ranges::reverse(piece); });
  return curve;
}

/// The curve from where it first comes to the height `level`. If it never does, only its end.
Curve from_level(Curve curve, double level) {
  const bool descends = curve.front()[0].y < curve.back()[3].y;
  const auto is_before = [&](Point point) { return descends ? point.y < level : point.y > level; };
  while (curve.size() > 1 && is_before(curve.front()[3])) {
    curve.erase(curve.begin());
  }
  double low = 0;
  double high = 1;
  while (high - low > 1e-4) {
    const double middle = (low + high) / 2;
    (is_before(tail_of(curve.front(), middle)[0]) ? low : high) = middle;
  }
  curve.front() = tail_of(curve.front(), high);
  return curve;
}

class NetRenderer {
 public:
  NetRenderer(const LayeredGraph& graph, const Layout& layout) : graph_(graph), layout_(layout) {}

  Figure draw() {
    for (const Wire& wire : graph_.wires) {
      draw_wire(wire);
    }
    for (std::size_t i = 0; i < graph_.nodes.size(); ++i) {
      draw_node(i);
    }
    return {high_.x - low_.x, high_.y - low_.y, placed({0, 0, elements_}, {-low_.x, -low_.y})};
  }

 private:
  void include(Point point) {
    low_ = {std::min(low_.x, point.x), std::min(low_.y, point.y)};
    high_ = {std::max(high_.x, point.x), std::max(high_.y, point.y)};
  }

  [[nodiscard]] bool is_bend(End end) const {
    return graph_.nodes[end.node].kind == NodeKind::bend;
  }
  /// 1 for a port that faces down, and -1 for one that faces up.
  [[nodiscard]] double facing(End end) const {
    return faces_down(graph_.nodes[end.node], end.slot) ? 1 : -1;
  }

  [[nodiscard]] Point position(End end) const {
    const Node& node = graph_.nodes[end.node];
    Point point = layout_.centres[end.node];
    if (is_bend(end)) {
      return point;
    }
    point.y += facing(end) * node.height / 2;
    if (end.slot > 0) {
      const double pitch = node.width / static_cast<double>(node.ports.size() - 1);
      point.x += (static_cast<double>(place_on_base(node, end.slot)) + 0.5) * pitch;
      point.x -= node.width / 2;
    }
    return point;
  }

  /// The edge from top to bottom, ending exactly at its ports.
  [[nodiscard]] Curve edge_curve(std::size_t index) const {
    const Point top = position(graph_.edges[index].top);
    const Point bottom = position(graph_.edges[index].bottom);
    Curve curve = layout_.edges[index];
    // Graphviz may lose an edge, and one that passes no layer has nothing to avoid.
    if (curve.empty() || bottom.y - top.y < 2 * layer_gap) {
      const double middle = (top.y + bottom.y) / 2;
      return {{top, {top.x, middle}, {bottom.x, middle}, bottom}};
    }
    curve.front()[0] = top;
    curve.back()[3] = bottom;
    return curve;
  }

  /// Continues `path`, which ends at a bend, by `next`, which starts there. `way` is 1 below the
  /// cells and -1 above them.
  static Curve joined_by_arch(const Curve& path, const Curve& next, double level, double way) {
    Curve whole = reversed(from_level(reversed(path), level));
    const Curve rest = from_level(next, level);
    const Point a = whole.back()[3];
    const Point b = rest.front()[0];
    // A wider arch is higher, so that nested arches do not touch.
    const double rise = way * layer_gap * (1.25 - std::exp(-std::abs(a.x - b.x) / 70));
    whole.push_back({a, {a.x, a.y + rise}, {b.x, b.y + rise}, b});
    whole.insert(whole.end(), rest.begin(), rest.end());
    return whole;
  }

  [[nodiscard]] Curve wire_curve(const Wire& wire) const {
    Curve first = edge_curve(wire.edges.front());
    const Curve last = edge_curve(wire.edges.back());
    const double from = position(wire.from).y;
    const double to = position(wire.to).y;
    if (wire.edges.size() == 1) {
      return first;
    }
    if (wire.edges.size() == 2) {
      return facing(wire.from) > 0 ? joined_by_arch(first, reversed(last), std::max(from, to), 1)
                                   : joined_by_arch(reversed(first), last, std::min(from, to), -1);
    }
    const Curve climb = reversed(from_level(edge_curve(wire.edges[1]), to));
    Curve path = joined_by_arch(first, climb, from, 1);
    const Curve arch = joined_by_arch({path.back()}, last, to, -1);
    path.pop_back();
    path.insert(path.end(), arch.begin(), arch.end());
    return path;
  }

  void draw_wire(const Wire& wire) {
    const Curve curve = wire_curve(wire);
    std::string path = "M" + svg_point(curve.front()[0]);
    for (const Bezier& piece : curve) {
      path += "C" + svg_point(piece[1]) + " " + svg_point(piece[2]) + " " + svg_point(piece[3]);
      for (const double t : {0.0, 0.25, 0.5, 0.75, 1.0}) {
        include(tail_of(piece, t)[0]);
      }
    }
    elements_ += wire.active ? R"(<path class="wire active" stroke-width="3.5" stroke=")"
                             : R"(<path class="wire" stroke=")";
    elements_ += wire.active ? palette::active_pair : palette::ink;
    elements_ += R"(" fill="none" d=")" + path + "\"/>\n";
  }

  void draw_cell(std::size_t index) {
    const Node& node = graph_.nodes[index];
    const Point centre = layout_.centres[index];
    const Point apex = position({index, 0});
    const double way = facing({index, 0});
    const double base = centre.y - way * node.height / 2;
    elements_ += "<polygon class=\"cell" +
                 std::string(node.matched == Side::none ? "" : " matched") + "\" points=\"" +
                 svg_point(apex) + " " + svg_point({centre.x - node.width / 2, base}) + " " +
                 svg_point({centre.x + node.width / 2, base}) + "\" fill=\"" +
                 palette::cell_fill(node.matched) + "\" stroke=\"" + palette::ink +
                 (node.is_placeholder ? R"(" stroke-dasharray="4 3)" : "") + "\"><title>" +
                 markup::xml(node.label) + "</title></polygon>\n";
    elements_ += svg_text({centre.x, base + way * 11}, drawn_label(node));
    for (std::uint32_t slot = 0; slot < node.ports.size(); ++slot) {
      if (!node.ports[slot].empty()) {
        const Point port = position({index, slot});
        const Point label{port.x + 3, port.y + facing({index, slot}) * 6 - 1};
        elements_ += svg_text(
            label, node.ports[slot],
            std::string(R"(font-size="8" text-anchor="start" fill=")") + palette::faint + '"');
        include({label.x, label.y - 5});
        include({label.x + text_width(node.ports[slot]), label.y + 5});
      }
    }
  }

  void draw_node(std::size_t index) {
    const Node& node = graph_.nodes[index];
    const Point centre = layout_.centres[index];
    const Point corner{centre.x - node.width / 2, centre.y - node.height / 2};
    const std::string outline = std::string(R"(" fill="none" stroke=")") + palette::ink + "\"/>\n";
    switch (node.kind) {
      case NodeKind::cell:
        draw_cell(index);
        break;
      case NodeKind::cut:
        elements_ += R"(<path class="cut" d="M)" + svg_point({centre.x, corner.y}) + "l-2,3v" +
                     svg_number(node.height - 6) + "l2,3l2,-3v" + svg_number(6 - node.height) +
                     "z" + outline;
        break;
      case NodeKind::free_port:
        elements_ += svg_text(centre, drawn_label(node), R"(class="free" font-style="italic")");
        break;
      case NodeKind::loop:
        elements_ += R"(<circle class="loop" cx=")" + svg_number(centre.x) + "\" cy=\"" +
                     svg_number(centre.y) + "\" r=\"" + svg_number(node.width / 2) + outline;
        elements_ += node.label.empty() ? "" : svg_text(centre, node.label, R"(font-size="8")");
        break;
      case NodeKind::bend:
        return;
    }
    include(corner);
    include({corner.x + node.width, corner.y + node.height});
  }

  static constexpr double infinity = std::numeric_limits<double>::infinity();

  const LayeredGraph& graph_;
  const Layout& layout_;
  std::string elements_;
  Point low_{infinity, infinity};
  Point high_{-infinity, -infinity};
};

}  // namespace

Figure net_figure(const LayeredGraph& graph, const Layout& layout) {
  return NetRenderer(graph, layout).draw();
}

}  // namespace joinable::pictures
