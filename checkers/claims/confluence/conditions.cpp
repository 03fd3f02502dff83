// There are two candidates, and the shorter wins. One is the condition with each part dropped that
// the others imply. The other starts from the bounds and comparisons of variables that it implies,
// which often say in one piece what several guards say together.
#include "checkers/claims/confluence/conditions.hpp"

#include <algorithm>
#include <utility>

#include "checkers/smt/solver.hpp"
#include "joinable/error.hpp"
#include "lib/rewriting/satisfiability.hpp"

namespace joinable {
namespace {

constexpr std::uint32_t simplification_budget = 100'000;

/// The condition, or its negation, with no negation left above `&&` and `||`.
Expr negation_normal_form(const Expr& condition, bool positive) {
  const std::span<const Expr> parts = condition.operands();
  if (condition.op() == Op::logical_not) {
    return negation_normal_form(parts[0], !positive);
  }
  if (condition.op() != Op::logical_and && condition.op() != Op::logical_or) {
    return positive ? condition : negation(condition);
  }
  return ((condition.op() == Op::logical_and) == positive ? both : either)(
      negation_normal_form(parts[0], positive), negation_normal_form(parts[1], positive));
}

void add_conjuncts(const Expr& condition, std::vector<Expr>& conjuncts) {
  if (condition.op() == Op::logical_and) {
    add_conjuncts(condition.operands()[0], conjuncts);
    add_conjuncts(condition.operands()[1], conjuncts);
  } else if (std::ranges::find(conjuncts, condition) == conjuncts.end()) {
    conjuncts.push_back(condition);
  }
}

Expr conjunction(const std::vector<Expr>& conjuncts) {
  Expr all = Expr::constant(1);
  for (const Expr& conjunct : conjuncts) {
    all = both(all, conjunct);
  }
  return all;
}

}  // namespace

std::size_t size_of(const Expr& expr) {
  std::size_t size = 1;
  for (const Expr& operand : expr.operands()) {
    size += size_of(operand);
  }
  return size;
}

bool is_plainly_false(const Expr& condition) {
  constexpr std::size_t most_tries = 500;
  std::vector<Expr> parts;
  add_conjuncts(negation_normal_form(condition, true), parts);
  std::erase_if(parts, [](const Expr& part) {
    return !has_solution_near_constants(part, most_tries).has_value();
  });
  return !has_solution_near_constants(conjunction(parts), most_tries).value_or(true);
}

bool ConditionSimplifier::entails(const Expr& premise, const Expr& conclusion) {
  if (solver_) {
    const smt::Term holds = solver_->holds(premise);
    const smt::Answer answer =
        solver_->check_with(holds && !solver_->holds(conclusion), simplification_budget);
    if (answer != smt::Answer::unknown) {
      return answer == smt::Answer::unsat;
    }
  }
  // One product that Z3 cannot handle must not keep every plain comparison beside it.
  return defined(conclusion).is_true() && is_plainly_false(both(premise, negation(conclusion)));
}

/// Equivalent to `condition` wherever `context` holds. Later parts are dropped first.
Expr ConditionSimplifier::simplified_given(const Expr& context, const Expr& condition) {
  if (condition.op() == Op::logical_or) {
    return negation_normal_form(simplified_given(context, negation_normal_form(condition, false)),
                                false);
  }
  if (condition.op() != Op::logical_and) {
    return entails(context, condition)             ? Expr::constant(1)
           : entails(context, negation(condition)) ? Expr()
                                                   : condition;
  }
  std::vector<Expr> conjuncts;
  add_conjuncts(condition, conjuncts);
  for (std::size_t i = conjuncts.size(); i-- > 0;) {
    const Expr own = std::exchange(conjuncts[i], Expr::constant(1));
    conjuncts[i] = simplified_given(both(context, conjunction(conjuncts)), own);
  }
  return conjunction(conjuncts);
}

/// The tightest bounds on a variable that lie near some value of it.
std::vector<Expr> ConditionSimplifier::implied_bounds(const Expr& condition, const Expr& variable) {
  constexpr std::int64_t farthest = 1 << 16;
  if (solver_->check_with(solver_->holds(condition), simplification_budget) != smt::Answer::sat) {
    return {};
  }
  const Integer sample = solver_->integer_of(solver_->value(variable));
  if (Expr exactly = same_value(variable, Expr::constant(sample)); entails(condition, exactly)) {
    return {std::move(exactly)};
  }
  std::vector<Expr> bounds;
  for (const std::int64_t sign : {-1, 1}) {
    const auto bound = [&](std::int64_t distance) {
      const Integer limit = sample + sign * distance;
      // `n > 0` reads better than `n >= 1`.
      return limit == -sign ? Expr::binary(sign < 0 ? Op::greater : Op::less, variable, Expr())
                            : Expr::binary(sign < 0 ? Op::greater_equal : Op::less_equal, variable,
                                           Expr::constant(limit));
    };
    std::int64_t too_near = -1;
    std::int64_t far_enough = farthest;
    if (!entails(condition, bound(far_enough))) {
      continue;
    }
    while (far_enough - too_near > 1) {
      // Most bounds are near the sample, so the distance at most doubles.
      const std::int64_t next = std::min(2 * too_near + 2, (too_near + far_enough) / 2);
      (entails(condition, bound(next)) ? far_enough : too_near) = next;
    }
    bounds.push_back(bound(far_enough));
  }
  return bounds;
}

std::vector<Expr> ConditionSimplifier::implied_comparisons(const Expr& condition) {
  constexpr std::uint32_t most_variables = 8;
  const std::uint32_t variables = std::min(condition.variable_bound(), most_variables);
  std::vector<Expr> implied;
  for (std::uint32_t i = 0; i < variables; ++i) {
    std::ranges::move(implied_bounds(condition, Expr::variable(i)), std::back_inserter(implied));
  }
  for (std::uint32_t i = 0; i < variables; ++i) {
    for (std::uint32_t j = i + 1; j < variables; ++j) {
      for (const Op op :
           {Op::equal, Op::less, Op::greater, Op::not_equal, Op::less_equal, Op::greater_equal}) {
        if (Expr comparison = Expr::binary(op, Expr::variable(i), Expr::variable(j));
            entails(condition, comparison)) {
          implied.push_back(std::move(comparison));
          break;
        }
      }
    }
  }
  return implied;
}

Expr ConditionSimplifier::simplified_by_solver(const Expr& whole, bool is_small) {
  if (!solver_) {
    solver_ = std::make_shared<smt::Solver>(deadline_);
  }
  const Expr always = Expr::constant(1);
  Expr own = is_small ? simplified_given(always, whole) : whole;
  if (size_of(own) <= 3) {
    return own;
  }
  const Expr implied = conjunction(implied_comparisons(own));
  const Expr other = entails(implied, own) ? simplified_given(always, implied)
                     : is_small            ? simplified_given(always, both(implied, own))
                                           : own;
  return size_of(other) < size_of(own) ? other : own;
}

Expr ConditionSimplifier::simplified(const Expr& condition) {
  // Beyond this, a question for each part would take too long.
  constexpr std::size_t largest_to_take_apart = 400;
  if (size_of(condition) <= 3) {
    return condition;
  }
  const Expr whole = negation_normal_form(condition, true);
  const bool is_small = size_of(whole) <= largest_to_take_apart;
  try {
    deadline_.enforce();
    return simplified_by_solver(whole, is_small);
  } catch (const LimitError&) {
    solver_.reset();
    return is_small ? simplified_given(Expr::constant(1), whole) : whole;
  }
}

}  // namespace joinable
