#include "lib/families/values.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

namespace joinable::families {
namespace {

constexpr std::size_t max_combined_constants = 8;
constexpr std::int64_t max_combined_value = std::int64_t{1} << 62;
constexpr std::size_t max_tuples_examined = 20'000;
/// How far from 0 and from a range's turning points values are sought.
constexpr std::int64_t scanned_distance = 128;

/// The constants or the variables of an expression.
std::vector<const Expr*> leaves_of(const Expr& root, Op kind) {
  std::vector<const Expr*> found;
  for (std::vector<const Expr*> pending{&root}; !pending.empty();) {
    const Expr* expr = pending.back();
    pending.pop_back();
    if (expr->op() == kind) {
      found.push_back(expr);
    }
    for (const Expr& operand : expr->operands()) {
      pending.push_back(&operand);
    }
  }
  return found;
}

/// The conjuncts of `condition` that speak of one variable alone.
Expr condition_on(const Expr& condition, std::uint32_t variable) {
  if (condition.op() == Op::logical_and) {
    return both(condition_on(condition.operands()[0], variable),
                condition_on(condition.operands()[1], variable));
  }
  return std::ranges::all_of(leaves_of(condition, Op::variable),
                             [&](const Expr* leaf) { return leaf->index() == variable; })
             ? condition
             : Expr::constant(1);
}

void add_around(const std::set<Integer>& points, std::int64_t distance, std::vector<Integer>& to) {
  std::vector<Integer> sorted(points.begin(), points.end());
  std::ranges::sort(sorted, is_simpler);
  for (const Integer& point : sorted) {
    to.insert(to.end(), {point + distance, point - distance});
  }
}

}  // namespace

void add_turning_points(const Expr& condition, std::set<Integer>& values) {
  if (condition.is_constant()) {
    return;
  }
  std::set<Integer> constants;
  for (const Expr* leaf : leaves_of(condition, Op::constant)) {
    constants.insert(leaf->value());
  }
  values.insert(constants.begin(), constants.end());
  std::erase_if(constants, [](const Integer& value) {
    return value > max_combined_value || value < -max_combined_value;
  });
  if (constants.size() > max_combined_constants) {
    return;
  }
  for (const Integer& a : constants) {
    for (const Integer& b : constants) {
      if (a != b && b != 0) {
        values.insert({a + b, a - b, a / b, a * b});
      }
    }
  }
}

void add_turning_points(const Rule& rule, std::set<Integer>& values) {
  for (const Branch& branch : rule.branches()) {
    add_turning_points(branch.guard, values);
  }
  for (const Cell& cell : rule.left().net().cells()) {
    for (const Expr& parameter : cell.parameters) {
      if (parameter.is_constant()) {
        values.insert(parameter.value());
      }
    }
  }
}

bool is_simpler(const Integer& a, const Integer& b) {
  const auto rank = [](const Integer& n) { return std::pair(n < 0 ? 0 - n : n, n < 0); };
  return rank(a) < rank(b);
}

bool for_each_choice(std::span<const std::size_t> sizes,
                     const std::function<bool(std::span<const std::size_t>)>& visit) {
  if (std::ranges::count(sizes, 0) != 0) {
    return true;
  }
  std::vector<std::size_t> choice(sizes.size());
  // Spreads `sum` over the positions from `first` on, as far to the right as it goes.
  const auto spread = [&](std::size_t first, std::size_t sum) {
    for (std::size_t i = choice.size(); i > first; --i) {
      choice[i - 1] = std::min(sum, sizes[i - 1] - 1);
      sum -= choice[i - 1];
    }
    return sum == 0;
  };
  const auto next_with_same_sum = [&] {
    std::size_t behind = 0;
    for (std::size_t i = choice.size(); i > 0; --i) {
      if (behind > 0 && choice[i - 1] + 1 < sizes[i - 1]) {
        ++choice[i - 1];
        return spread(i, behind - 1);
      }
      behind += choice[i - 1];
    }
    return false;
  };
  for (std::size_t sum = 0; spread(0, sum); ++sum) {
    do {
      if (!visit(choice)) {
        return false;
      }
    } while (next_with_same_sum());
  }
  return true;
}

std::vector<Tuple> tuples_within(const Expr& range, std::size_t count,
                                 std::span<const Integer> preferred, std::size_t max_tuples) {
  const auto meets = [](const Expr& condition, const Tuple& tuple) {
    return evaluate(condition, tuple).value_or(0) != 0;
  };
  std::set<Integer> points{0};
  add_turning_points(range, points);
  std::vector<Integer> candidates;
  add_around(points, 0, candidates);
  candidates.insert(candidates.end(), preferred.begin(), preferred.end());
  for (std::int64_t distance = 1; distance <= scanned_distance; ++distance) {
    add_around(points, distance, candidates);
  }
  std::set<Integer> seen;
  std::erase_if(candidates, [&](const Integer& value) { return !seen.insert(value).second; });

  std::vector<std::vector<Integer>> allowed(count);
  std::vector<std::size_t> sizes;
  for (std::uint32_t variable = 0; variable < count; ++variable) {
    const Expr condition = condition_on(range, variable);
    std::ranges::copy_if(
        candidates, std::back_inserter(allowed[variable]),
        [&](const Integer& value) { return meets(condition, Tuple(count, value)); });
    sizes.push_back(allowed[variable].size());
  }
  std::vector<Tuple> tuples;
  std::size_t examined = 0;
  for_each_choice(sizes, [&](std::span<const std::size_t> choice) {
    Tuple tuple;
    tuple.reserve(count);
    for (std::size_t variable = 0; variable < count; ++variable) {
      tuple.push_back(allowed[variable][choice[variable]]);
    }
    if (meets(range, tuple)) {
      tuples.push_back(std::move(tuple));
    }
    return tuples.size() < max_tuples && ++examined < max_tuples_examined;
  });
  return tuples;
}

TurningPoints::TurningPoints(const System& system) {
  for (const Rule& rule : system.rules) {
    std::set<Integer> points;
    add_turning_points(rule, points);
    all_.insert(points.begin(), points.end());
    for (const Cell& cell : rule.left().net().cells()) {
      if (!cell.parameters.empty()) {
        by_symbol_[cell.symbol].insert(points.begin(), points.end());
      }
    }
  }
}

std::vector<Integer> TurningPoints::preferred(Symbol symbol) const {
  std::vector<Integer> values{0, 1, -1, 2};
  const auto add = [&](const std::set<Integer>& points) {
    add_around(points, 0, values);
    add_around(points, 1, values);
  };
  if (const auto own = by_symbol_.find(symbol); own != by_symbol_.end()) {
    add(own->second);
  }
  add(all_);
  return values;
}

}  // namespace joinable::families
