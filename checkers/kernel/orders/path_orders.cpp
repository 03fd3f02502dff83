// The recursive path order and the Knuth-Bendix order. Cut at the cells that no rule mentions, an
// acyclic net is a multiset of trees. Both orders are well-founded, closed under contexts and
// substitution, and put a tree above its subtrees. So if the one tree of a left side is above every
// tree of the right side, a step replaces a tree of the net by smaller ones.
#include "checkers/kernel/orders/path_orders.hpp"

#include <algorithm>
#include <functional>

namespace joinable::kernel {
namespace {

/// `compare_trees` says how each tree of a right side stands to the left side.
Changes compare_forests(
    const Obligations& open, bool mirrored, const Precedence& precedence,
    const std::function<Changes(const RuleCase&, const RuleTrees&)>& compare_trees) {
  Changes changes;
  for (const RuleCase& item : open.cases) {
    const std::optional<RuleTrees> rule =
        read_trees(open.system->signature, item, mirrored, precedence.keyed());
    const Changes each = rule ? compare_trees(item, *rule) : Changes{Change::unknown};
    if (std::ranges::count(each, Change::smaller) == std::ssize(each)) {
      changes.push_back(Change::smaller);
    } else {
      changes.push_back(each.size() == 1 ? each[0] : Change::unknown);
    }
  }
  return changes;
}

/// `table[s][t]` says how tree `t` stands to tree `s`, `no_larger` meaning smaller or equivalent.
using TreeTable = std::vector<Changes>;

Change as_lists(const Tree& s, const Tree& t, bool reversed, const TreeTable& table) {
  for (std::size_t n = 0; n < s.children.size(); ++n) {
    const std::size_t i = reversed ? s.children.size() - 1 - n : n;
    if (const Change change = table[s.children[i]][t.children[i]]; change != Change::no_larger) {
      return change;
    }
  }
  return Change::no_larger;
}

Changes path_order(const RuleCase& item, const RuleTrees& rule, const Precedence& precedence,
                   const std::vector<Symbol>& multisets, const Deadline& deadline) {
  require((rule.left + 1) * rule.trees.size() < (1U << 26), "a rule is too large for a path order");
  TreeTable table(rule.left + 1);
  const auto entry = [&](std::uint32_t i, std::uint32_t j) {
    const Tree& s = rule.trees[i];
    const Tree& t = rule.trees[j];
    if (i == j) {
      return Change::no_larger;
    }
    if (std::ranges::any_of(s.children, [&](auto c) { return table[c][j] != Change::unknown; })) {
      return Change::smaller;
    }
    if (!s.symbol || !t.symbol ||
        std::ranges::any_of(t.children, [&](auto c) { return table[i][c] != Change::smaller; })) {
      return Change::unknown;
    }
    if (const Change heads = precedence.compare(item, s, t); heads != Change::no_larger) {
      return heads;
    }
    if (std::ranges::count(multisets, *s.symbol) == 0) {
      return as_lists(s, t, precedence.at(*s.symbol).reversed, table);
    }
    return compare_multisets(s.children.size(), t.children.size(),
                             [&](auto a, auto b) { return table[s.children[a]][t.children[b]]; });
  };
  for (std::uint32_t i = 0; i <= rule.left; ++i) {
    deadline.enforce();
    for (std::uint32_t j = 0; j < rule.trees.size(); ++j) {
      table[i].push_back(entry(i, j));
    }
  }
  Changes changes;
  for (const std::uint32_t right : rule.rights) {
    changes.push_back(table[rule.left][right]);
  }
  return changes;
}

std::vector<std::uint32_t> free_inputs(const RuleTrees& rule, std::uint32_t root) {
  std::vector<std::uint32_t> found;
  for (std::vector<std::uint32_t> stack{root}; !stack.empty();) {
    const Tree& tree = rule.trees[stack.back()];
    if (!tree.symbol) {
      found.push_back(stack.back());
    }
    stack.pop_back();
    stack.insert(stack.end(), tree.children.begin(), tree.children.end());
  }
  std::ranges::sort(found);
  return found;
}

/// Descends into the first inputs that differ, until weights or top cells settle the comparison.
ConditionalChange first_difference(const RuleCase& item, const RuleTrees& rule, std::uint32_t right,
                                   const std::vector<Integer>& weight, const Precedence& precedence,
                                   const Deadline& deadline) {
  // The whole left side has every free input, once. Going down past one input changes nothing.
  std::uint32_t left = rule.left;
  bool skipped_inputs = false;
  while (left != right) {
    const Tree& s = rule.trees[left];
    const Tree& t = rule.trees[right];
    if (!s.symbol || weight[left] < weight[right]) {
      return {Change::unknown};
    }
    if (!t.symbol || weight[left] > weight[right]) {
      return {Change::smaller};
    }
    if (*s.symbol != *t.symbol) {
      return {Change::smaller, std::pair(left, right)};
    }
    if (const Change keys = precedence.compare_keys(item, s, t); keys != Change::no_larger) {
      return {keys};
    }
    if (s.children == t.children) {
      return {skipped_inputs ? Change::unknown : Change::no_larger};
    }
    const bool reversed = precedence.at(*s.symbol).reversed;
    std::size_t i = reversed ? s.children.size() - 1 : 0;
    while (s.children[i] == t.children[i]) {
      i = reversed ? i - 1 : i + 1;
    }
    left = s.children[i];
    right = t.children[i];
    if (s.children.size() > 1) {
      deadline.enforce();
      std::vector<std::uint32_t> others = s.children;
      others[i] = right;
      skipped_inputs = skipped_inputs || others != t.children;
      if (!std::ranges::includes(free_inputs(rule, left), free_inputs(rule, right))) {
        return {Change::unknown};
      }
    }
  }
  return {Change::no_larger};
}

/// Without this, infinitely many trees of one weight could descend.
void require_admissible(const Tree& tree, const SymbolTable<Integer>& weights,
                        const std::vector<evidence::Rank>& precedence, std::uint32_t rank) {
  const Integer& weight = weights.at(*tree.symbol);
  require(weight >= (tree.children.empty() ? 1 : 0), "a weight is too small");
  if (weight == 0 && tree.children.size() == 1) {
    const auto as_high = [&](const evidence::Rank& other) { return other.rank >= rank; };
    require(std::ranges::count_if(precedence, as_high) == 1 && tree.parameters.empty(),
            "a symbol with one input and no weight does not outrank all others");
  }
}

}  // namespace

std::vector<ConditionalChange> compare_by_weights(const RuleCase& item, const RuleTrees& rule,
                                                  const SymbolTable<Integer>& weights,
                                                  const Precedence& precedence,
                                                  const Deadline& deadline) {
  std::vector<Integer> weight;
  for (const Tree& tree : rule.trees) {
    Integer total = tree.symbol ? weights.at(*tree.symbol) : 1;
    for (const std::uint32_t child : tree.children) {
      total = total + weight[child];
    }
    weight.push_back(total);
  }
  std::vector<ConditionalChange> changes;
  changes.reserve(rule.rights.size());
  for (const std::uint32_t right : rule.rights) {
    changes.push_back(first_difference(item, rule, right, weight, precedence, deadline));
  }
  return changes;
}

Changes compare(const Obligations& open, const evidence::PathOrder& order,
                const Deadline& deadline) {
  Arithmetic arithmetic(open, deadline);
  const Precedence precedence(open, order.precedence, arithmetic);
  return compare_forests(open, order.mirrored, precedence,
                         [&](const RuleCase& item, const RuleTrees& rule) {
                           return path_order(item, rule, precedence, order.multisets, deadline);
                         });
}

Changes compare(const Obligations& open, const evidence::KnuthBendix& order,
                const Deadline& deadline) {
  Arithmetic arithmetic(open, deadline);
  const Precedence precedence(open, order.precedence, arithmetic);
  const SymbolTable<Integer> weights(order.weights);
  const auto compare_trees = [&](const RuleCase& item, const RuleTrees& rule) {
    for (const Tree& tree : rule.trees) {
      if (tree.symbol) {
        require_admissible(tree, weights, order.precedence, precedence.at(*tree.symbol).rank);
      }
    }
    Changes changes;
    for (const auto& [change, tops] :
         compare_by_weights(item, rule, weights, precedence, deadline)) {
      changes.push_back(
          tops ? precedence.compare(item, rule.trees[tops->first], rule.trees[tops->second])
               : change);
    }
    return changes;
  };
  return compare_forests(open, order.mirrored, precedence, compare_trees);
}

}  // namespace joinable::kernel
