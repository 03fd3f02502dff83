// The Knuth-Bendix order, without a solver. Once the weights are fixed, each rule asks for at most
// one pair of the precedence for each tree of its right side, and a topological sort does the rest.
#include <algorithm>

#include "checkers/kernel/orders/path_orders.hpp"
#include "checkers/provers/termination/cone.hpp"

namespace joinable::termination {
namespace {

using Outranking = std::vector<std::pair<Symbol, Symbol>>;

/// Weights that no rule increases and that are positive on as many symbols as can be.
std::vector<Integer> widest_weights(const Task& task, std::uint64_t& budget) {
  const Cone cone = cone_of(task);
  std::vector<Integer> weights(cone.columns, 1);
  if (std::ranges::all_of(cone.rows, [&](const Row& row) { return gain(row, weights) >= 0; })) {
    return weights;
  }
  std::ranges::fill(weights, 0);
  while (true) {
    std::vector<Integer> missing(cone.columns);
    std::ranges::transform(weights, missing.begin(), [](auto& w) { return w == 0 ? 1 : 0; });
    const auto ray = find_ray(cone, std::move(missing), budget, task.deadline);
    if (!ray) {
      return weights;
    }
    std::ranges::transform(weights, *ray, weights.begin(), std::plus{});
  }
}

/// What admissibility asks of the precedence, or nothing if no precedence will do.
std::optional<Outranking> admissible_pairs(const Task& task,
                                           const std::vector<kernel::RuleTrees>& rules,
                                           const kernel::SymbolTable<Integer>& weights) {
  std::optional<Symbol> top;
  for (const kernel::RuleTrees& rule : rules) {
    for (const kernel::Tree& tree : rule.trees) {
      if (tree.symbol && tree.children.size() < 2 && weights.at(*tree.symbol) == 0) {
        if (tree.children.empty() || (top && top != tree.symbol)) {
          return std::nullopt;
        }
        top = tree.symbol;
      }
    }
  }
  Outranking pairs;
  for (const Symbol symbol : task.symbols) {
    if (top && symbol != *top) {
      pairs.emplace_back(*top, symbol);
    }
  }
  return pairs;
}

/// Gives different ranks that respect the pairs, and says whether there are any.
bool assign_ranks(std::vector<evidence::Rank>& precedence, const Outranking& pairs) {
  const auto position = [&](Symbol symbol) {
    return std::ranges::lower_bound(precedence, symbol, {}, &evidence::Rank::symbol) -
           precedence.begin();
  };
  std::vector<std::vector<std::size_t>> above(precedence.size());
  std::vector<std::size_t> below(precedence.size());
  for (const auto& [higher, lower] : pairs) {
    above[position(lower)].push_back(position(higher));
    ++below[position(higher)];
  }
  std::vector<std::size_t> order;
  for (std::size_t i = 0; i < precedence.size(); ++i) {
    if (below[i] == 0) {
      order.push_back(i);
    }
  }
  for (std::uint32_t rank = 0; rank < order.size(); ++rank) {
    precedence[order[rank]].rank = rank;
    for (const std::size_t higher : above[order[rank]]) {
      if (--below[higher] == 0) {
        order.push_back(higher);
      }
    }
  }
  return order.size() == precedence.size();
}

bool orient(const Task& task, const std::vector<kernel::RuleTrees>& rules, Outranking pairs,
            evidence::KnuthBendix& order) {
  const kernel::SymbolTable<Integer> weights(order.weights);
  const kernel::SymbolTable<evidence::Rank> status = kernel::rank_table(order.precedence);
  for (const kernel::RuleTrees& rule : rules) {
    for (const auto& [change, heads] :
         kernel::knuth_bendix_contests(rule, weights, status, task.deadline)) {
      if (change == kernel::Change::unknown) {
        return false;
      }
      if (heads) {
        pairs.push_back(*heads);
      }
    }
  }
  return assign_ranks(order.precedence, pairs);
}

}  // namespace

std::optional<std::vector<kernel::RuleTrees>> trees_of(const Task& task, bool mirrored) {
  std::vector<kernel::RuleTrees> rules;
  for (const kernel::RuleCase& item : task.open.cases) {
    auto trees = kernel::read_trees(task.open.system->signature, item, mirrored);
    if (!trees) {
      return std::nullopt;
    }
    rules.push_back(std::move(*trees));
  }
  return rules;
}

Attempt find_knuth_bendix(const Task& task, bool mirrored) {
  const auto rules = trees_of(task, mirrored);
  if (!rules) {
    return {};
  }
  std::uint64_t budget = scaled(500'000, task.effort);
  const std::vector<Integer> weights = widest_weights(task, budget);
  evidence::KnuthBendix order{mirrored};
  for (std::size_t i = 0; i < task.symbols.size(); ++i) {
    order.weights.emplace_back(task.symbols[i], weights[i]);
    order.precedence.push_back({task.symbols[i]});
  }
  if (const auto pairs =
          admissible_pairs(task, *rules, kernel::SymbolTable<Integer>(order.weights))) {
    for (const bool reversed : {false, true}) {
      for (evidence::Rank& rank : order.precedence) {
        rank.reversed = reversed;
      }
      if (orient(task, *rules, *pairs, order)) {
        return {std::move(order)};
      }
    }
  }
  return {.exhausted = budget > 0};
}

}  // namespace joinable::termination
