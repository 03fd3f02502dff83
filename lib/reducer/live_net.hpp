// A net that is rewritten in place. A cell is a run of ports, principal port first, and is known by
// the first of them. The run of a dead cell goes to the next cell of the same symbol, so a number
// that once was a cell is always a cell of that symbol, dead or alive.
#pragma once

#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "lib/graph/graph.hpp"

namespace joinable::reducer {

class LiveNet {
 public:
  /// Throws Error if a parameter is no constant.
  explicit LiveNet(const Graph& net);

  [[nodiscard]] Index free_count() const { return free_count_; }
  /// With the ports of dead cells.
  [[nodiscard]] Index port_count() const { return static_cast<Index>(ports_.size()); }
  [[nodiscard]] static Index port(Index cell, Index slot) { return cell + slot; }
  [[nodiscard]] Index slots(Index cell) const { return symbol(cell).arity() + 1; }
  [[nodiscard]] Index slot_of(Index port) const { return port - cell_of(port); }
  [[nodiscard]] Index peer(Index port) const { return ports_[port].peer; }
  [[nodiscard]] bool is_free(Index port) const { return port < free_count_; }
  /// The cell that has `port`, which is not free.
  [[nodiscard]] Index cell_of(Index port) const { return record(port).first_port; }
  [[nodiscard]] Symbol symbol(Index port) const { return record(port).symbol; }
  [[nodiscard]] bool is_alive(Index cell) const { return record(cell).is_alive; }
  /// How many cells were made before it.
  [[nodiscard]] Index serial(Index cell) const { return record(cell).serial; }
  [[nodiscard]] std::span<const Integer> parameters(Index cell) const {
    return std::span(parameters_)
        .subspan(record(cell).first_parameter, symbol(cell).parameter_count());
  }
  [[nodiscard]] std::vector<Index> cells() const;
  [[nodiscard]] std::uint64_t loops() const { return loops_; }
  /// About how much memory it holds.
  [[nodiscard]] std::uint64_t bytes() const;

  /// Cuts out `left`, which lies on `cells`, and glues in `right` with these values of the
  /// variables. Adds the new cells to `touched`, and the old ones that have a new wire.
  void replace(const Graph& left, std::span<const Index> cells, const Graph& right,
               std::span<const Integer> variables, std::vector<Index>& touched);
  void drop_loops() { loops_ = 0; }

  /// Adds a cell like this one, not yet wired, to a graph.
  Index copy_cell(Index cell, Graph& target) const;

 private:
  struct PortEntry {
    Index peer = no_index;
    Index record = no_index;
  };
  struct Record {
    Symbol symbol;
    Index first_port;
    Index first_parameter;
    Index serial;
    bool is_alive;
  };

  [[nodiscard]] const Record& record(Index port) const { return records_[ports_[port].record]; }
  Index add_cell(const Graph& from, Index cell, std::span<const Integer> variables);
  void remove_cell(Index cell);
  void connect(Index a, Index b) {
    ports_[a].peer = b;
    ports_[b].peer = a;
  }

  Index free_count_;
  Index cells_made_ = 0;
  std::uint64_t loops_;
  std::uint64_t big_bytes_ = 0;
  std::vector<PortEntry> ports_;
  std::vector<Record> records_;
  std::vector<Integer> parameters_;
  std::unordered_map<Symbol, std::vector<Index>> dead_;
};

}  // namespace joinable::reducer
