#include "checkers/provers/members/listing.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "checkers/kernel/members/finite_families.hpp"
#include "lib/families/enumeration.hpp"

namespace joinable::members {
namespace {

/// A guess at all values of each variable: those that the grammar knows, with the gaps filled in
/// where they are small. Nothing if a variable can plainly be very large.
std::optional<std::vector<std::vector<Integer>>> guess_values(
    const families::Production& production, std::size_t max_count) {
  const Integer far = Integer::parse("1" + std::string(40, '0'));
  std::vector<std::vector<Integer>> values(production.variable_count);
  for (const families::OpenCell& cell : production.open_cells) {
    for (std::size_t i = 0; i < cell.variables.size() && !cell.tuples->empty(); ++i) {
      for (const Integer& extreme : {far, 0 - far}) {
        families::Tuple moved = cell.tuples->front();
        moved[i] = extreme;
        if (evaluate(cell.range, moved) != Integer(0)) {
          return std::nullopt;
        }
      }
      std::set<Integer> known;
      for (const families::Tuple& tuple : *cell.tuples) {
        known.insert(tuple[i]);
      }
      if (*known.rbegin() - *known.begin() < static_cast<std::int64_t>(max_count)) {
        for (Integer between = *known.begin(); between < *known.rbegin(); between = between + 1) {
          known.insert(between);
        }
      }
      values[cell.variables[i]].assign(known.begin(), known.end());
    }
  }
  return values;
}

/// Nothing if there are more than `max_count` combinations to go through.
std::optional<std::vector<families::Tuple>> combinations_within(
    const Expr& range, const std::vector<std::vector<Integer>>& values, std::size_t max_count) {
  std::vector<std::size_t> sizes;
  sizes.reserve(values.size());
  for (const std::vector<Integer>& of_variable : values) {
    sizes.push_back(of_variable.size());
  }
  std::vector<families::Tuple> tuples;
  const bool saw_all = families::for_each_choice(sizes, [&](std::span<const std::size_t> choice) {
    families::Tuple tuple;
    tuple.reserve(choice.size());
    for (std::size_t i = 0; i < choice.size(); ++i) {
      tuple.push_back(values[i][choice[i]]);
    }
    if (evaluate(range, tuple) != Integer(0)) {
      tuples.push_back(std::move(tuple));
    }
    return max_count-- > 0;
  });
  return saw_all ? std::optional(std::move(tuples)) : std::nullopt;
}

}  // namespace

std::optional<std::vector<evidence::ListedFamily>> list_members(const Document& document,
                                                                const families::Grammar& grammar,
                                                                std::size_t max_count,
                                                                const Deadline& deadline) {
  const auto is_within_reach = [&](std::size_t family) {
    return grammar.usable(family).size() == grammar.productions(family).size();
  };
  if (!grammar.is_bounded() || !std::ranges::all_of(grammar.families(), is_within_reach)) {
    return std::nullopt;
  }
  std::vector<evidence::ListedFamily> listed(document.families.size());
  std::vector<std::vector<std::vector<families::Tuple>>> tuples(listed.size());
  for (const std::size_t family : grammar.families()) {
    const std::vector<Alternative>& alternatives = document.families[family].alternatives;
    for (std::size_t i = 0; i < alternatives.size(); ++i) {
      const auto values = guess_values(grammar.productions(family)[i], max_count);
      const Expr range = in_range(document.system, alternatives[i].net.net());
      auto within = values ? combinations_within(range, *values, 4 * max_count) : std::nullopt;
      if (!within ||
          !kernel::lists_all_values(document.system, alternatives[i], *values, deadline)) {
        return std::nullopt;
      }
      listed[family].values.push_back(*values);
      tuples[family].push_back(std::move(*within));
    }
  }
  auto members = all_members(
      grammar, [&](std::size_t family, std::uint32_t i) { return tuples[family][i]; }, max_count,
      deadline);
  if (!members) {
    return std::nullopt;
  }
  for (const std::size_t family : grammar.families()) {
    listed[family].members = std::move((*members)[family]);
  }
  // By the number of cells, and then with the simplest values first.
  std::vector<std::tuple<Index, Integer, Member>> sorted;
  for (Member& member : std::exchange(listed[grammar.root()].members, {})) {
    Integer magnitude;
    for (const Integer& value : member.values) {
      magnitude = value < 0 ? magnitude - value : magnitude + value;
    }
    const Index cells = grammar.graph(member).cell_count();
    sorted.emplace_back(cells, magnitude, std::move(member));
  }
  std::ranges::sort(sorted);
  for (auto& [cells, magnitude, member] : sorted) {
    listed[grammar.root()].members.push_back(std::move(member));
  }
  return listed;
}

}  // namespace joinable::members
