// Searches for weights on parameters. The counters to choose from are each parameter, each
// difference that a guard tests, and whether a parameter has a value that a left side names. Their
// factors are guessed from sample values, and every value that refutes a guess becomes one more
// sample.
#include "checkers/kernel/orders/countdown.hpp"

#include <algorithm>

#include "checkers/provers/termination/techniques.hpp"

namespace joinable::termination {
namespace {

/// `a - b` for each comparison of `a` and `b` in a condition.
std::vector<Expr> differences_in(const Expr& condition) {
  constexpr std::size_t most = 16;
  std::vector<Expr> found;
  for (std::vector<Expr> stack{condition}; !stack.empty() && found.size() < most;) {
    const Expr expr = stack.back();
    stack.pop_back();
    if (expr.op() >= Op::less && expr.op() <= Op::not_equal) {
      found.push_back(Expr::binary(Op::subtract, expr.operands()[0], expr.operands()[1]));
    } else {
      stack.insert(stack.end(), expr.operands().begin(), expr.operands().end());
    }
  }
  return found;
}

/// An expression of a rule over the parameters of one cell of its left side, if it has no others.
std::optional<Expr> within(const Cell& cell, const Expr& expr) {
  const auto count = static_cast<std::uint32_t>(cell.parameters.size());
  std::vector<Expr> renaming(expr.variable_bound(), Expr::variable(count));
  for (std::uint32_t i = 0; i < count; ++i) {
    if (!cell.parameters[i].is_constant() && cell.parameters[i].index() < renaming.size()) {
      renaming[cell.parameters[i].index()] = Expr::variable(i);
    }
  }
  Expr renamed = substitute(expr, renaming);
  if (renamed.variable_bound() > count || !defined(renamed).is_true()) {
    return std::nullopt;
  }
  return renamed;
}

std::vector<evidence::Counter> candidate_counters(const Task& task) {
  std::vector<evidence::Counter> counters;
  const Expr one = Expr::constant(1);
  const auto add = [&](Symbol symbol, const Expr& value) {
    if (std::ranges::none_of(
            counters, [&](auto& old) { return old.symbol == symbol && old.value == value; })) {
      counters.push_back({symbol, 0, value});
    }
  };
  const auto add_both_ways = [&](Symbol symbol, const Expr& value) {
    for (const Expr& way : {value, Expr::unary(Op::negate, value)}) {
      add(symbol, way);
      add(symbol, Expr::binary(Op::add, way, one));
      add(symbol, Expr::binary(Op::subtract, way, one));
    }
  };
  for (const Symbol symbol : task.symbols) {
    task.deadline.enforce();
    add(symbol, one);
    for (std::uint32_t i = 0; i < symbol.parameter_count(); ++i) {
      add_both_ways(symbol, Expr::variable(i));
    }
  }
  for (const kernel::RuleCase& item : task.open.cases) {
    task.deadline.enforce();
    for (const Cell& cell : item.left->net().cells()) {
      for (std::uint32_t i = 0; i < cell.parameters.size(); ++i) {
        if (cell.parameters[i].is_constant()) {
          add(cell.symbol, Expr::binary(Op::equal, Expr::variable(i), cell.parameters[i]));
        }
      }
    }
    for (const Expr& difference : differences_in(*item.condition)) {
      for (const Cell& cell : item.left->net().cells()) {
        if (const std::optional<Expr> value = within(cell, difference)) {
          add_both_ways(cell.symbol, *value);
        }
      }
    }
  }
  return counters;
}

class CountdownSearch {
 public:
  CountdownSearch(const Task& task, std::vector<evidence::Counter> counters)
      : task_(task), counters_(std::move(counters)), solver_(task.deadline) {
    for (std::size_t i = 0; i < counters_.size(); ++i) {
      const smt::Term factor = factors_.emplace_back(solver_.fresh_int());
      solver_.add(factor >= solver_.number(0) && factor <= solver_.number(largest_factor));
    }
    for (std::size_t i = 0; i < task.open.cases.size(); ++i) {
      strict_.push_back(solver_.fresh_bool());
    }
    solver_.add(solver_.any(strict_));
  }

  Attempt run() {
    for (std::uint64_t guess = scaled(4, task_.effort); guess > 0; --guess) {
      if (solver_.check(kernel::countdown_budget) != smt::Answer::sat) {
        return {};
      }
      evidence::Countdown order;
      for (std::size_t i = 0; i < counters_.size(); ++i) {
        if (const Integer factor = solver_.integer_of(factors_[i]); factor > 0) {
          order.counters.push_back({counters_[i].symbol, factor, counters_[i].value});
        }
      }
      const smt::Answer refuted = refute(order);
      if (refuted != smt::Answer::sat) {
        return refuted == smt::Answer::unsat ? Attempt{std::move(order)} : Attempt{};
      }
    }
    return {.exhausted = false};
  }

 private:
  static constexpr std::int64_t largest_factor = 31;

  /// Looks for values on which the last guess fails, and rules out all guesses that fail on them.
  smt::Answer refute(const evidence::Countdown& order) {
    std::vector<bool> strict(strict_.size());
    for (std::size_t i = 0; i < strict.size(); ++i) {
      strict[i] = solver_.truth_of(strict_[i]);
    }
    std::vector<smt::Term> lessons;
    for (std::size_t i = 0; i < strict.size(); ++i) {
      const kernel::RuleCase& item = task_.open.cases[i];
      const smt::Term left = kernel::weigh(solver_, order, item.left->net());
      const smt::Term right = kernel::weigh(solver_, order, item.right->net());
      const smt::Answer answer = solver_.check_with(
          solver_.holds(*item.condition) && (strict[i] ? left <= right : left < right),
          kernel::countdown_budget);
      if (answer == smt::Answer::unknown) {
        return answer;
      }
      if (answer == smt::Answer::sat) {
        std::vector<Expr> values(task_.open.system->rules[item.rule].variable_count());
        for (std::uint32_t v = 0; v < values.size(); ++v) {
          values[v] = Expr::constant(solver_.integer_of(solver_.variable(v)));
        }
        const smt::Term before = weigh_sample(substitute(item.left->net(), values));
        const smt::Term after = weigh_sample(substitute(item.right->net(), values));
        lessons.push_back(before >= after && implies(strict_[i], before > after));
      }
    }
    for (const smt::Term lesson : lessons) {
      solver_.add(lesson);
    }
    return lessons.empty() ? smt::Answer::unsat : smt::Answer::sat;
  }

  smt::Term weigh_sample(const Net& net) {
    smt::Term total = solver_.number(0);
    for (const Cell& cell : net.cells()) {
      for (std::size_t i = 0; i < counters_.size(); ++i) {
        if (counters_[i].symbol == cell.symbol) {
          const Expr value = substitute(counters_[i].value, cell.parameters);
          total = total + solver_.number(std::max(value.value(), Integer(0))) * factors_[i];
        }
      }
    }
    return total;
  }

  const Task& task_;
  std::vector<evidence::Counter> counters_;
  smt::Solver solver_;
  std::vector<smt::Term> factors_;
  std::vector<smt::Term> strict_;
};

}  // namespace

Attempt find_countdown(const Task& task) {
  const auto has_none = [](Symbol symbol) { return symbol.parameter_count() == 0; };
  if (std::ranges::all_of(task.symbols, has_none)) {
    return {};
  }
  if (task.open.cases.size() > scaled(4, task.effort)) {
    return {.exhausted = false};
  }
  return CountdownSearch(task, candidate_counters(task)).run();
}

}  // namespace joinable::termination
