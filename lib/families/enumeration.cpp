#include "lib/families/enumeration.hpp"

#include <algorithm>
#include <unordered_set>
#include <utility>

namespace joinable::families {
namespace {

using MemberVisitor = std::function<bool(const Member&)>;

/// Tries the first `count` ways to give values to the variables of a derivation tree.
bool for_each_valuation(const std::vector<const Production*>& nodes, Member& member,
                        std::size_t count, const MemberVisitor& visit) {
  std::vector<std::pair<const OpenCell*, std::size_t>> cells;
  std::vector<std::size_t> sizes;
  std::size_t value_count = 0;
  for (const Production* node : nodes) {
    for (const OpenCell& cell : node->open_cells) {
      cells.emplace_back(&cell, value_count);
      sizes.push_back(cell.tuples->size());
    }
    value_count += node->variable_count;
  }
  member.values.resize(value_count);
  bool goes_on = true;
  for_each_choice(sizes, [&](std::span<const std::size_t> choice) {
    for (std::size_t i = 0; i < cells.size(); ++i) {
      const auto& [cell, first_value] = cells[i];
      for (std::size_t k = 0; k < cell->variables.size(); ++k) {
        member.values[first_value + cell->variables[k]] = (*cell->tuples)[choice[i]][k];
      }
    }
    goes_on = visit(member);
    return goes_on && count-- > 1;
  });
  return goes_on;
}

/// A depth-first walk over leftmost derivations, up to a bound on their excess. Every derivation
/// that it starts can be finished at no further excess, so it meets no dead end.
class DerivationWalk {
 public:
  DerivationWalk(const Grammar& grammar, std::uint64_t bound)
      : grammar_(grammar), bound_(bound), pending_{grammar.root()} {}

  /// Moves to the next tree within the bound, if there is one.
  bool next() {
    if (pending_.empty() && !backtrack()) {
      return false;
    }
    while (!pending_.empty()) {
      expand(0);
    }
    return true;
  }

  [[nodiscard]] Member& member() { return member_; }
  [[nodiscard]] const std::vector<const Production*>& nodes() const { return nodes_; }
  [[nodiscard]] std::uint64_t excess() const { return excess_; }
  /// The least excess beyond the bound, once the walk has ended.
  [[nodiscard]] std::uint64_t next_bound() const { return next_bound_; }

 private:
  /// Replaces the leftmost nonterminal by its `rank`-th usable alternative, if the bound allows.
  bool expand(std::size_t rank) {
    const std::size_t family = pending_.back();
    if (rank == grammar_.usable(family).size()) {
      return false;
    }
    const std::uint32_t alternative = grammar_.usable(family)[rank];
    const Production& production = grammar_.productions(family)[alternative];
    if (excess_ + production.excess > bound_) {
      next_bound_ = std::min(next_bound_, excess_ + production.excess);
      return false;
    }
    if (nodes_.size() == Grammar::max_size) {
      throw LimitError("the limit on the size of a member");
    }
    pending_.pop_back();
    for (std::size_t i = production.nonterminals.size(); i > 0; --i) {
      pending_.push_back(production.nonterminals[i - 1].family);
    }
    excess_ += production.excess;
    choices_.emplace_back(family, rank);
    nodes_.push_back(&production);
    member_.alternatives.push_back(alternative);
    return true;
  }

  bool backtrack() {
    while (!choices_.empty()) {
      const auto [family, rank] = choices_.back();
      pending_.resize(pending_.size() - nodes_.back()->nonterminals.size());
      pending_.push_back(family);
      excess_ -= nodes_.back()->excess;
      choices_.pop_back();
      nodes_.pop_back();
      member_.alternatives.pop_back();
      if (expand(rank + 1)) {
        return true;
      }
    }
    return false;
  }

