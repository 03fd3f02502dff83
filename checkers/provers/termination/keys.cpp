// Chooses keys, by which the orders on trees compare cells of one symbol. A key is worth trying if
// some rule makes a cell whose key is below that of a cell on its left. Each choice of one such key
// for each symbol goes to the searches for a Knuth-Bendix order and a path order.
#include <algorithm>

#include "checkers/provers/termination/measures.hpp"
#include "checkers/smt/comparisons.hpp"

namespace joinable::termination {
namespace {

using Keys = std::vector<Expr>;

/// One side of a comparison between two cells, such as `x % 10` in `x % 10 > y % 10`, and a test of
/// one cell.
void add_compared_values(std::vector<Expr>& measures, const Cell& cell, const Expr& condition) {
  for (const Expr& comparison : smt::comparisons_in(condition)) {
    for (const Expr& part : {comparison.operands()[0], comparison.operands()[1], comparison}) {
      const std::optional<Expr> own = smt::in_terms_of(cell.parameters, part);
      if (own && !own->is_constant()) {
        add_measure(measures, *own);
      }
    }
  }
}

std::vector<Keys> candidate_keys(const Task& task, Symbol symbol, std::vector<Expr> measures) {
  for (const kernel::RuleCase& item : task.open.cases) {
    for (const Cell& cell : item.left->net().cells()) {
      if (cell.symbol == symbol) {
        add_compared_values(measures, cell, *item.condition);
      }
    }
  }
  std::vector<Keys> candidates;
  for (const Expr& measure : with_variations(measures)) {
    candidates.push_back({measure});
  }
  // All parameters in turn, from either end, each ascending or descending.
  const std::uint32_t count = symbol.parameter_count();
  for (std::uint32_t signs = 0; count > 1 && count <= 3 && signs < (1U << count); ++signs) {
    Keys keys;
    for (std::uint32_t i = 0; i < count; ++i) {
      const Expr parameter = Expr::variable(i);
      keys.push_back((signs >> i & 1U) == 0 ? parameter : Expr::unary(Op::negate, parameter));
    }
    candidates.push_back(keys);
    candidates.emplace_back(keys.rbegin(), keys.rend());
  }
  return candidates;
}

class KeySearch {
 public:
  explicit KeySearch(const Task& task)
      : task_(task), arithmetic_(task.open, task.deadline), budget_(scaled(60, task.effort)) {}

  Attempt run() {
    std::vector<std::vector<Keys>> useful;
    const std::vector<std::vector<Expr>> measures = measures_by_symbol(task_);
    useful.reserve(measures.size());
    for (std::size_t i = 0; i < measures.size(); ++i) {
      useful.push_back(useful_keys(task_.symbols[i], measures[i]));
    }
    std::vector<evidence::Rank> ranks = unranked(task_);
    std::vector<std::size_t> choice(ranks.size());
    for (std::size_t carry = 0; carry < choice.size() && budget_ > 0;) {
      for (std::size_t i = 0; i < ranks.size(); ++i) {
        ranks[i].keys = useful[i].empty() ? Keys() : useful[i][choice[i]];
      }
      if (Attempt attempt = try_orders(ranks); attempt.order) {
        return attempt;
      }
      for (carry = 0; carry < choice.size() && ++choice[carry] >= useful[carry].size(); ++carry) {
        choice[carry] = 0;
      }
    }
    // Cells of different symbols can be compared too, if they share a rank.
    for (const Expr& key : {Expr::variable(0), Expr::unary(Op::negate, Expr::variable(0))}) {
      for (evidence::Rank& rank : ranks) {
        rank.keys = rank.symbol.parameter_count() == 0 ? Keys() : Keys{key};
      }
      if (Attempt attempt = try_orders(ranks); attempt.order) {
        return attempt;
      }
    }
    return {.exhausted = exhausted_ && budget_ > 0};
  }

 private:
  void spend(std::uint64_t questions) { budget_ -= std::min(budget_, questions); }

  /// How each cell of a symbol on a right side stands to each on its left side.
  kernel::Changes effect_of(const evidence::Rank& rank) {
    const kernel::Precedence precedence(task_.open, {&rank, 1}, arithmetic_);
    kernel::Changes changes;
    for (const kernel::RuleCase& item : task_.open.cases) {
      for (const Cell& left : item.left->net().cells()) {
        for (const Cell& right : item.right->net().cells()) {
          if (left.symbol == rank.symbol && right.symbol == rank.symbol && budget_ > 0) {
            spend(1);
            changes.push_back(precedence.compare_keys(item, {left.symbol, {}, left.parameters},
                                                      {right.symbol, {}, right.parameters}));
          }
        }
      }
    }
    return changes;
  }

  /// Those that lower something and do not do the same as another, the most effective first.
  std::vector<Keys> useful_keys(Symbol symbol, const std::vector<Expr>& measures) {
    std::vector<std::pair<kernel::Changes, Keys>> found;
    for (Keys& keys : candidate_keys(task_, symbol, measures)) {
      kernel::Changes changes = effect_of({.symbol = symbol, .keys = keys});
      if (std::ranges::count(changes, kernel::Change::smaller) > 0 &&
          std::ranges::none_of(found, [&](const auto& old) { return old.first == changes; })) {
        found.emplace_back(std::move(changes), std::move(keys));
      }
    }
    std::ranges::stable_sort(found, {}, [](const auto& entry) {
      return std::ranges::count(entry.first, kernel::Change::unknown);
    });
    std::vector<Keys> useful;
    useful.reserve(found.size() + 1);
    for (auto& entry : found) {
      useful.push_back(std::move(entry.second));
    }
    if (!useful.empty()) {
      useful.emplace_back();  // A key can also spoil an equivalence that the order needs.
    }
    return useful;
  }

  Attempt try_orders(const std::vector<evidence::Rank>& ranks) {
    if (std::ranges::all_of(ranks, [](const auto& rank) { return rank.keys.empty(); })) {
      return {};
    }
    spend(5 * task_.open.cases.size());
    for (const auto find : {find_knuth_bendix, find_path_order}) {
      for (const bool mirrored : {false, true}) {
        Attempt attempt = find(task_, mirrored, ranks, arithmetic_);
        if (attempt.order) {
          return attempt;
        }
        exhausted_ = exhausted_ && attempt.exhausted;
      }
    }
    return {};
  }

  const Task& task_;
  kernel::Arithmetic arithmetic_;
  /// Counts questions to the solver.
  std::uint64_t budget_;
  bool exhausted_ = true;
};

}  // namespace

Attempt find_keyed_order(const Task& task) {
  if (!has_parameters(task) || (!trees_of(task, false, {}) && !trees_of(task, true, {}))) {
    return {};
  }
  if (task.open.cases.size() > scaled(10, task.effort)) {
    return {.exhausted = false};
  }
  return KeySearch(task).run();
}

}  // namespace joinable::termination
