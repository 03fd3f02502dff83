#include "checkers/reports/pictures/layered_graph.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <numeric>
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

/// The nodes and wires of a summand, as yet without directions, sizes or edges.
LayeredGraph collect_nodes(const Panel& panel, std::uint32_t summand) {
  const Context& context = panel.net.summands.at(summand);
  const WPermutation& wiring = panel.with_cuts ? panel.with_cuts->axioms() : context.net().wiring();
  const std::vector<Cell>& cells =
      panel.with_cuts ? panel.with_cuts->cells().orbits() : context.net().cells();
  LayeredGraph graph;
  std::unordered_map<Port, End> ends;
  const auto add = [&](NodeKind kind, std::string label, const std::vector<Port>& ports) {
    Node node{.kind = kind, .label = std::move(label)};
    for (std::uint32_t slot = 0; slot < ports.size(); ++slot) {
      ends[ports[slot]] = {graph.nodes.size(), slot};
      const bool order_matters = slot > 0 && ports.size() > 2;
      node.ports.push_back(panel.numbers_ports ? std::to_string(ports[slot])
                           : order_matters     ? std::to_string(slot)
                                               : "");
    }
    graph.nodes.push_back(std::move(node));
  };
  for (std::uint32_t i = 0; i < cells.size(); ++i) {
    add(NodeKind::cell, cell_label(cells[i], panel.variables), cells[i].ports);
    graph.nodes.back().is_placeholder = panel.placeholders.contains(cells[i].symbol);
    if (const auto mark = panel.matched.find({summand, i}); mark != panel.matched.end()) {
      graph.nodes.back().matched = mark->second;
    }
  }
  if (panel.with_cuts) {
    for (const auto& [a, b] : panel.with_cuts->cuts().wires()) {
      add(NodeKind::cut, "", {a, b});
    }
  }
  for (std::size_t i = 0; i < context.interface().size(); ++i) {
    const std::string number = std::to_string(context.interface()[i]);
    std::string label = panel.net.names.at(i);
    label += panel.numbers_ports && label != number ? "=" + number : "";
    add(NodeKind::free_port, std::move(label), {context.interface()[i]});
  }
  for (const Port loop : wiring.loops()) {
    add(NodeKind::loop, panel.numbers_ports ? std::to_string(loop) : "", {});
  }
  const auto is_principal = [&](End end) {
    return end.node < cells.size() && end.slot == 0 && !graph.nodes[end.node].is_placeholder;
  };
  for (const auto& [a, b] : wiring.wires()) {
    const End from = ends.at(a);
    const End to = ends.at(b);
    graph.wires.push_back({from, to, {}, is_principal(from) && is_principal(to)});
  }
  return graph;
}

/// Whether the wire ends at a principal port or a free one. Those matter most to the eye, and
/// unless they form a vicious circle they can all be straight.
bool is_principal_or_free(const Wire& wire) { return wire.from.slot == 0 || wire.to.slot == 0; }

/// Turns each node to face the one that it is first reached from, by wires at principal or free
/// ports where possible. Gives each node the first node of its connected component.
std::vector<std::size_t> orient(LayeredGraph& graph) {
  std::vector<std::vector<const Wire*>> wires_at(graph.nodes.size());
  for (const Wire& wire : graph.wires) {
    wires_at[wire.from.node].push_back(&wire);
    wires_at[wire.to.node].push_back(&wire);
  }
  std::vector<bool> settled(graph.nodes.size());
  std::vector<std::size_t> components(graph.nodes.size());
  const auto spread_from = [&](std::size_t root, bool root_points_down) {
    std::deque<std::pair<std::size_t, bool>> queue = {{root, root_points_down}};
    while (!queue.empty()) {
      const auto [index, points_down] = queue.front();
      queue.pop_front();
      if (settled[index]) {
        continue;
      }
      settled[index] = true;
      components[index] = root;
      graph.nodes[index].points_down = points_down;
      for (const Wire* wire : wires_at[index]) {
        const bool forward = wire->from.node == index;
        const End near = forward ? wire->from : wire->to;
        const End far = forward ? wire->to : wire->from;
        const bool far_faces_down = !faces_down(graph.nodes[index], near.slot);
        queue.insert(is_principal_or_free(*wire) ? queue.begin() : queue.end(),
                     {far.node, far_faces_down == (far.slot == 0)});
      }
    }
  };
  for (const Wire& wire : graph.wires) {
    if (wire.active) {
      spread_from(std::min(wire.from.node, wire.to.node), true);
    }
  }
  // A component without an active pair is drawn like a term, with its root on top.
  for (std::size_t index = 0; index < graph.nodes.size(); ++index) {
    spread_from(index, graph.nodes[index].kind == NodeKind::free_port);
  }
  return components;
}

