// The integers are not well-founded, so keys must have a lower bound along each derivation. A key
// that reads only copied parameters has one, since it takes finitely many values. Any other key
// counts as 0 where it is negative.
#include "checkers/kernel/orders/precedence.hpp"

#include <algorithm>

namespace joinable::kernel {

CopiedParameters::CopiedParameters(const Obligations& open) {
  for (bool grew = true; grew;) {
    grew = false;
    for (const RuleCase& item : open.cases) {
      grew = mark_computed(item) || grew;
    }
  }
}

bool CopiedParameters::mark_computed(const RuleCase& item) {
  std::vector<Expr> sources;
  for (const Cell& cell : item.left->net().cells()) {
    for (std::uint32_t i = 0; i < cell.parameters.size(); ++i) {
      if (!computed_.contains({cell.symbol, i})) {
        sources.push_back(cell.parameters[i]);
      }
    }
  }
  const std::size_t before = computed_.size();
  for (const Cell& cell : item.right->net().cells()) {
    for (std::uint32_t i = 0; i < cell.parameters.size(); ++i) {
      if (!cell.parameters[i].is_constant() &&
          std::ranges::count(sources, cell.parameters[i]) == 0) {
        computed_.emplace(cell.symbol, i);
      }
    }
  }
  return computed_.size() > before;
}

bool CopiedParameters::cover(Symbol symbol, const Expr& expr) const {
  if (expr.op() == Op::variable) {
    return !computed_.contains({symbol, expr.index()});
  }
  return std::ranges::all_of(expr.operands(),
                             [&](const Expr& operand) { return cover(symbol, operand); });
}

Precedence::Precedence(const Obligations& open, std::span<const evidence::Rank> ranks,
                       Arithmetic& arithmetic)
    : arithmetic_(arithmetic) {
  for (const evidence::Rank& rank : ranks) {
    ranks_.add(rank.symbol, rank);
    for (const Expr& key : rank.keys) {
      require_total(key, rank.symbol.parameter_count());
      keyed_.insert(rank.symbol);
    }
  }
  if (!keyed_.empty()) {
    copied_.emplace(open);
  }
}

Change Precedence::compare(const RuleCase& item, const Tree& s, const Tree& t) const {
  const Change by_rank = change_between(at(*s.symbol).rank, at(*t.symbol).rank);
  return by_rank == Change::no_larger ? compare_keys(item, s, t) : by_rank;
}

Change Precedence::compare_keys(const RuleCase& item, const Tree& s, const Tree& t) const {
  if (s.symbol == t.symbol && s.parameters == t.parameters) {
    return Change::no_larger;
  }
  const std::size_t length = at(*s.symbol).keys.size();
  if (length == 0 || length != at(*t.symbol).keys.size()) {
    return Change::unknown;
  }
  const auto keys_of = [&](const Tree& tree) {
    std::vector<smt::Term> values;
    for (const Expr& key : at(*tree.symbol).keys) {
      const Expr value = substitute(key, tree.parameters);
      values.push_back(copied_->cover(*tree.symbol, key) ? arithmetic_.solver().value(value)
                                                         : arithmetic_.natural(value));
    }
    return values;
  };
  const std::vector<smt::Term> left = keys_of(s);
  const Change change = arithmetic_.compare(item, left, keys_of(t));
  return change == Change::no_larger && s.symbol != t.symbol ? Change::unknown : change;
}

}  // namespace joinable::kernel
