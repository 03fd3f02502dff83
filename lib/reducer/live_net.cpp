#include "lib/reducer/live_net.hpp"

#include <cassert>
#include <utility>

#include "joinable/error.hpp"
#include "lib/reducer/budget.hpp"

namespace joinable::reducer {

// Cells are added in order to an empty net, so every port keeps its number.
LiveNet::LiveNet(const Graph& net)
    : free_count_(net.free_count()), loops_(net.loops()), ports_(net.free_count()) {
  for (Index cell = 0; cell < net.cell_count(); ++cell) {
    add_cell(net, cell, {});
  }
  for (Index port = 0; port < net.port_count(); ++port) {
    ports_[port].peer = net.peer(port);
  }
}

std::vector<Index> LiveNet::cells() const {
  std::vector<Index> result;
  for (const Record& entry : records_) {
    if (entry.is_alive) {
      result.push_back(entry.first_port);
    }
  }
  return result;
}

std::uint64_t LiveNet::bytes() const {
  return sizeof(LiveNet) + ports_.capacity() * sizeof(PortEntry) +
         records_.capacity() * sizeof(Record) + parameters_.capacity() * sizeof(Integer) +
         big_bytes_;
}

Index LiveNet::add_cell(const Graph& from, Index cell, std::span<const Integer> variables) {
  const Symbol symbol = from.symbol(cell);
  auto added = static_cast<Index>(ports_.size());
  if (const auto dead = dead_.find(symbol); dead != dead_.end() && !dead->second.empty()) {
    added = dead->second.back();
    dead->second.pop_back();
  } else {
    if (ports_.size() > no_index / 2) {
      throw LimitError("the number of ports that a net can have");
    }
    ports_.resize(ports_.size() + symbol.arity() + 1,
                  {no_index, static_cast<Index>(records_.size())});
    records_.push_back({symbol, added, static_cast<Index>(parameters_.size()), 0, false});
    parameters_.resize(parameters_.size() + symbol.parameter_count());
  }
  Record& entry = records_[ports_[added].record];
  assert(!entry.is_alive && entry.symbol == symbol);
  entry.is_alive = true;
  entry.serial = cells_made_++;
  Index place = entry.first_parameter;
  for (const Expr& parameter : from.parameters(cell)) {
    parameters_[place] = evaluate(parameter, variables).value();
    big_bytes_ += footprint(parameters_[place++]);
  }
  return added;
}

void LiveNet::remove_cell(Index cell) {
  Record& entry = records_[ports_[cell].record];
  assert(entry.is_alive);
  entry.is_alive = false;
  for (Index i = 0; i < entry.symbol.parameter_count(); ++i) {
    big_bytes_ -= footprint(std::exchange(parameters_[entry.first_parameter + i], 0));
  }
  dead_[entry.symbol].push_back(cell);
}

// Each port of the old cells on the interface stands for whatever its wire leads to *now*. Joining
// that to its new neighbour may redirect the wire of another such port, which is just what is
// needed when the match joins two ports of the interface to each other.
void LiveNet::replace(const Graph& left, std::span<const Index> cells, const Graph& right,
                      std::span<const Integer> variables, std::vector<Index>& touched) {
  const std::size_t first_new = touched.size();
  for (Index cell = 0; cell < right.cell_count(); ++cell) {
    touched.push_back(add_cell(right, cell, variables));
  }
  const auto old_port = [&](Index free_port) {
    const Index inner = left.peer(free_port);
    return cells[left.cell_of(inner)] + left.slot_of(inner);
  };
  const auto end = [&](Index port) {
    return right.is_free(port) ? peer(old_port(port))
                               : touched[first_new + right.cell_of(port)] + right.slot_of(port);
  };
  for (Index port = 0; port < right.port_count(); ++port) {
    const Index other = right.peer(port);
    if (other < port) {
      continue;
    }
    const Index a = end(port);
    if (right.is_free(other) && a == old_port(other)) {
      ++loops_;
      continue;
    }
    connect(a, end(other));
    // Any new match that lacks the new cells has both ends of a new wire.
    if (right.is_free(other) && !is_free(a)) {
      touched.push_back(cell_of(a));
    }
  }
  for (const Index cell : cells) {
    remove_cell(cell);
  }
  assert(loops_ >= left.loops());
  loops_ = loops_ - left.loops() + right.loops();
}

Index LiveNet::copy_cell(Index cell, Graph& target) const {
  std::vector<Expr> constants;
  for (const Integer& parameter : parameters(cell)) {
    constants.push_back(Expr::constant(parameter));
  }
  return target.add_cell(symbol(cell), constants);
}

}  // namespace joinable::reducer