  const Grammar& grammar_;
  std::uint64_t bound_;
  std::uint64_t next_bound_ = UINT64_MAX;
  std::uint64_t excess_ = 0;
  /// The families of the nonterminals that are left, the leftmost last.
  std::vector<std::size_t> pending_;
  std::vector<std::pair<std::size_t, std::size_t>> choices_;
  std::vector<const Production*> nodes_;
  Member member_;
};

/// A bounded family with unit cycles has endless derivations of a few nets. This gives one tree for
/// each, by size, with every variable 0.
std::optional<std::vector<std::pair<Index, Member>>> distinct_trees(const Grammar& grammar) {
  constexpr std::size_t max_trees = 2000;
  const auto zeros = [&](std::size_t family, std::uint32_t alternative) {
    return std::vector<Tuple>(std::ranges::count(grammar.usable(family), alternative),
                              Tuple(grammar.productions(family)[alternative].variable_count));
  };
  const auto members = all_members(grammar, zeros, max_trees);
  if (!members) {
    return std::nullopt;
  }
  std::vector<std::pair<Index, Member>> trees;
  for (const Member& member : (*members)[grammar.root()]) {
    trees.emplace_back(grammar.graph(member).cell_count(), member);
  }
  std::ranges::stable_sort(trees, {}, &std::pair<Index, Member>::first);
  return trees;
}

}  // namespace

bool for_each_member(const Grammar& grammar, const MemberLimits& limits,
                     const MemberVisitor& visit) {
  const std::uint64_t least = grammar.least_size(grammar.root());
  if (grammar.is_empty()) {
    return true;
  }
  if (grammar.is_bounded() && grammar.has_unit_cycles()) {
    if (auto trees = distinct_trees(grammar)) {
      return std::ranges::all_of(*trees, [&](std::pair<Index, Member>& tree) {
        return tree.first > limits.max_size ||
               for_each_valuation(grammar.nodes(grammar.root(), tree.second), tree.second,
                                  limits.valuations, visit);
      });
    }
  }
  for (std::uint64_t bound = 0; bound != UINT64_MAX && least + bound <= limits.max_size;) {
    DerivationWalk walk(grammar, bound);
    while (walk.next()) {
      if (walk.excess() == bound &&
          !for_each_valuation(walk.nodes(), walk.member(), limits.valuations, visit)) {
        return false;
      }
    }
    bound = walk.next_bound();
  }
  return true;
}

std::vector<Tuple> first_valuations(const Production& production, std::size_t count) {
  std::vector<Tuple> tuples;
  Member node;
  for_each_valuation({&production}, node, count, [&](const Member& valued) {
    tuples.push_back(valued.values);
    return true;
  });
  return tuples;
}

std::optional<std::vector<std::vector<Member>>> all_members(const Grammar& grammar,
                                                            const Valuations& valuations,
                                                            std::size_t max_count,
                                                            const Deadline& deadline,
                                                            const MemberKey& key) {
  // Many derivations can make one net, so their number needs a bound of its own.
  std::size_t derivations_left = 16 * max_count;
  std::vector<std::vector<Member>> members(std::ranges::max(grammar.families()) + 1);
  std::vector<std::unordered_set<std::string>> keys(members.size());
  // For each alternative, how many values and members there were when it was last applied.
  std::map<const Production*, std::vector<std::size_t>> applied;
  std::size_t count = 0;
  const auto apply_to_new = [&](std::size_t family, std::uint32_t alternative,
                                std::size_t own_members) {
    const Production& production = grammar.productions(family)[alternative];
    const std::vector<Tuple> tuples = valuations(family, alternative);
    std::vector<std::size_t> sizes{tuples.size()};
    for (const Nonterminal& nonterminal : production.nonterminals) {
      sizes.push_back(nonterminal.family == family ? own_members
                                                   : members[nonterminal.family].size());
    }
    const std::vector<std::size_t> before = std::exchange(applied[&production], sizes);
    if (before == sizes) {
      return true;
    }
    return for_each_choice(sizes, [&](std::span<const std::size_t> choice) {
      deadline.enforce();
      if (std::ranges::equal(choice, before, std::less())) {
        return true;
      }
      Member member{{alternative}, tuples[choice[0]]};
      for (std::size_t i = 1; i < choice.size(); ++i) {
        member.append(members[production.nonterminals[i - 1].family][choice[i]]);
      }
      if (member.alternatives.size() > Grammar::max_size) {
        return false;
      }
      std::optional<std::string> name =
          key ? key(family, member) : canonical_key(grammar.graph(family, member));
      if (!name) {
        return false;
      }
      if (keys[family].insert(std::move(*name)).second) {
        members[family].push_back(std::move(member));
        ++count;
      }
      if (count > max_count || derivations_left == 0) {
        return false;
      }
      --derivations_left;
      return true;
    });
  };
  for (std::size_t known = SIZE_MAX; std::exchange(known, count) != count;) {
    for (const std::size_t family : grammar.families()) {
      // What a round adds is used in the next, so that low trees come before high ones.
      const std::size_t own_members = members[family].size();
      for (std::uint32_t i = 0; i < grammar.productions(family).size(); ++i) {
        if (!apply_to_new(family, i, own_members)) {
          return std::nullopt;
        }
      }
    }
  }
  return members;
}

}  // namespace joinable::families
