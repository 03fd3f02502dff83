// Each nonterminal gets a share of the size, and passes on to the next what it does not use.
#include "properties/sampling/members.hpp"

#include <algorithm>

namespace joinable::sampling {

using families::Grammar;
using families::OpenCell;
using families::Production;
using families::Tuple;

namespace {

/// Whether the family has a member beyond the smallest ones, as far as one level shows.
bool may_grow(const Grammar& grammar, std::size_t family) {
  const Production& last = grammar.productions(family)[grammar.usable(family).back()];
  return last.excess > 0 || grammar.usable(family).size() > 1 || !last.nonterminals.empty();
}

/// One within `spare`. While some is left, mostly one with nonterminals, which can use it up.
std::uint32_t random_alternative(Dice& dice, const Grammar& grammar, std::size_t family,
                                 std::uint64_t spare) {
  constexpr int attempts = 8;
  const std::vector<Production>& productions = grammar.productions(family);
  const std::vector<std::uint32_t>& usable = grammar.usable(family);
  const std::span affordable(
      usable.begin(), std::ranges::upper_bound(usable, spare, {}, [&](std::uint32_t alternative) {
        return productions[alternative].excess;
      }));
  std::uint32_t chosen = dice.pick(affordable);
  for (int i = 0;
       i < attempts && spare > 1 && productions[chosen].nonterminals.empty() && dice.percent(95);
       ++i) {
    chosen = dice.pick(affordable);
  }
  return chosen;
}

/// Mostly one of the first tuples, and sometimes one with a value moved far away.
Tuple random_tuple(Dice& dice, const OpenCell& cell) {
  constexpr unsigned max_bits = 20;
  const std::vector<Tuple>& tuples = *cell.tuples;
  const Tuple& near = tuples[dice.below(std::min(tuples.size(), std::size_t{4} << dice.below(9)))];
  if (dice.percent(10)) {
    Tuple far = near;
    const std::int64_t reach = std::int64_t{1} << dice.below(max_bits);
    Integer& moved = far[dice.below(far.size())];
    moved = moved + dice.between(-reach, reach);
    if (evaluate(cell.range, far).value_or(0) != 0) {
      return far;
    }
  }
  return near;
}

/// A member that uses up as much of `spare` as it can, beyond the least size.
Member grow_member(Dice& dice, const Grammar& grammar, std::uint64_t& spare) {
  Member member;
  std::vector<std::pair<std::size_t, std::uint64_t>> pending{{grammar.root(), 0}};
  std::vector<std::uint64_t> cuts;
  while (!pending.empty()) {
    if (member.alternatives.size() == Grammar::max_size) {
      throw LimitError("the limit on the size of a member");
    }
    const auto [family, share] = pending.back();
    pending.pop_back();
    spare += share;
    member.alternatives.push_back(random_alternative(dice, grammar, family, spare));
    const Production& production = grammar.productions(family)[member.alternatives.back()];
    spare -= production.excess;

    const std::size_t first_value = member.values.size();
    member.values.resize(first_value + production.variable_count);
    for (const OpenCell& cell : production.open_cells) {
      const Tuple tuple = random_tuple(dice, cell);
      for (std::size_t i = 0; i < tuple.size(); ++i) {
        member.values[first_value + cell.variables[i]] = tuple[i];
      }
    }

    // The nonterminals that can grow divide what is spare at random cuts.
    cuts.clear();
    for (const Nonterminal& nonterminal : production.nonterminals) {
      if (may_grow(grammar, nonterminal.family)) {
        cuts.push_back(cuts.empty() ? 0 : dice.below(spare + 1));
      }
    }
    std::ranges::sort(cuts);
    for (std::size_t i = production.nonterminals.size(); i > 0; --i) {
      pending.emplace_back(production.nonterminals[i - 1].family, 0);
      if (may_grow(grammar, pending.back().first)) {
        pending.back().second = spare - cuts.back();
        spare = cuts.back();
        cuts.pop_back();
      }
    }
  }
  return member;
}

}  // namespace

Member random_member(Dice& dice, const Grammar& grammar, std::uint64_t size) {
  if (grammar.is_empty()) {
    throw Error("no member of the family can be made");
  }
  const std::uint64_t least = grammar.least_size(grammar.root());
  const std::uint64_t spare = std::clamp(size, least, Grammar::max_size) - least;
  // A derivation can end early, by an alternative that leads to small members only.
  constexpr int attempts = 4;
  Member member;
  std::uint64_t unused = UINT64_MAX;
  for (int i = 0; i < (grammar.is_bounded() ? 1 : attempts) && unused > 1 + spare / 2; ++i) {
    std::uint64_t left = spare;
    if (Member next = grow_member(dice, grammar, left); left < unused) {
      member = std::move(next);
      unused = left;
    }
  }
  return member;
}

}  // namespace joinable::sampling
