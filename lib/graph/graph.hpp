// The compact form of a canonical context that searches work on: ports are array indices.
// `Net` is the specification, and the tests hold this form against it.
#pragma once

#include <cassert>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "joinable/net.hpp"

namespace joinable {

using Index = std::uint32_t;
inline constexpr Index no_index = UINT32_MAX;

/// Ports 0 to `free_count() - 1` are the interface; the ports of each cell follow in order.
/// Whoever builds a graph connects every port; only assertions check that.
class Graph {
 public:
  explicit Graph(Index free_count = 0) : free_count_(free_count), ports_(free_count) {}

  void reserve(std::size_t cells, std::size_t ports) {
    cells_.reserve(cells);
    ports_.reserve(ports);
  }
  Index add_cell(Symbol symbol, std::span<const Expr> parameters = {}) {
    assert(parameters.size() == symbol.parameter_count());
    const Index cell = cell_count();
    cells_.push_back({symbol, port_count(), static_cast<Index>(parameters_.size())});
    for (Index slot = 0; slot <= symbol.arity(); ++slot) {
      ports_.push_back({no_index, cell});
    }
    if (!parameters.empty()) {
      parameters_.insert(parameters_.end(), parameters.begin(), parameters.end());
    }
    return cell;
  }
  /// Adds a cell like this one, not yet wired, to another graph.
  Index copy_cell(Index cell, Graph& target) const {
    return target.add_cell(symbol(cell), parameters(cell));
  }
  void connect(Index a, Index b) {
    assert(a != b && a < port_count() && b < port_count());
    ports_[a].peer = b;
    ports_[b].peer = a;
  }
  void set_loops(Index loops) { loops_ = loops; }

  [[nodiscard]] Index free_count() const { return free_count_; }
  [[nodiscard]] Index cell_count() const { return static_cast<Index>(cells_.size()); }
  [[nodiscard]] Index port_count() const { return static_cast<Index>(ports_.size()); }
  [[nodiscard]] Index loops() const { return loops_; }

  [[nodiscard]] Symbol symbol(Index cell) const { return cells_[cell].symbol; }
  /// The number of ports of a cell, the principal one included.
  [[nodiscard]] Index slots(Index cell) const { return symbol(cell).arity() + 1; }
  [[nodiscard]] Index port(Index cell, Index slot) const { return cells_[cell].first_port + slot; }
  [[nodiscard]] std::span<const Expr> parameters(Index cell) const {
    return std::span(parameters_)
        .subspan(cells_[cell].first_parameter, symbol(cell).parameter_count());
  }
  /// The parameters of all cells, in the order of the cells.
  [[nodiscard]] std::span<const Expr> all_parameters() const { return parameters_; }
  [[nodiscard]] std::span<Expr> all_parameters() { return parameters_; }

  [[nodiscard]] Index peer(Index port) const { return ports_[port].peer; }
  [[nodiscard]] bool is_free(Index port) const { return port < free_count_; }
  /// `no_index` for a free port.
  [[nodiscard]] Index cell_of(Index port) const { return ports_[port].cell; }
  [[nodiscard]] Index slot_of(Index port) const {
    assert(!is_free(port));
    return port - cells_[cell_of(port)].first_port;
  }
  /// Whether the wires pair off all ports.
  [[nodiscard]] bool is_wired() const;

 private:
  struct CellEntry {
    Symbol symbol;
    Index first_port;
    Index first_parameter;
  };
  struct PortEntry {
    Index peer = no_index;
    Index cell = no_index;
  };
  Index free_count_;
  Index loops_ = 0;
  std::vector<PortEntry> ports_;
  std::vector<CellEntry> cells_;
  std::vector<Expr> parameters_;
};

using GraphSum = std::vector<Graph>;

/// Both directions keep the order of the interface and of the cells. `to_context` keeps the numbers
/// of the ports too, and puts the loops after them.
Graph to_graph(const Context& context);
Context to_context(const Graph& graph);
GraphSum to_graphs(const Sum& sum);
Sum to_sum(const GraphSum& graphs);

/// Bytes that two graphs share exactly when they are equal up to a renaming that fixes the
/// interface, parameters being compared as syntax. Keys differ between runs: never order output by
/// them.
std::string canonical_key(const Graph& graph);
std::string canonical_key(const GraphSum& sum);

}  // namespace joinable
