// A step moves each wire that ended at a port of its left side: to a port of the right side, or
// onto the wires at another left port. Each such move is recorded once, and is applied to the wires
// that the port has and to those that it gets later.
#include "lib/flow/wire_flow.hpp"

#include <algorithm>

namespace joinable::flow {
namespace {

// The work of storing something, in units of one look at a bit.
constexpr std::uint64_t wire_cost = 40;
constexpr std::uint64_t entry_cost = 50;

std::uint64_t packed(Id high, Id low) { return std::uint64_t{high} << 32 | low; }

}  // namespace

Id WireFlow::add_label(Label label) {
  first_slots_.push_back(labels_.empty() ? 0 : first_slots_.back() + labels_.back().slots);
  labels_.push_back(label);
  colours_of_label_.emplace_back();
  return static_cast<Id>(labels_.size() - 1);
}

Id WireFlow::add_production(const Production& production) {
  const auto id = static_cast<Id>(productions_.size());
  productions_.push_back(&production);
  first_sites_.push_back(first_sites_.back() + static_cast<Id>(production.labels.size()));
  work_ += entry_cost;
  index_left_side(id);
  return id;
}

bool WireFlow::run(std::uint64_t max_work, const Deadline& deadline) {
  max_work_ = max_work;
  for (std::uint64_t turn = 0; work_ < max_work_; ++turn) {
    if (turn % 256 == 0) {
      deadline.enforce();
    }
    if (!matches_.empty()) {
      Step match = std::move(matches_.front());
      matches_.pop_front();
      take_step(match.production, std::move(match.colours));
    } else if (matched_colours_ < colours_.size()) {
      match_at_colour(matched_colours_++);
    } else if (!new_wires_.empty()) {
      const auto [a, b] = new_wires_.front();
      new_wires_.pop_front();
      follow_wire(a, b);
    } else {
      return true;
    }
  }
  return false;
}

const WireFlow::Link& WireFlow::link(Id from, Id to) const {
  return *std::ranges::find(ports_[from].links, to, &Link::port);
}

bool WireFlow::is_wired(Id a, Id b) const {
  const std::vector<std::uint64_t>& bits = ports_[a].wired;
  return b / 64 < bits.size() && (bits[b / 64] >> b % 64 & 1) != 0;
}

bool WireFlow::has_all_wires_of(Id a, Id b) const {
  const std::vector<std::uint64_t>& few = ports_[b].wired;
  const std::vector<std::uint64_t>& many = ports_[a].wired;
  return few.size() <= many.size() &&
         std::equal(few.begin(), few.end(), many.begin(),
                    [](std::uint64_t part, std::uint64_t whole) { return (part & ~whole) == 0; });
}

void WireFlow::connect(Id a, Id b, Id step, Id a_before, Id b_before) {
  ++work_;
  if (is_wired(a, b)) {
    return;
  }
  const auto add = [&](Id from, Id to, Id before) {
    PortState& state = ports_[from];
    if (const std::size_t words = to / 64 + 1; words > state.wired.size()) {
      work_ += sizeof(std::uint64_t) * (words - state.wired.size());
      state.wired.resize(words);
    }
    state.wired[to / 64] |= std::uint64_t{1} << to % 64;
    state.links.push_back({to, step, before});
  };
  add(a, b, a_before);
  if (a != b) {
    add(b, a, b_before);
  }
  work_ += wire_cost;
  new_wires_.emplace_back(a, b);
}

void WireFlow::apply(Id from, Id neighbour, Move move) {
  if (!move.joins_wires) {
    connect(neighbour, move.port, move.step, from);
    return;
  }
  const std::size_t count = ports_[move.port].links.size();
  if (const std::size_t words = ports_[move.port].wired.size(); words < count) {
    work_ += words / 2 + 1;
    if (has_all_wires_of(neighbour, move.port)) {
      return;
    }
  }
  for (std::size_t i = 0; i < count && work_ < max_work_; ++i) {
    connect(neighbour, ports_[move.port].links[i].port, move.step, from, move.port);
  }
}

void WireFlow::add_move(Id from, Move move) {
  work_ += entry_cost / 4;
  if (!moves_.insert(packed(from, move.port * 2 + (move.joins_wires ? 1 : 0))).second) {
    return;
  }
  work_ += entry_cost;
  ports_[from].moves.push_back(move);
  // Wires that this adds to the port wait in the queue.
  for (std::size_t i = 0, count = ports_[from].links.size(); i < count; ++i) {
    apply(from, ports_[from].links[i].port, move);
  }
}

void WireFlow::follow_wire(Id a, Id b) {
  for (const auto& [from, neighbour] : {std::pair(a, b), std::pair(b, a)}) {
    for (const Move move : ports_[from].moves) {
      apply(from, neighbour, move);
    }
  }
  if (a == any_port || b == any_port) {
    return;
  }
  if (hooks_.meet && a == port(colour_of(a), 0) && b == port(colour_of(b), 0)) {
    hooks_.meet(colour_of(a), colour_of(b));
  }
  match_at_wire(a, b);
  if (a != b) {
    match_at_wire(b, a);
  }
}

Id WireFlow::colour(Id label, Id origin, Id fact) {
  const auto [entry, is_new] =
      colour_numbers_.try_emplace(packed(origin, fact), static_cast<Id>(colours_.size()));
  if (is_new) {
    colours_.push_back({label, origin, fact, port_count()});
    colours_of_label_[label].push_back(entry->second);
    for (Id slot = 0; slot < labels_[label].slots; ++slot) {
      work_ += sizeof(PortState);
      ports_.push_back({.colour = entry->second});
      if (uses_any_port_) {
        connect(any_port, port_count() - 1, none);
      }
    }
  }
  return entry->second;
}

void WireFlow::take_step(Id production, std::vector<Id> colours) {
  const Production& rule = *productions_[production];
  work_ += entry_cost * rule.left_count;
  std::vector<Id> origins;
  std::vector<Id> left_facts;
  for (const Id left : colours) {
    origins.push_back(colours_[left].origin);
    left_facts.push_back(colours_[left].fact);
  }
  const std::vector<Id>* facts = hooks_.facts ? hooks_.facts(production, left_facts) : nullptr;
  if (hooks_.facts && facts == nullptr) {
    return;
  }
  for (Id cell = rule.left_count; cell < rule.labels.size(); ++cell) {
    work_ += entry_cost;
    const Id label = rule.labels[cell];
    const Id origin =
        origins_.of(rule, cell, first_sites_[production] + cell, labels_[label], origins);
    colours.push_back(
        colour(label, origin, facts != nullptr ? (*facts)[cell - rule.left_count] : 0));
  }
  const auto step = static_cast<Id>(steps_.size());
  const auto is_new = [&](End end) { return end.cell != none && end.cell >= rule.left_count; };
  for (auto [one, other] : rule.right_wires) {
    if ((one.cell == none || other.cell == none) && !std::exchange(uses_any_port_, true)) {
      for (Id each = 0; each < port_count(); ++each) {
        connect(any_port, each, none);
      }
    }
    if (is_new(one)) {
      std::swap(one, other);
    }
    const Id a = port(colours, one);
    const Id b = port(colours, other);
    if (is_new(one)) {
      connect(a, b, step);
    } else {
      add_move(a, {b, step, !is_new(other)});
      if (!is_new(other)) {
        add_move(b, {a, step, true});
      }
    }
  }
  steps_.push_back({production, std::move(colours)});
}

}  // namespace joinable::flow
