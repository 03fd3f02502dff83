#include "checkers/provers/termination/factors.hpp"

namespace joinable::termination {
namespace {

smt::Term is_positive(const kernel::Ordinal& amount, bool or_zero) {
  const smt::Term zero = amount.finite.solver->number(0);
  const smt::Term rest = or_zero ? amount.finite >= zero : amount.finite > zero;
  return amount.infinite > zero || (amount.infinite == zero && rest);
}

/// The decrease on the values in the model of the comparison's solver, over unknown factors.
kernel::Ordinal decrease_on_sample(const Comparison& comparison,
                                   const std::vector<smt::Term>& unknowns, smt::Solver& solver) {
  kernel::Ordinal sum{solver.number(0), solver.number(0)};
  const auto add = [&](smt::Term& total, smt::Term amount, std::size_t counter) {
    if (const Integer value = amount.solver->integer_of(amount); value != 0) {
      total = total + solver.number(value) * unknowns[counter];
    }
  };
  for (const auto& [counter, amount] : comparison.terms) {
    add(sum.infinite, amount.infinite, counter);
    add(sum.finite, amount.finite, counter);
  }
  return sum;
}

}  // namespace

kernel::Ordinal Comparison::decrease(const std::vector<Integer>& factors) const {
  smt::Solver& solver = *applies.solver;
  kernel::Ordinal sum{solver.number(0), solver.number(0)};
  for (const auto& [counter, amount] : terms) {
    if (factors[counter] != 0) {
      const smt::Term factor = solver.number(factors[counter]);
      sum = {sum.infinite + factor * amount.infinite, sum.finite + factor * amount.finite};
    }
  }
  return sum;
}

smt::Answer Comparison::find_exception(const std::vector<Integer>& factors, bool or_stays) const {
  return applies.solver->check_with(applies && !is_positive(decrease(factors), or_stays),
                                    kernel::comparison_budget);
}

std::vector<evidence::Counter> with_factors(std::vector<evidence::Counter> counters,
                                            const std::vector<Integer>& factors) {
  for (std::size_t i = 0; i < counters.size(); ++i) {
    counters[i].factor = factors[i];
  }
  std::erase_if(counters, [](const evidence::Counter& counter) { return counter.factor == 0; });
  return counters;
}

std::optional<std::vector<Integer>> FactorSearch::find(std::size_t counters, std::int64_t largest,
                                                       const std::vector<Comparison>& comparisons) {
  solver_.push();
  std::vector<smt::Term> unknowns;
  while (unknowns.size() < counters) {
    const smt::Term factor = unknowns.emplace_back(solver_.fresh_int());
    solver_.add(factor >= solver_.number(0));
    solver_.add(factor <= solver_.number(largest));
  }
  std::vector<smt::Term> strict;
  while (strict.size() < comparisons.size()) {
    strict.push_back(solver_.fresh_bool());
  }
  solver_.add(solver_.any(strict));
  std::optional<std::vector<Integer>> factors = refine(unknowns, strict, comparisons);
  solver_.pop();
  return factors;
}

std::optional<std::vector<Integer>> FactorSearch::refine(
    const std::vector<smt::Term>& unknowns, const std::vector<smt::Term>& strict,
    const std::vector<Comparison>& comparisons) {
  while (guesses_ > 0 && solver_.check(kernel::comparison_budget) == smt::Answer::sat) {
    --guesses_;
    std::vector<Integer> factors;
    factors.reserve(unknowns.size());
    for (const smt::Term unknown : unknowns) {
      factors.push_back(solver_.integer_of(unknown));
    }
    bool refuted = false;
    for (std::size_t i = 0; i < comparisons.size(); ++i) {
      const smt::Answer answer =
          comparisons[i].find_exception(factors, !solver_.truth_of(strict[i]));
      if (answer == smt::Answer::unknown) {
        return std::nullopt;
      }
      if (answer == smt::Answer::sat) {
        const kernel::Ordinal decrease = decrease_on_sample(comparisons[i], unknowns, solver_);
        solver_.add(is_positive(decrease, true));
        solver_.add(implies(strict[i], is_positive(decrease, false)));
        refuted = true;
      }
    }
    if (!refuted) {
      return factors;
    }
  }
  return std::nullopt;
}

}  // namespace joinable::termination
