// Finds the colourings of left sides. Each is found when the last of its wires, or of its cells
// without a wire, joins the set.
#include <algorithm>

#include "joinable/error.hpp"
#include "lib/flow/wire_flow.hpp"

namespace joinable::flow {

std::uint64_t WireFlow::wire_key(Id label_a, Id slot_a, Id label_b, Id slot_b) const {
  return std::uint64_t{first_slots_[label_a] + slot_a} << 32 | (first_slots_[label_b] + slot_b);
}

void WireFlow::index_left_side(Id production) {
  // `extend_match` recurses once for each cell.
  constexpr Id most_cells = 2000;
  const Production& rule = *productions_[production];
  if (rule.left_count > most_cells) {
    throw LimitError("the limit of " + std::to_string(most_cells) + " cells in a pattern");
  }
  std::vector<bool> has_wire(rule.left_count);
  for (const auto& [a, b] : rule.left_wires) {
    has_wire[a.cell] = true;
    has_wire[b.cell] = true;
    left_wires_[wire_key(rule.labels[a.cell], a.slot, rule.labels[b.cell], b.slot)].push_back(
        {production, {a, b}});
  }
  for (Id cell = 0; cell < rule.left_count; ++cell) {
    if (!has_wire[cell]) {
      lone_cells_[rule.labels[cell]].emplace_back(production, cell);
    }
  }
  if (rule.left_count == 0) {
    matches_.push_back({production, {}});
  }
}

bool WireFlow::admits(Id production, Id cell, Id colour) {
  work_ += 4;
  return colours_[colour].fact == 0 || hooks_.admits(production, cell, colours_[colour].fact);
}

void WireFlow::match_at_wire(Id a, Id b) {
  const Colour& one = colours_[colour_of(a)];
  const Colour& other = colours_[colour_of(b)];
  const auto found =
      left_wires_.find(wire_key(one.label, a - one.first_port, other.label, b - other.first_port));
  if (found == left_wires_.end()) {
    return;
  }
  for (const auto& [production, wire] : found->second) {
    if ((wire.first.cell != wire.second.cell || colour_of(a) == colour_of(b)) &&
        admits(production, wire.first.cell, colour_of(a)) &&
        admits(production, wire.second.cell, colour_of(b))) {
      std::vector<Id> colours(productions_[production]->left_count, none);
      colours[wire.first.cell] = colour_of(a);
      colours[wire.second.cell] = colour_of(b);
      extend_match(production, colours);
    }
  }
}

void WireFlow::match_at_colour(Id colour) {
  const auto found = lone_cells_.find(colours_[colour].label);
  if (found == lone_cells_.end()) {
    return;
  }
  for (const auto& [production, cell] : found->second) {
    std::vector<Id> colours(productions_[production]->left_count, none);
    colours[cell] = colour;
    extend_match(production, colours);
  }
}

void WireFlow::extend_match(Id production, std::vector<Id>& colours) {
  const Production& rule = *productions_[production];
  work_ += 4 * (rule.left_wires.size() + rule.left_count);
  // A wire from a cell that has a colour to one that has none.
  std::optional<Wire> frontier;
  for (const auto& [a, b] : rule.left_wires) {
    if (colours[a.cell] != none && colours[b.cell] != none) {
      if (!is_wired(port(colours, a), port(colours, b))) {
        return;
      }
    } else if (colours[a.cell] != colours[b.cell]) {
      frontier = colours[a.cell] != none ? Wire(a, b) : Wire(b, a);
    }
  }
  const auto next = frontier ? frontier->second.cell
                             : static_cast<Id>(std::ranges::find(colours, none) - colours.begin());
  if (next == rule.left_count) {
    const bool is_found_once = rule.left_count == 2 && rule.left_wires.size() == 1 &&
                               rule.left_wires[0].first.cell != rule.left_wires[0].second.cell;
    work_ += is_found_once ? 0 : 20 * (next + 4);
    if (is_found_once || known_matches_.emplace(production, colours).second) {
      matches_.push_back({production, colours});
    }
    return;
  }
  for (const Id colour : colours_of_label_[rule.labels[next]]) {
    ++work_;
    if (work_ < max_work_ && (!frontier || is_wired(port(colours, frontier->first),
                                                    port(colour, frontier->second.slot)))) {
      colours[next] = colour;
      extend_match(production, colours);
    }
  }
  colours[next] = none;
}

}  // namespace joinable::flow
