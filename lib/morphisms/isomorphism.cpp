#include "lib/morphisms/isomorphism.hpp"

#include <algorithm>
#include <tuple>

namespace joinable {

Census classify_marked(const Layout& layout, const PortMarks& marks, NodeLabels& labels,
                       ShapeTable& shapes) {
  // The marks of one node must be folded into its label in the order of the slots.
  std::vector<std::pair<Index, Index>> by_port;
  by_port.reserve(marks.size());
  for (const auto& [port, mark] : marks) {
    by_port.emplace_back(layout.index_of(port), mark);
  }
  std::ranges::sort(by_port);
  std::vector<Index> marked = layout.labels;
  for (const auto& [port, mark] : by_port) {
    const NodeSlot at = layout.place(port);
    marked[at.node] = labels.marked(marked[at.node], at.slot, mark);
  }
  return shapes.classify(layout, marked);
}

std::vector<Index> shape_list(const Census& census) {
  std::vector<Index> list(census.by_shape.size());
  std::ranges::transform(census.by_shape, list.begin(),
                         [&](Index component) { return census.shapes[component]; });
  return list;
}

std::vector<Port> pair_components(const Census& a, const Census& b) {
  const Layout& source = *a.layout;
  const Layout& target = *b.layout;
  std::vector<Index> node_images(source.node_count());
  for (std::size_t i = 0; i < a.by_shape.size(); ++i) {
    const auto from = a.nodes(a.by_shape[i]);
    const auto to = b.nodes(b.by_shape[i]);
    for (std::size_t j = 0; j < from.size(); ++j) {
      node_images[from[j]] = to[j];
    }
  }
  std::vector<Port> names(target.port_count());
  for (std::size_t position = 0; position < names.size(); ++position) {
    names[target.carrier[position]] = target.net.carrier()[position];
  }
  std::vector<Port> by_port(source.port_count());
  for (Index node = 0; node < source.node_count(); ++node) {
    std::copy_n(names.begin() + target.first[node_images[node]], source.slots(node),
                by_port.begin() + source.first[node]);
  }
  std::ranges::transform(source.carrier, names.begin(), [&](Index port) { return by_port[port]; });
  return names;
}

obstacle::Surplus find_surplus(const Census& a, const Census& b) {
  std::tuple<std::size_t, bool, Index> least(SIZE_MAX, false, 0);
  for (const bool in_target : {false, true}) {
    const Census& own = in_target ? b : a;
    for (std::size_t i = 0; i < own.by_shape.size();) {
      const Index component = own.by_shape[i];
      const std::size_t copies = own.with_shape(own.shapes[component]).size();
      if (copies > (in_target ? a : b).with_shape(own.shapes[component]).size()) {
        least = std::min(least, {own.nodes(component).size(), in_target, component});
      }
      i += copies;
    }
  }
  const auto [size, in_target, component] = least;
  obstacle::Surplus surplus = describe_surplus(in_target ? b : a, component);
  surplus.in_target = in_target;
  return surplus;
}

}  // namespace joinable
