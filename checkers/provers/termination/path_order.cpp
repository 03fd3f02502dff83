// Searches for a recursive path order. Its definition is unfolded over all pairs of subtrees into a
// formula, with 0 and 1 for truth, whose unknowns are the precedence and the status of each symbol.
#include <algorithm>
#include <numeric>

#include "checkers/provers/termination/constraints.hpp"

namespace joinable::termination {
namespace {

class UnknownPathOrder {
 public:
  using Node = Constraints::Node;

  UnknownPathOrder(Constraints& constraints, const Task& task, const kernel::Precedence& keys)
      : constraints_(constraints),
        keys_(keys),
        no_(constraints.constant(0)),
        yes_(constraints.constant(1)) {
    for (const Symbol symbol : task.symbols) {
      symbols_[symbol] = {constraints.unknown(static_cast<Amount>(task.symbols.size() - 1))};
    }
  }

  void compare(const kernel::RuleCase& item, const kernel::RuleTrees& rule) {
    constraints_.charge((rule.left + 1) * rule.trees.size());
    table_.assign(rule.left + 1, {});
    for (std::uint32_t i = 0; i <= rule.left; ++i) {
      for (std::uint32_t j = 0; j < rule.trees.size(); ++j) {
        table_[i].push_back(i == j ? Relation{no_, yes_} : relate(item, rule, i, j));
      }
    }
    const Node above = above_all(rule.left, rule.rights);
    constraints_.at_least(above, constraints_.strictness());
    constraints_.at_least(rule.rights.size() == 1 ? at_least(rule.left, rule.rights[0]) : above,
                          yes_);
    table_.clear();
  }

  [[nodiscard]] evidence::PathOrder decode(const std::vector<Amount>& values, bool mirrored) const {
    evidence::PathOrder order{mirrored};
    for (const auto& [symbol, unknowns] : symbols_) {
      const auto& status = unknowns.status;
      order.precedence.push_back({symbol, static_cast<std::uint32_t>(values[unknowns.rank]),
                                  status && values[status->backwards] > 0, keys_.at(symbol).keys});
      if (status && values[status->multiset] > 0) {
        order.multisets.push_back(symbol);
      }
    }
    return order;
  }

 private:
  /// Multisets are compared through every permutation, so only of this many inputs.
  static constexpr std::size_t largest_multiset = 4;

  struct Status {
    Node forwards;
    Node backwards;
    Node multiset;
  };
  struct Unknowns {
    Node rank;
    std::optional<Status> status;
  };
  struct Relation {
    Node above;
    Node equivalent;
  };
  using Trees = std::vector<std::uint32_t>;

  Node all(Node a, Node b) { return constraints_.min(a, b); }
  Node any(Node a, Node b) { return constraints_.max(a, b); }
  Node at_least(std::uint32_t s, std::uint32_t t) {
    return any(table_[s][t].above, table_[s][t].equivalent);
  }
  Node above_all(std::uint32_t s, const Trees& trees) {
    return std::accumulate(trees.begin(), trees.end(), yes_, [&](Node rest, std::uint32_t t) {
      return all(rest, table_[s][t].above);
    });
  }

  Node outranks(Symbol f, Symbol g) {
    const auto [entry, is_new] = outranks_.try_emplace({f, g});
    if (is_new) {
      entry->second = constraints_.unknown(1);
      const Node next_rank = constraints_.plus(symbols_.at(g).rank, yes_);
      constraints_.at_least(symbols_.at(f).rank, constraints_.times(entry->second, next_rank));
      if (const auto converse = outranks_.find({g, f}); converse != outranks_.end()) {
        constraints_.at_least(yes_, constraints_.plus(entry->second, converse->second));
      }
    }
    return entry->second;
  }

  Status status_of(const kernel::Tree& tree) {
    std::optional<Status>& status = symbols_.at(*tree.symbol).status;
    if (!status) {
      status = {constraints_.unknown(1), constraints_.unknown(1),
                tree.children.size() <= largest_multiset ? constraints_.unknown(1) : no_};
      const Node lexicographic = constraints_.plus(status->forwards, status->backwards);
      constraints_.at_least(yes_, constraints_.plus(lexicographic, status->multiset));
    }
    return *status;
  }

