// The Knuth-Bendix order, without a solver. Once the weights are fixed, each rule asks for at most
// one pair of the precedence for each tree of its right side, and a topological sort does the rest.
#include <algorithm>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/strong_components.hpp>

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
        if (tree.children.empty() || !tree.parameters.empty() || (top && top != tree.symbol)) {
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

/// Gives ranks that respect the pairs, and says whether there are any. The symbols on a cycle of
/// pairs share a rank, which only the `weak` pairs allow.
bool assign_ranks(const Task& task, const Outranking& strict, const Outranking& weak,
                  std::vector<evidence::Rank>& precedence) {
  boost::adjacency_list<> above(precedence.size());
  for (const Outranking* pairs : {&strict, &weak}) {
    for (const auto& [higher, lower] : *pairs) {
      add_edge(task.position(higher), task.position(lower), above);
    }
  }
  // Tarjan's algorithm numbers each component after all that it reaches.
  std::vector<std::uint32_t> component(precedence.size());
  boost::strong_components(above, component.data());
  for (std::size_t i = 0; i < precedence.size(); ++i) {
    precedence[i].rank = component[i];
  }
  return std::ranges::all_of(strict, [&](const auto& pair) {
    return component[task.position(pair.first)] > component[task.position(pair.second)];
  });
}

bool orient(const Task& task, const std::vector<kernel::RuleTrees>& rules, Outranking pairs,
            evidence::KnuthBendix& order, kernel::Arithmetic& arithmetic) {
  const kernel::SymbolTable<Integer> weights(order.weights);
  const kernel::Precedence precedence(task.open, order.precedence, arithmetic);
  Outranking unless_tied;
  for (std::size_t i = 0; i < rules.size(); ++i) {
    const kernel::RuleCase& item = task.open.cases[i];
    for (const auto& [change, tops] :
         kernel::compare_by_weights(item, rules[i], weights, precedence, task.deadline)) {
      if (change == kernel::Change::unknown) {
        return false;
      }
      if (tops) {
        const kernel::Tree& s = rules[i].trees[tops->first];
        const kernel::Tree& t = rules[i].trees[tops->second];
        (precedence.compare_keys(item, s, t) == kernel::Change::smaller ? unless_tied : pairs)
            .emplace_back(*s.symbol, *t.symbol);
      }
    }
  }
  return assign_ranks(task, pairs, unless_tied, order.precedence);
}

}  // namespace

std::optional<std::vector<kernel::RuleTrees>> trees_of(const Task& task, bool mirrored,
                                                       const std::set<Symbol>& keyed) {
  std::vector<kernel::RuleTrees> rules;
  for (const kernel::RuleCase& item : task.open.cases) {
    auto trees = kernel::read_trees(task.open.system->signature, item, mirrored, keyed);
    if (!trees) {
      return std::nullopt;
    }
    rules.push_back(std::move(*trees));
  }
  return rules;
}

std::vector<evidence::Rank> unranked(const Task& task) {
  std::vector<evidence::Rank> ranks;
  ranks.reserve(task.symbols.size());
  for (const Symbol symbol : task.symbols) {
    ranks.push_back({symbol});
  }
  return ranks;
}

Attempt find_knuth_bendix(const Task& task, bool mirrored, const std::vector<evidence::Rank>& ranks,
                          kernel::Arithmetic& arithmetic) {
  const auto rules =
      trees_of(task, mirrored, kernel::Precedence(task.open, ranks, arithmetic).keyed());
  if (!rules) {
    return {};
  }
  std::uint64_t budget = scaled(500'000, task.effort);
  const std::vector<Integer> weights = widest_weights(task, budget);
  evidence::KnuthBendix order{mirrored, ranks};
  for (std::size_t i = 0; i < task.symbols.size(); ++i) {
    order.weights.emplace_back(task.symbols[i], weights[i]);
  }
  if (const auto pairs =
          admissible_pairs(task, *rules, kernel::SymbolTable<Integer>(order.weights))) {
    for (const bool reversed : {false, true}) {
      for (evidence::Rank& rank : order.precedence) {
        rank.reversed = reversed;
      }
      if (orient(task, *rules, *pairs, order, arithmetic)) {
        return {std::move(order)};
      }
    }
  }
  return {.exhausted = budget > 0};
}

}  // namespace joinable::termination
