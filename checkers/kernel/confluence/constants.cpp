#include "checkers/kernel/confluence/constants.hpp"

#include <algorithm>

#include "checkers/kernel/conditions.hpp"

namespace joinable::kernel {
namespace {

using NeededValues = std::map<std::pair<std::uint32_t, std::size_t>, Integer>;

/// The rule applies only where its parameters have these values: those that its left side spells
/// out, and those that its only guard asks for.
NeededValues needed_values(const Rule& rule) {
  NeededValues needed;
  const std::vector<Expr> values = equated_variables(
      rule.branches().size() == 1 ? rule.condition(0) : Expr(), rule.variable_count());
  const std::vector<Cell>& cells = rule.left().net().cells();
  for (std::uint32_t cell = 0; cell < cells.size(); ++cell) {
    for (std::size_t i = 0; i < cells[cell].parameters.size(); ++i) {
      if (const Expr value = substitute(cells[cell].parameters[i], values); value.is_constant()) {
        needed.emplace(std::pair(cell, i), value.value());
      }
    }
  }
  return needed;
}

/// All that the rules of a group have in common.
std::vector<std::size_t> group_key(const Net& left, const NeededValues& needed) {
  std::vector<std::size_t> key{left.loops().size(), left.free_ports().size()};
  for (std::uint32_t index = 0; const Cell& cell : left.cells()) {
    key.push_back(cell.symbol.id());
    for (const Port port : cell.ports) {
      const Place other = left.place(left.peer(port)).value_or(Place{UINT32_MAX, 0});
      key.insert(key.end(), {other.cell, other.slot});
    }
    for (std::size_t i = 0; i < cell.parameters.size(); ++i) {
      key.push_back(needed.count({index, i}));
    }
    ++index;
  }
  return key;
}

}  // namespace

std::vector<Expr> peak_parameters(const System& system, const evidence::Overlap& overlap) {
  std::vector<Expr> parameters;
  // Adds the cells of a rule that have no place among the parameters yet, and gives all places.
  const auto lay = [&](const Rule& rule, std::map<std::uint32_t, std::size_t> starts) {
    for (std::uint32_t index = 0; const Cell& cell : rule.left().net().cells()) {
      if (!cell.parameters.empty() && starts.emplace(index, parameters.size()).second) {
        std::ranges::for_each(cell.parameters, [&](const Expr& /*own*/) {
          parameters.push_back(Expr::variable(static_cast<std::uint32_t>(parameters.size())));
        });
      }
      ++index;
    }
    for (const auto& [position, value] : needed_values(rule)) {
      parameters[starts.at(position.first) + position.second] = Expr::constant(value);
    }
    return starts;
  };
  const auto of_first = lay(system.rules[overlap.first], {});
  std::map<std::uint32_t, std::size_t> shared;
  for (const auto& [in_first, in_second] : overlap.cells) {
    if (of_first.contains(in_first)) {
      shared.emplace(in_second, of_first.at(in_first));
    }
  }
  lay(system.rules[overlap.second], std::move(shared));
  return parameters;
}

RuleGroups::RuleGroups(const System& system) {
  std::map<std::vector<std::size_t>, std::size_t> by_key;
  for (std::uint32_t index = 0; const Rule& rule : system.rules) {
    const NeededValues& needed = needed_.emplace_back(needed_values(rule));
    const std::size_t group =
        needed.empty()
            ? groups_.size()
            : by_key.emplace(group_key(rule.left().net(), needed), groups_.size()).first->second;
    groups_.resize(std::max(groups_.size(), group + 1));
    groups_[group].push_back(index++);
  }
}

const RuleGroups::RulesByValues& RuleGroups::by_values(std::uint32_t group,
                                                       const std::vector<Position>& positions) {
  RulesByValues& table = tables_[{group, positions}];
  if (table.empty()) {
    for (const std::uint32_t rule : groups_[group]) {
      std::vector<Integer> values;
      std::ranges::transform(positions, std::back_inserter(values),
                             [&](const Position& position) { return needed_[rule].at(position); });
      table[std::move(values)].push_back(rule);
    }
  }
  return table;
}

void RuleGroups::for_each_overlap(std::uint32_t a, std::uint32_t b, const CellPairs& cells,
                                  const std::function<void(evidence::Overlap)>& visit) {
  const auto pair_up = [&](const Rules& of_a, const Rules& of_b) {
    for (const std::uint32_t first : of_a) {
      for (const std::uint32_t second : of_b) {
        if (first <= second) {
          visit({first, second, cells});
        } else if (a != b) {
          visit({second, first, evidence::mirrored(cells)});
        }
      }
    }
  };
  std::vector<Position> in_a;
  std::vector<Position> in_b;
  for (const auto& [position, value] : needed_[first_rule(a)]) {
    const auto shared = std::ranges::find(cells, position.first, &CellPairs::value_type::first);
    if (shared != cells.end() &&
        needed_[first_rule(b)].contains({shared->second, position.second})) {
      in_a.push_back(position);
      in_b.emplace_back(shared->second, position.second);
    }
  }
  if (in_a.empty()) {
    pair_up(groups_[a], groups_[b]);
    return;
  }
  const RulesByValues& of_a = by_values(a, in_a);
  const RulesByValues& of_b = by_values(b, in_b);
  for (const auto& [values, rules] : of_a.size() <= of_b.size() ? of_a : of_b) {
    if (of_a.contains(values) && of_b.contains(values)) {
      pair_up(of_a.at(values), of_b.at(values));
    }
  }
}

}  // namespace joinable::kernel
