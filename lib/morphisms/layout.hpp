// The form of a net that the searches for morphisms work on. A free port and a loop are nodes of
// one slot, beside the cells, so that every component is a connected graph of labelled nodes.
#pragma once

#include <array>
#include <map>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "joinable/net.hpp"
#include "lib/graph/node_graph.hpp"

namespace joinable {

/// Numbers the kinds of node in the order in which they are first seen.
class NodeLabels {
 public:
  static constexpr Index free_port = 0;
  static constexpr Index loop = 1;

  /// Cells have one label when they have the same symbol and parameters.
  Index of(const Cell& cell);
  /// The label of a node like `label` with a mark on one slot.
  Index marked(Index label, Index slot, Index mark);
  [[nodiscard]] Index size() const { return size_; }

 private:
  Index number(Index& entry);

  Index size_ = 2;
  std::vector<Index> by_symbol_;
  std::unordered_map<std::string, Index> with_parameters_;
  std::map<std::array<Index, 3>, Index> with_marks_;
};

struct Component {
  /// Its stretch of `Layout::members`.
  Index begin = 0;
  Index size = 0;
  Index cells = 0;
  /// Whether it has no free port.
  bool closed = true;
};

/// The cells in their order, then the free ports, then the loops.
struct Layout : NodeGraph {
  Layout(Net from, NodeLabels& names);

  /// Throws Error outside the carrier.
  [[nodiscard]] Index index_of(Port port) const;
  [[nodiscard]] Port name_of(Index port) const;
  [[nodiscard]] bool is_cell(Index node) const { return node < net.cells().size(); }
  [[nodiscard]] bool is_free(Index port) const {
    return port - first[net.cells().size()] < net.free_ports().size();
  }
  [[nodiscard]] std::span<const Index> nodes(const Component& component) const {
    return std::span(members).subspan(component.begin, component.size);
  }
  [[nodiscard]] const Component& component_at(Index node) const {
    return components[component_of[node]];
  }

  Net net;
  /// The port for each position in the carrier.
  std::vector<Index> carrier;
  std::vector<Component> components;
  /// The nodes of each component in turn, breadth first.
  std::vector<Index> members;
  std::vector<Index> component_of;
};

}  // namespace joinable
