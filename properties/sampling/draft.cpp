#include "properties/sampling/draft.hpp"

#include <algorithm>

namespace joinable::sampling {

std::uint32_t Draft::add_cell(Symbol symbol) {
  const auto index = static_cast<std::uint32_t>(cells_.size());
  const auto types = family_->signature.find(symbol);
  Cell cell{symbol, {}, std::vector<Expr>(symbol.parameter_count())};
  for (std::uint32_t slot = 0; slot <= symbol.arity(); ++slot) {
    cell.ports.push_back(ports_.size());
    ports_.push_back(
        {{index, slot}, types == family_->signature.end() ? PortType{} : types->second[slot], {}});
  }
  cells_.push_back(std::move(cell));
  return index;
}

Port Draft::add_end(const PortType& type) {
  ends_.push_back(ports_.size());
  ports_.push_back({{no_cell, 0}, type, {}});
  return ends_.back();
}

void Draft::ensure_loops(std::size_t count) {
  if (family_->loops && !family_->acyclic) {
    loops_ = std::max(loops_, count);
  }
}

std::vector<Port> Draft::open_ports() const {
  std::vector<Port> open;
  for (Port port = 0; port < ports_.size(); ++port) {
    if (!peer(port)) {
      open.push_back(port);
    }
  }
  return open;
}

bool Draft::reaches(std::uint32_t from, std::uint32_t to) const {
  if (from == no_cell || to == no_cell) {
    return false;
  }
  std::vector<bool> seen(cells_.size());
  std::vector<std::uint32_t> pending{from};
  while (!pending.empty()) {
    const std::uint32_t cell = pending.back();
    pending.pop_back();
    if (cell == to) {
      return true;
    }
    for (const Port port : cells_[cell].ports) {
      if (type(port).direction != Direction::out || !peer(port)) {
        continue;
      }
      const std::uint32_t next = place(*peer(port)).cell;
      if (next != no_cell && !seen[next]) {
        seen[next] = true;
        pending.push_back(next);
      }
    }
  }
  return false;
}

bool Draft::join(Port a, Port b) {
  if (a == b || peer(a) || peer(b)) {
    return false;
  }
  if (!family_->signature.empty()) {
    if (type(a).direction == type(b).direction || type(a).sort != type(b).sort) {
      return false;
    }
    if (type(a).direction == Direction::in) {
      std::swap(a, b);
    }
    if (family_->acyclic && reaches(place(b).cell, place(a).cell)) {
      return false;
    }
  }
  ports_[a].peer = b;
  ports_[b].peer = a;
  return true;
}

void Draft::wire(Dice& dice, unsigned percent) {
  // Looking only so far ahead keeps this linear where most ports have no partner.
  constexpr std::size_t lookahead = 64;
  std::vector<Port> open = open_ports();
  dice.shuffle(open);
  for (std::size_t i = 0; i < open.size(); ++i) {
    if (peer(open[i]) || !dice.percent(percent)) {
      continue;
    }
    const std::size_t end = std::min(open.size(), i + lookahead);
    for (std::size_t j = i + 1; j < end && !peer(open[i]); ++j) {
      join(open[i], open[j]);
    }
  }
}

Context Draft::finish() const {
  Interface interface = ends_;
  std::vector<PortPair> wires;
  Port fresh = ports_.size();
  for (Port port = 0; port < ports_.size(); ++port) {
    if (!peer(port)) {
      wires.emplace_back(port, fresh);
      interface.push_back(fresh++);
    } else if (port < *peer(port)) {
      wires.emplace_back(port, *peer(port));
    }
  }
  for (std::size_t i = 0; i < bare_wires_; ++i, fresh += 2) {
    wires.emplace_back(fresh, fresh + 1);
    interface.insert(interface.end(), {fresh, fresh + 1});
  }
  std::vector<Port> loops;
  while (loops.size() < loops_) {
    loops.push_back(fresh++);
  }
  return {Net(wires, cells_, loops), std::move(interface)};
}

}  // namespace joinable::sampling