  Relation as_lists(const Trees& s, const Trees& t) {
    Relation so_far{no_, yes_};
    for (std::size_t i = 0; i < s.size(); ++i) {
      const Relation next = table_[s[i]][t[i]];
      so_far = {any(so_far.above, all(so_far.equivalent, next.above)),
                all(so_far.equivalent, next.equivalent)};
    }
    return so_far;
  }

  /// Either one input is above all the others, or the inputs can be paired off.
  Relation as_multisets(const Trees& s, Trees t) {
    Relation result{no_, no_};
    for (const std::uint32_t child : s) {
      result.above = any(result.above, above_all(child, t));
    }
    std::ranges::sort(t);
    do {
      Node none_below = yes_;
      for (std::size_t i = 0; i < s.size(); ++i) {
        none_below = all(none_below, at_least(s[i], t[i]));
      }
      const Relation paired = as_lists(s, t);
      result = {any(result.above, all(none_below, paired.above)),
                any(result.equivalent, paired.equivalent)};
    } while (std::ranges::next_permutation(t).found);
    return result;
  }

  Relation by_status(const kernel::Tree& s, const kernel::Tree& t) {
    const Relation forwards = as_lists(s.children, t.children);
    if (s.children.size() < 2) {
      return forwards;
    }
    const Status status = status_of(s);
    const Relation backwards = as_lists(Trees(s.children.rbegin(), s.children.rend()),
                                        Trees(t.children.rbegin(), t.children.rend()));
    const Relation multiset =
        status.multiset == no_ ? Relation{no_, no_} : as_multisets(s.children, t.children);
    const Node first = all(status.forwards, forwards.above);
    const Node last = all(status.backwards, backwards.above);
    const Node unordered = all(status.multiset, multiset.above);
    return {any(any(first, last), unordered),
            any(forwards.equivalent, all(status.multiset, multiset.equivalent))};
  }

  Relation by_top_cells(const kernel::RuleCase& item, const kernel::Tree& s,
                        const kernel::Tree& t) {
    const kernel::Change keys = keys_.compare_keys(item, s, t);
    if (keys == kernel::Change::no_larger) {
      return by_status(s, t);
    }
    if (s.symbol == t.symbol) {
      return {keys == kernel::Change::smaller ? yes_ : no_, no_};
    }
    if (keys == kernel::Change::unknown) {
      return {outranks(*s.symbol, *t.symbol), no_};
    }
    const Node no_lower = constraints_.unknown(1);
    constraints_.at_least(symbols_.at(*s.symbol).rank,
                          constraints_.times(no_lower, symbols_.at(*t.symbol).rank));
    return {no_lower, no_};
  }

  Relation relate(const kernel::RuleCase& item, const kernel::RuleTrees& rule, std::uint32_t i,
                  std::uint32_t j) {
    const kernel::Tree& s = rule.trees[i];
    const kernel::Tree& t = rule.trees[j];
    Node by_subtree = no_;
    for (const std::uint32_t child : s.children) {
      by_subtree = any(by_subtree, at_least(child, j));
    }
    if (!s.symbol || !t.symbol || by_subtree == yes_) {
      return {by_subtree, no_};
    }
    const Node dominates = above_all(i, t.children);
    if (dominates == no_) {
      return {by_subtree, no_};
    }
    const Relation heads = by_top_cells(item, s, t);
    return {any(by_subtree, all(dominates, heads.above)), heads.equivalent};
  }

  Constraints& constraints_;
  const kernel::Precedence& keys_;
  Node no_;
  Node yes_;
  std::map<Symbol, Unknowns> symbols_;
  std::map<std::pair<Symbol, Symbol>, Node> outranks_;
  std::vector<std::vector<Relation>> table_;
};

}  // namespace

Attempt find_path_order(const Task& task, bool mirrored, const std::vector<evidence::Rank>& ranks,
                        kernel::Arithmetic& arithmetic) {
  const kernel::Precedence keys(task.open, ranks, arithmetic);
  const auto rules = trees_of(task, mirrored, keys.keyed());
  if (!rules) {
    return {};
  }
  return solve_for_order(task, [&](Constraints& constraints) -> Decoder {
    UnknownPathOrder order(constraints, task, keys);
    for (std::size_t i = 0; i < rules->size(); ++i) {
      order.compare(task.open.cases[i], (*rules)[i]);
    }
    return [=](const std::vector<Amount>& values) { return order.decode(values, mirrored); };
  });
}

}  // namespace joinable::termination
