#include "checkers/reports/pictures/layout.hpp"

#include <algorithm>
#include <numeric>
#include <sstream>
#include <utility>

#include "checkers/reports/pictures/dot.hpp"
#include "checkers/reports/pictures/dot_process.hpp"
#include "checkers/reports/pictures/pictures.hpp"

namespace joinable::pictures {
namespace {

Point read_point(std::istream& in) {
  Point point;
  in >> point.x >> point.y;
  return {point.x * points_per_inch, -point.y * points_per_inch};
}

/// Reads the number after the one character that starts "n12" or "#000012".
std::size_t read_index(std::istream& in, std::size_t bound) {
  char prefix = 0;
  std::size_t index = 0;
  if (!(in >> prefix >> index) || index >= bound) {
    throw LayoutError("Graphviz gave a layout that cannot be read");
  }
  return index;
}

void read_edge(std::istream& in, Layout& layout) {
  std::string skipped;
  std::size_t count = 0;
  in >> skipped >> skipped >> count;
  Curve curve;
  Point last = read_point(in);
  for (std::size_t i = 1; in && i + 3 <= count; i += 3) {
    curve.push_back({last, read_point(in), read_point(in), read_point(in)});
    last = curve.back()[3];
  }
  if (std::string style; in >> style && style != "invis") {
    layout.edges[read_index(in, layout.edges.size())] = std::move(curve);
  }
}

Layout read_layout(const std::string& output, const LayeredGraph& graph) {
  std::istringstream in(output);
  Layout layout{std::vector<Point>(graph.nodes.size()), std::vector<Curve>(graph.edges.size())};
  for (std::string line; std::getline(in, line);) {
    std::istringstream words(line);
    std::string keyword;
    words >> keyword;
    if (keyword == "node") {
      const std::size_t node = read_index(words, layout.centres.size());
      layout.centres[node] = read_point(words);
    } else if (keyword == "edge") {
      read_edge(words, layout);
    }
  }
  return layout;
}

}  // namespace

// One process takes the graphs from the smallest up. When it fails on one, a new process takes the
// rest. Those of nearly the same size are left out too: they are mostly the same net a step later.
Layouts lay_out(const std::vector<LayeredGraph>& graphs, double seconds_each,
                const Deadline& deadline) {
  const auto size = [&](std::size_t graph) { return graphs[graph].wires.size(); };
  std::vector<std::size_t> order(graphs.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, size);
  std::vector<std::optional<Layout>> layouts(graphs.size());
  std::string complaint;
  bool only_crashed = !graphs.empty();
  auto next = order.begin();
  while (next != order.end() && !deadline.passed()) {
    std::string requests;
    std::for_each(next, order.end(), [&](std::size_t i) { requests += layout_request(graphs[i]); });
    DotProcess dot(requests);
    for (; next != order.end(); ++next) {
      const std::optional<std::string> output = dot.next_layout(seconds_each, deadline);
      only_crashed = only_crashed && !output && dot.has_exited();
      if (!output) {
        if (dot.has_exited() && complaint.empty()) {
          complaint = dot.complaint();
        }
        next = std::ranges::upper_bound(next, order.end(), size(*next) * 11 / 10, {}, size);
        break;
      }
      layouts[*next] = read_layout(*output, graphs[*next]);
    }
  }
  if (only_crashed && next == order.end()) {
    throw LayoutError("Graphviz stopped before it had laid out any net: " + complaint);
  }
  return {std::move(layouts), std::move(complaint)};
}

}  // namespace joinable::pictures
