// Nothing declares which cells are functions, data or copiers, and the choice of colours does
// better for knowing. A function is told by its rules for constants, which data never has except
// with an eraser. A copier is told by the copies that it puts at its ports.
#include <algorithm>

#include "checkers/provers/invariants/model.hpp"

namespace joinable::invariants {
namespace {

/// The left cells that meet at their principal ports, each pair both ways round.
std::vector<std::pair<Id, Id>> meeting_cells(const flow::Production& rule) {
  std::vector<std::pair<Id, Id>> pairs;
  for (const auto& [a, b] : rule.left_wires) {
    if (a.slot == 0 && b.slot == 0) {
      pairs.insert(pairs.end(), {{a.cell, b.cell}, {b.cell, a.cell}});
    }
  }
  return pairs;
}

/// How many ports of the cell `at` get the principal port of a new cell like `original`.
std::ptrdiff_t copies_at(const flow::Production& rule, Id at, Id original) {
  const auto places_copy = [&](flow::End old, flow::End made) {
    return old.cell == at && made.cell != flow::none && made.cell >= rule.left_count &&
           made.slot == 0 && rule.labels[made.cell] == rule.labels[original];
  };
  return std::ranges::count_if(rule.right_wires, [&](const flow::Wire& wire) {
    return places_copy(wire.first, wire.second) || places_copy(wire.second, wire.first);
  });
}

}  // namespace

void assign_roles(const Model& model, std::vector<flow::Production>& productions) {
  std::vector<bool> erases(model.label_count());
  std::vector<Id> copy_rules(model.label_count());
  for (const flow::Production& rule : productions) {
    for (const auto& [cell, other] : meeting_cells(rule)) {
      copy_rules[rule.labels[cell]] += copies_at(rule, cell, other) > 1 ? 1 : 0;
      const auto made = std::span(rule.labels).subspan(rule.left_count);
      if (copies_at(rule, other, cell) > 0 &&
          std::ranges::count(made, rule.labels[cell]) == std::ssize(made)) {
        erases[rule.labels[cell]] = true;
      }
    }
  }
  std::vector<bool> is_function(model.label_count());
  for (const flow::Production& rule : productions) {
    for (const auto& [cell, other] : meeting_cells(rule)) {
      if (model.slot_count(rule.labels[other]) == 1 && !erases[rule.labels[other]]) {
        is_function[rule.labels[cell]] = true;
      }
    }
  }
  for (flow::Production& rule : productions) {
    const auto rank = [&](Id cell) {
      return std::pair(model.slot_count(rule.labels[cell]) > 1,
                       bool(is_function[rule.labels[cell]]));
    };
    for (Id cell = 1; cell < rule.left_count; ++cell) {
      rule.caller = rank(cell) > rank(rule.caller) ? cell : rule.caller;
    }
    for (const auto& [cell, other] : meeting_cells(rule)) {
      if (copies_at(rule, cell, other) > 1 &&
          (!rule.copied || copy_rules[rule.labels[cell]] > copy_rules[rule.labels[rule.caller]])) {
        rule.caller = cell;
        rule.copied = other;
      }
    }
  }
}

}  // namespace joinable::invariants