/// Puts the free ports into their rows. A component is turned over if that suits most of its ports.
void place_free_ports(LayeredGraph& graph, const std::vector<std::size_t>& components,
                      const PortRows& rows) {
  std::unordered_map<std::string, std::size_t> ports;
  for (std::size_t index = 0; index < graph.nodes.size(); ++index) {
    if (graph.nodes[index].kind == NodeKind::free_port) {
      ports[graph.nodes[index].label] = index;
    }
  }
  std::vector<int> agreement(graph.nodes.size());
  for (const bool on_top : {true, false}) {
    for (const std::string& name : on_top ? rows.top : rows.bottom) {
      if (const auto port = ports.find(name); port != ports.end()) {
        (on_top ? graph.top_row : graph.bottom_row).push_back(port->second);
        agreement[components[port->second]] +=
            graph.nodes[port->second].points_down == on_top ? 1 : -1;
      }
    }
  }
  for (std::size_t index = 0; index < graph.nodes.size(); ++index) {
    Node& node = graph.nodes[index];
    node.points_down = node.points_down != (agreement[components[index]] < 0);
  }
  for (const bool on_top : {true, false}) {
    for (const std::size_t port : on_top ? graph.top_row : graph.bottom_row) {
      graph.nodes[port].points_down = on_top;
    }
  }
}

/// All nodes, tree by tree, with the subtrees of each cell from left to right.
std::vector<std::size_t> in_reading_order(const LayeredGraph& graph) {
  std::vector<std::map<std::size_t, std::size_t, std::greater<>>> children(graph.nodes.size());
  std::vector<std::size_t> stack(graph.nodes.size());
  std::iota(stack.rbegin(), stack.rend(), 0);
  std::vector<bool> has_parent(graph.nodes.size());
  for (const Wire& wire : graph.wires) {
    const auto [child, parent] = std::ranges::minmax(wire.from, wire.to, {}, &End::slot);
    if (child.slot == 0 && parent.slot > 0) {
      children[parent.node][place_on_base(graph.nodes[parent.node], parent.slot)] = child.node;
      has_parent[child.node] = true;
    }
  }
  // Roots come off the stack first. A vicious circle has none, and starts anywhere.
  std::ranges::stable_partition(stack, [&](std::size_t node) -> bool { return has_parent[node]; });
  std::vector<std::size_t> order;
  std::vector<bool> seen(graph.nodes.size());
  while (!stack.empty()) {
    const std::size_t node = stack.back();
    stack.pop_back();
    if (!seen[node]) {
      seen[node] = true;
      order.push_back(node);
      for (const auto& [place, child] : children[node]) {
        stack.push_back(child);
      }
    }
  }
  return order;
}

