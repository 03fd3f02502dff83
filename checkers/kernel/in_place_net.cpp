#include "checkers/kernel/in_place_net.hpp"

#include <algorithm>
#include <numeric>

namespace joinable::kernel {

// A carrier has the two ends of each wire side by side, and then the loops.
InPlaceNet::InPlaceNet(const Context& context)
    : free_count_(static_cast<Id>(context.interface().size())),
      loops_(context.net().loops().size()),
      ports_(free_count_) {
  require(context.is_canonical(), "a net leaves a free port out of its interface");
  const WPermutation& wiring = context.net().wiring();
  std::vector<Id> ends(2 * wiring.wire_count());
  for (Id port = 0; port < free_count_; ++port) {
    ends[*wiring.position(context.interface()[port])] = port;
  }
  add_cells(context.net(), ends);
  for (std::size_t end = 0; end < ends.size(); ++end) {
    ports_[ends[end]].peer = ends[end ^ 1U];
  }
}

Context InPlaceNet::to_context() const {
  std::vector<Cell> cells;
  std::vector<PortPair> wires;
  // Small numbers keep the tables of the net small.
  std::vector<Id> numbers(ports_.size());
  Id next = 0;
  const auto number = [&](Id port) {
    numbers[port] = next++;
    if (peer(port) < port) {
      wires.emplace_back(numbers[peer(port)], numbers[port]);
    }
    return numbers[port];
  };
  Interface interface;
  for (Id port = 0; port < free_count_; ++port) {
    interface.push_back(number(port));
  }
  for (const CellEntry& entry : cells_) {
    if (entry.is_alive) {
      Cell& cell = cells.emplace_back(Cell{entry.symbol, {}, entry.parameters});
      for (Id slot = 0; slot <= entry.symbol.arity(); ++slot) {
        cell.ports.push_back(number(entry.first_port + slot));
      }
    }
  }
  std::vector<Port> loops(loops_);
  std::iota(loops.begin(), loops.end(), next);
  return {Net(wires, std::move(cells), loops), std::move(interface)};
}

bool InPlaceNet::has_match(const Rule& rule, std::span<const Id> cells) const {
  const Net& left = rule.left().net();
  std::vector<Id> sorted(cells.begin(), cells.end());
  std::ranges::sort(sorted);
  const auto symbol_of = [&](Id cell) { return symbol(cell); };
  if (left.loops().size() > loops_ || std::ranges::adjacent_find(sorted) != sorted.end() ||
      !std::ranges::equal(left.cells(), cells, {}, &Cell::symbol, symbol_of)) {
    return false;
  }
  for (std::size_t i = 0; i < cells.size(); ++i) {
    for (Id slot = 0; slot < left.cells()[i].ports.size(); ++slot) {
      const std::optional<Place> other = left.place(left.peer(left.cells()[i].ports[slot]));
      if (other && peer(port(cells[i], slot)) != port(cells[other->cell], other->slot)) {
        return false;
      }
    }
  }
  return true;
}

Binding InPlaceNet::bind(const Rule& rule, std::size_t branch, std::span<const Id> cells) const {
  return bind_parameters(rule, branch, [&](std::size_t i, std::size_t j) -> const Expr& {
    return parameters(cells[i])[j];
  });
}

// A free port of the right side stands for whatever is now wired to the matching port of a dead
// cell. Where the host joins two such ports, laying the first wire changes that for the second.
void InPlaceNet::replace(const Rule& rule, std::span<const Id> cells, const Context& right,
                         std::span<const Expr> values) {
  const Net& left = rule.left().net();
  const WPermutation& wiring = right.net().wiring();
  std::vector<Id> ends(2 * wiring.wire_count());
  for (std::size_t i = 0; i < right.interface().size(); ++i) {
    const Place place = *left.place(left.peer(rule.left().interface()[i]));
    ends[*wiring.position(right.interface()[i])] = port(cells[place.cell], place.slot);
  }
  const Moment before = now();
  add_cells(right.net(), ends);
  for (CellEntry& cell : std::span(cells_).subspan(before.cells)) {
    for (Expr& parameter : cell.parameters) {
      parameter = substitute(parameter, values);
    }
  }
  const auto beyond = [&](Id end) { return end < before.ports ? peer(end) : end; };
  for (std::size_t end = 0; end < ends.size(); end += 2) {
    if (beyond(ends[end]) == ends[end + 1]) {
      ++loops_;
    } else {
      connect(beyond(ends[end]), beyond(ends[end + 1]));
    }
  }
  for (const Id cell : cells) {
    cells_[cell].is_alive = false;
    removed_.push_back(cell);
  }
  loops_ = loops_ + right.net().loops().size() - left.loops().size();
}

void InPlaceNet::undo_since(const Moment& moment) {
  for (; rewired_.size() > moment.rewired; rewired_.pop_back()) {
    ports_[rewired_.back().first].peer = rewired_.back().second;
  }
  for (; removed_.size() > moment.removed; removed_.pop_back()) {
    cells_[removed_.back()].is_alive = true;
  }
  cells_.resize(moment.cells);
  ports_.resize(moment.ports);
  loops_ = moment.loops;
}

void InPlaceNet::add_cells(const Net& net, std::vector<Id>& ends) {
  constexpr std::size_t most_ports = 1U << 27U;
  if (ports_.size() + ends.size() > most_ports) {
    throw LimitError("the limit of 2^27 ports made in one derivation");
  }
  for (const Cell& cell : net.cells()) {
    const Id first_port = ports_made();
    for (const Port port : cell.ports) {
      ends[*net.wiring().position(port)] = ports_made();
      ports_.push_back({none, cells_made()});
    }
    cells_.push_back({cell.symbol, cell.parameters, first_port});
  }
}

void InPlaceNet::connect(Id a, Id b) {
  rewired_.emplace_back(a, std::exchange(ports_[a].peer, b));
  rewired_.emplace_back(b, std::exchange(ports_[b].peer, a));
}

}  // namespace joinable::kernel
