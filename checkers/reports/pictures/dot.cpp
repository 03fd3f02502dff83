// Graphviz can tell the ports of a node apart only as the cells of a table, so each triangle has a
// table behind it with one cell for each auxiliary port.
#include "checkers/reports/pictures/dot.hpp"

#include <algorithm>
#include <iomanip>
#include <sstream>

#include "checkers/reports/markup/escape.hpp"
#include "checkers/reports/pictures/palette.hpp"
#include "checkers/reports/pictures/pictures.hpp"

namespace joinable::pictures {
namespace {

/// Text for a label between angle brackets, where Graphviz still expands a backslash.
std::string dot_text(const std::string& text) {
  constexpr std::size_t longest = 200;
  std::string result;
  for (const char c : markup::xml(markup::one_line(markup::abridged(text, longest)))) {
    result.append(c == '\\' ? 2 : 1, c);
  }
  return result;
}

std::string dot_label(const std::vector<std::string>& lines) {
  std::string text;
  for (const std::string& line : lines) {
    text += line.empty() ? "" : (text.empty() ? "" : "<br/>") + dot_text(line);
  }
  return text.empty() ? "\"\"" : "<" + text + ">";
}

void write_size(std::ostream& out, double width, double height) {
  out << "width=" << width / points_per_inch << ", height=" << height / points_per_inch;
}

void write_port_table(std::ostream& out, const Node& node, double height, const std::string& text) {
  const std::size_t arity = node.ports.size() - 1;
  std::vector<std::uint32_t> slots(arity);
  for (std::uint32_t slot = 1; slot <= arity; ++slot) {
    slots[place_on_base(node, slot)] = slot;
  }
  std::string base = "<tr>";
  for (const std::uint32_t slot : slots) {
    base += "<td port=\"p" + std::to_string(slot) + R"(" height="1" width=")" +
            std::to_string(static_cast<std::size_t>(node.width) / arity) + "\"></td>";
  }
  base += arity == 0 ? "<td></td></tr>" : "</tr>";
  const std::string body = "<tr><td colspan=\"" + std::to_string(std::max<std::size_t>(1, arity)) +
                           "\" height=\"" + std::to_string(static_cast<int>(height) - 1) + "\">" +
                           text + "</td></tr>";
  out << R"(label=<<table border="0" cellspacing="0" cellpadding="0">)"
      << (node.points_down ? base + body : body + base) << "</table>>";
}

void write_edge(std::ostream& out, const LayeredGraph& graph, const Edge& edge,
                const std::string& prefix) {
  const auto write_end = [&](End end, const char* compass) {
    const NodeKind kind = graph.nodes[end.node].kind;
    out << prefix << end.node;
    if (kind == NodeKind::cell && end.slot > 0) {
      out << ":p" << end.slot;
    }
    out << (kind == NodeKind::bend ? "" : compass);
  };
  out << "  ";
  write_end(edge.top, ":s");
  out << " -> ";
  write_end(edge.bottom, ":n");
}

/// Nodes in a layer of their own. Invisible edges keep them in order.
void write_row(std::ostream& out, const std::vector<std::size_t>& row, const char* rank) {
  if (!row.empty()) {
    out << "  { rank=" << rank << "; edge [style=invis]; n" << row.front();
    for (std::size_t i = 1; i < row.size(); ++i) {
      out << " -> n" << row[i];
    }
    out << "; }\n";
  }
}

void write_visible_node(std::ostream& out, const Node& node) {
  switch (node.kind) {
    case NodeKind::cell:
      // Graphviz's triangles fill three quarters of their height, so that the base lies along the
      // edge of a table half as high.
      out << "shape=" << (node.points_down ? "invtriangle" : "triangle")
          << ", fixedsize=shape, style=" << (node.is_placeholder ? "dashed" : "filled")
          << ", fillcolor=\"" << palette::cell_fill(node.matched) << "\", ";
      write_size(out, node.width, node.height * 4 / 3);
      out << ", ";
      write_port_table(out, node, node.height * 2 / 3, dot_text(drawn_label(node)));
      break;
    case NodeKind::cut:
      out << R"(class=cut, shape=plain, label=<<table border="1" sides="LR" cellspacing="0">)"
          << R"(<tr><td border="0" height="24"></td></tr></table>>)";
      break;
    case NodeKind::free_port:
      out << "shape=plain, label=" << dot_label({node.label});
      break;
    case NodeKind::loop:
      out << "shape=circle, width=0.4, fixedsize=true, label=" << dot_label({node.label});
      break;
    case NodeKind::bend:
      out << "shape=point, width=0.01";
      break;
  }
}

void write_visible_graph(std::ostream& out, const LayeredGraph& graph, const std::string& prefix) {
  for (std::size_t i = 0; i < graph.nodes.size(); ++i) {
    out << "  " << prefix << i << " [";
    write_visible_node(out, graph.nodes[i]);
    out << "];\n";
  }
  for (const Wire& wire : graph.wires) {
    for (const std::size_t edge : wire.edges) {
      write_edge(out, graph, graph.edges[edge], prefix);
      if (wire.active) {
        out << " [penwidth=3, weight=8, color=\"" << palette::active_pair << "\"]";
      }
      out << ";\n";
    }
  }
}

/// A cluster named `cluster_<name>`, with a node `<name>` for arrows to aim at.
void write_panel(std::ostream& out, const Panel& panel, const PortRows& rows,
                 const std::string& name) {
  const std::size_t summands = panel.net.summands.size();
  out << "subgraph cluster_" << name << " {\n  label=" << dot_label({panel.name}) << ";\n  " << name
      << (summands == 0 ? " [shape=plain, label=\"0\"];\n" : " [shape=point, style=invis];\n");
  for (std::uint32_t i = 0; i < summands; ++i) {
    const std::string prefix = name + "s" + std::to_string(i) + "n";
    if (summands > 1) {
      out << "subgraph cluster_" << prefix << " {\n  label=\"summand " << i + 1 << "\";\n  "
          << prefix << " [shape=point, style=invis];\n";
    }
    write_visible_graph(out, layered_graph(panel, i, rows), prefix);
    out << (summands > 1 ? "}\n" : "");
  }
  out << "}\n";
}

}  // namespace

std::string layout_request(const LayeredGraph& graph) {
  std::ostringstream out;
  out << "digraph {\n  nodesep=0.16; ranksep=" << layer_gap / points_per_inch
      << ";\n  node [shape=box, fixedsize=true, label=\"\"];\n  edge [dir=none];\n";
  for (std::size_t i = 0; i < graph.nodes.size(); ++i) {
    const Node& node = graph.nodes[i];
    out << "  n" << i << " [";
    write_size(out, node.width, node.height);
    if (node.kind == NodeKind::cell && node.ports.size() > 1) {
      out << ", fixedsize=shape, margin=0, ";
      write_port_table(out, node, node.height, "");
    }
    out << "];\n";
  }
  for (const Wire& wire : graph.wires) {
    const int weight = wire.active ? 16 : wire.edges.size() == 1 ? 3 : 1;
    for (const std::size_t edge : wire.edges) {
      write_edge(out, graph, graph.edges[edge], "n");
      out << " [weight=" << weight << ", color=\"#" << std::setfill('0') << std::setw(6) << edge
          << "\"];\n";
    }
  }
  write_row(out, graph.top_row, "source");
  write_row(out, graph.bottom_row, "sink");
  out << "}\n";
  return out.str();
}

std::string to_dot(const Picture& picture) {
  std::ostringstream out;
  out << "digraph joinable {\n  compound=true; fontname=monospace; ranksep=0.3; pencolor=\""
      << palette::frame << "\";\n  node [fontname=monospace, fontsize=12];\n"
      << "  edge [dir=none, fontname=monospace, fontsize=12];\n";
  for (std::size_t s = 0; s < picture.size(); ++s) {
    const Scene& scene = picture[s];
    const auto name = [&](std::size_t panel) {
      return "g" + std::to_string(s) + "p" + std::to_string(panel);
    };
    out << "subgraph cluster_g" << s << " {\n  label=" << dot_label({scene.title}) << ";\n";
    const PortRows rows = port_rows(scene);
    for (std::size_t p = 0; p < scene.panels.size(); ++p) {
      write_panel(out, scene.panels[p], rows, name(p));
    }
    for (const Arrow& arrow : scene.arrows) {
      out << "  " << name(arrow.from) << " -> " << name(arrow.to)
          << " [dir=forward, style=dashed, minlen=4, ltail=cluster_" << name(arrow.from)
          << ", lhead=cluster_" << name(arrow.to) << ", label=" << dot_label(arrow.label) << "];\n";
    }
    out << "}\n";
  }
  out << "}\n";
  return out.str();
}

}  // namespace joinable::pictures
