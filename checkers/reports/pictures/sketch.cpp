#include "checkers/reports/pictures/sketch.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <unordered_map>
#include <unordered_set>

#include "checkers/reports/markup/escape.hpp"

namespace joinable::pictures {
namespace {

std::string cell_label(const Cell& cell, const std::vector<std::string>& variables) {
  std::string label = cell.symbol.name();
  const char* separator = "[";
  for (const Expr& parameter : cell.parameters) {
    label += std::exchange(separator, ", ") + print(parameter, variables);
  }
  return cell.parameters.empty() ? label : label + "]";
}

/// The shapes and strands of a summand, as yet without directions, sizes or legs.
Sketch collect_shapes(const Panel& panel, std::uint32_t summand) {
  const Context& context = panel.net.summands.at(summand);
  const WPermutation& wiring = panel.with_cuts ? panel.with_cuts->axioms() : context.net().wiring();
  const std::vector<Cell>& cells =
      panel.with_cuts ? panel.with_cuts->cells().orbits() : context.net().cells();
  Sketch sketch;
  std::unordered_map<Port, End> ends;
  const auto add = [&](ShapeKind kind, std::string label, const std::vector<Port>& ports) {
    Shape shape{.kind = kind, .label = std::move(label)};
    for (std::uint32_t slot = 0; slot < ports.size(); ++slot) {
      ends[ports[slot]] = {sketch.shapes.size(), slot};
      const bool order_matters = slot > 0 && ports.size() > 2;
      shape.ports.push_back(panel.numbers_ports ? std::to_string(ports[slot])
                            : order_matters     ? std::to_string(slot)
                                                : "");
    }
    sketch.shapes.push_back(std::move(shape));
  };
  for (std::uint32_t i = 0; i < cells.size(); ++i) {
    add(ShapeKind::cell, cell_label(cells[i], panel.variables), cells[i].ports);
    if (const auto mark = panel.matched.find({summand, i}); mark != panel.matched.end()) {
      sketch.shapes.back().matched = mark->second;
    }
  }
  if (panel.with_cuts) {
    for (const auto& [a, b] : panel.with_cuts->cuts().wires()) {
      add(ShapeKind::cut, "", {a, b});
    }
  }
  for (std::size_t i = 0; i < context.interface().size(); ++i) {
    const std::string number = std::to_string(context.interface()[i]);
    std::string label = panel.net.names.at(i);
    label += panel.numbers_ports && label != number ? "=" + number : "";
    add(ShapeKind::free_port, std::move(label), {context.interface()[i]});
  }
  for (const Port loop : wiring.loops()) {
    add(ShapeKind::loop, panel.numbers_ports ? std::to_string(loop) : "", {});
  }
  const auto is_principal = [&](End end) { return end.shape < cells.size() && end.slot == 0; };
  for (const auto& [a, b] : wiring.wires()) {
    const End from = ends.at(a);
    const End to = ends.at(b);
    sketch.strands.push_back({from, to, {}, is_principal(from) && is_principal(to)});
  }
  return sketch;
}

/// Whether the strand ends at a principal port or a free one. Those matter most to the eye, and
/// unless they form a vicious circle they can all be straight.
bool is_spine(const Strand& strand) { return strand.from.slot == 0 || strand.to.slot == 0; }

/// Turns each shape to face the one that it is first reached from, by spines where possible.
void orient(Sketch& sketch) {
  std::vector<std::vector<const Strand*>> strands_at(sketch.shapes.size());
  for (const Strand& strand : sketch.strands) {
    strands_at[strand.from.shape].push_back(&strand);
    strands_at[strand.to.shape].push_back(&strand);
  }
  std::vector<bool> settled(sketch.shapes.size());
  const auto spread_from = [&](std::size_t root, bool root_points_down) {
    std::deque<std::pair<std::size_t, bool>> queue = {{root, root_points_down}};
    while (!queue.empty()) {
      const auto [index, points_down] = queue.front();
      queue.pop_front();
      if (settled[index]) {
        continue;
      }
      settled[index] = true;
      sketch.shapes[index].points_down = points_down;
      for (const Strand* strand : strands_at[index]) {
        const bool forward = strand->from.shape == index;
        const End near = forward ? strand->from : strand->to;
        const End far = forward ? strand->to : strand->from;
        const bool far_faces_down = !faces_down(sketch.shapes[index], near.slot);
        queue.insert(is_spine(*strand) ? queue.begin() : queue.end(),
                     {far.shape, far_faces_down == (far.slot == 0)});
      }
    }
  };
  for (const Strand& strand : sketch.strands) {
    if (strand.active) {
      spread_from(std::min(strand.from.shape, strand.to.shape), true);
    }
  }
  // What has no active pair hangs like a term, from its root.
  for (std::size_t index = 0; index < sketch.shapes.size(); ++index) {
    spread_from(index, sketch.shapes[index].kind == ShapeKind::free_port);
  }
}

/// Whether legs may lead down from one shape to another. Gives up with a yes, which costs only two
/// bends, so that a very large net takes linear time.
bool may_descend(const std::vector<std::vector<std::size_t>>& below, std::size_t from,
                 std::size_t to) {
  constexpr std::size_t most_visits = 500;
  std::vector<std::size_t> stack = {from};
  std::unordered_set<std::size_t> seen = {from};
  while (!stack.empty() && !seen.contains(to)) {
    const std::size_t shape = stack.back();
    stack.pop_back();
    for (const std::size_t next : below[shape]) {
      if (seen.size() > most_visits) {
        return true;
      }
      if (seen.insert(next).second) {
        stack.push_back(next);
      }
    }
  }
  return seen.contains(to);
}

void add_legs(Sketch& sketch) {
  std::ranges::stable_sort(sketch.strands, std::greater<>(), [](const Strand& strand) {
    return std::pair(strand.active, is_spine(strand));
  });
  std::vector<std::vector<std::size_t>> below(sketch.shapes.size());
  const auto new_bend = [&] {
    sketch.shapes.emplace_back();
    return End{.shape = sketch.shapes.size() - 1};
  };
  const auto down = [&](End end) { return faces_down(sketch.shapes[end.shape], end.slot); };
  for (Strand& strand : sketch.strands) {
    if (!down(strand.from) && down(strand.to)) {
      std::swap(strand.from, strand.to);
    }
    std::vector<Leg> legs;
    if (!down(strand.from)) {
      const End cap = new_bend();
      legs = {{cap, strand.from}, {cap, strand.to}};
    } else if (down(strand.to)) {
      const End cup = new_bend();
      legs = {{strand.from, cup}, {strand.to, cup}};
    } else if (may_descend(below, strand.to.shape, strand.from.shape)) {
      const End cup = new_bend();
      const End cap = new_bend();
      legs = {{strand.from, cup}, {cap, cup}, {cap, strand.to}};
    } else {
      below[strand.from.shape].push_back(strand.to.shape);
      legs = {{strand.from, strand.to}};
    }
    for (const Leg& leg : legs) {
      strand.legs.push_back(sketch.legs.size());
      sketch.legs.push_back(leg);
    }
  }
}

/// All cells of a net are equally high, so that a bend clears every cell of its layer.
void measure(Sketch& sketch) {
  constexpr double label_depth = 19;  // From the base of a triangle to the far edge of its label.
  constexpr double port_pitch = 18;
  double widest = 0;
  for (const Shape& shape : sketch.shapes) {
    widest = std::max(widest, shape.kind == ShapeKind::cell ? text_width(drawn_label(shape)) : 0);
  }
  const double height = widest > 60 ? 56 : widest > 30 ? 48 : 40;
  for (Shape& shape : sketch.shapes) {
    const double label = text_width(drawn_label(shape));
    if (shape.kind == ShapeKind::cell) {
      const double ports = static_cast<double>(std::max<std::size_t>(2, shape.ports.size()) - 1);
      const double width = std::max({46.0, (label + 4) / (1 - label_depth / height)});
      // An even number of points for each port, since Graphviz rounds its middle to a whole one.
      shape.width = ports * std::max(port_pitch, 2 * std::ceil(width / ports / 2));
      shape.height = height;
    } else if (shape.kind == ShapeKind::cut) {
      shape.width = 6;
      shape.height = height;
    } else if (shape.kind == ShapeKind::free_port) {
      shape.width = std::ceil(label) + 4;
      shape.height = 18;
    } else {
      shape.width = shape.height = shape.kind == ShapeKind::loop ? 30 : 1;
    }
  }
}

}  // namespace

double text_width(const std::string& text) {
  constexpr double column_width = 7.3;
  return column_width * static_cast<double>(markup::display_width(text));
}

std::string drawn_label(const Shape& shape) {
  constexpr std::size_t longest = 32;
  return markup::one_line(markup::abridged(shape.label, longest));
}

bool faces_down(const Shape& shape, std::uint32_t slot) { return shape.points_down == (slot == 0); }

std::size_t place_on_base(const Shape& shape, std::uint32_t slot) {
  return shape.points_down ? slot - 1 : shape.ports.size() - 1 - slot;
}

Sketch sketch_summand(const Panel& panel, std::uint32_t summand) {
  Sketch sketch = collect_shapes(panel, summand);
  orient(sketch);
  add_legs(sketch);
  measure(sketch);
  return sketch;
}

}  // namespace joinable::pictures