/// Whether edges may lead down from one node to another. To keep large nets linear, a long search
/// stops and answers yes: the wire then merely gets two bends that it did not need.
bool may_descend(const std::vector<std::vector<std::size_t>>& below, std::size_t from,
                 std::size_t to) {
  constexpr std::size_t most_visits = 500;
  std::vector<std::size_t> stack = {from};
  std::unordered_set<std::size_t> seen = {from};
  while (!stack.empty() && !seen.contains(to)) {
    const std::size_t node = stack.back();
    stack.pop_back();
    for (const std::size_t next : below[node]) {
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

void add_edges(LayeredGraph& graph) {
  std::ranges::stable_sort(graph.wires, std::greater<>(), [](const Wire& wire) {
    return std::pair(wire.active, is_principal_or_free(wire));
  });
  std::vector<std::vector<std::size_t>> below(graph.nodes.size());
  const auto new_bend = [&] {
    graph.nodes.emplace_back();
    return End{.node = graph.nodes.size() - 1};
  };
  const auto down = [&](End end) { return faces_down(graph.nodes[end.node], end.slot); };
  for (Wire& wire : graph.wires) {
    if (!down(wire.from) && down(wire.to)) {
      std::swap(wire.from, wire.to);
    }
    std::vector<Edge> edges;
    if (!down(wire.from)) {
      const End cap = new_bend();
      edges = {{cap, wire.from}, {cap, wire.to}};
    } else if (down(wire.to)) {
      const End cup = new_bend();
      edges = {{wire.from, cup}, {wire.to, cup}};
    } else if (may_descend(below, wire.to.node, wire.from.node)) {
      const End cup = new_bend();
      const End cap = new_bend();
      edges = {{wire.from, cup}, {cap, cup}, {cap, wire.to}};
    } else {
      below[wire.from.node].push_back(wire.to.node);
      edges = {{wire.from, wire.to}};
    }
    for (const Edge& edge : edges) {
      wire.edges.push_back(graph.edges.size());
      graph.edges.push_back(edge);
    }
  }
}

/// All cells of a net are equally high, so that a bend clears every cell of its layer.
void measure(LayeredGraph& graph) {
  constexpr double label_depth = 19;  // From the base of a triangle to the far edge of its label.
  constexpr double port_pitch = 18;
  double widest = 0;
  for (const Node& node : graph.nodes) {
    widest = std::max(widest, node.kind == NodeKind::cell ? text_width(drawn_label(node)) : 0);
  }
  const double height = widest > 60 ? 56 : widest > 30 ? 48 : 40;
  for (Node& node : graph.nodes) {
    const double label = text_width(drawn_label(node));
    if (node.kind == NodeKind::cell) {
      const double ports = static_cast<double>(std::max<std::size_t>(2, node.ports.size()) - 1);
      const double width = std::max({46.0, (label + 4) / (1 - label_depth / height)});
      // An even number of points for each port, since Graphviz rounds its middle to a whole one.
      node.width = ports * std::max(port_pitch, 2 * std::ceil(width / ports / 2));
      node.height = height;
    } else if (node.kind == NodeKind::cut) {
      node.width = 6;
      node.height = height;
    } else if (node.kind == NodeKind::free_port) {
      node.width = std::ceil(label) + 4;
      node.height = 18;
    } else {
      node.width = node.height = node.kind == NodeKind::loop ? 30 : 1;
    }
  }
}

}  // namespace

double text_width(const std::string& text) {
  constexpr double column_width = 7.3;
  return column_width * static_cast<double>(markup::display_width(text));
}

std::string drawn_label(const Node& node) {
  constexpr std::size_t longest = 32;
  return markup::one_line(markup::abridged(node.label, longest));
}

bool faces_down(const Node& node, std::uint32_t slot) { return node.points_down == (slot == 0); }

std::size_t place_on_base(const Node& node, std::uint32_t slot) {
  return node.points_down ? slot - 1 : node.ports.size() - 1 - slot;
}

PortRows port_rows(const Scene& scene) {
  PortRows rows;
  if (scene.aligns_ports && !scene.panels.front().net.summands.empty()) {
    LayeredGraph graph = collect_nodes(scene.panels.front(), 0);
    orient(graph);
    for (const std::size_t index : in_reading_order(graph)) {
      if (const Node& node = graph.nodes[index]; node.kind == NodeKind::free_port) {
        (node.points_down ? rows.top : rows.bottom).push_back(node.label);
      }
    }
  }
  return rows;
}

LayeredGraph layered_graph(const Panel& panel, std::uint32_t summand, const PortRows& rows) {
  LayeredGraph graph = collect_nodes(panel, summand);
  place_free_ports(graph, orient(graph), rows);
  add_edges(graph);
  measure(graph);
  return graph;
}

}  // namespace joinable::pictures
