// Finds factors for a sum of counters that must not grow, by counterexample-guided synthesis: the
// factors are guessed from sample values, and all values that refute a guess become samples.
#pragma once

#include <optional>
#include <vector>

#include "checkers/kernel/orders/calls.hpp"

namespace joinable::termination {

/// Something before a step against something after it.
struct Comparison {
  struct Term {
    std::size_t counter;
    /// What the counter gives before the step, or minus what it gives after it.
    kernel::Ordinal amount;
  };
  smt::Term applies;
  std::vector<Term> terms;

  /// By how much the sum falls.
  [[nodiscard]] kernel::Ordinal decrease(const std::vector<Integer>& factors) const;
  /// Whether the sum falls, or with `or_stays` does not grow, for all values. Those for which it
  /// fails are the model if the answer is `sat`.
  [[nodiscard]] smt::Answer find_exception(const std::vector<Integer>& factors,
                                           bool or_stays) const;
};

/// The counters whose factor is not 0, each with it.
std::vector<evidence::Counter> with_factors(std::vector<evidence::Counter> counters,
                                            const std::vector<Integer>& factors);

class FactorSearch {
 public:
  /// `guesses` is shared among all calls of `find`.
  FactorSearch(const Deadline& deadline, std::uint64_t guesses)
      : solver_(deadline), guesses_(guesses) {}

  /// Factors from 0 to `largest` with which no comparison grows and one always falls.
  std::optional<std::vector<Integer>> find(std::size_t counters, std::int64_t largest,
                                           const std::vector<Comparison>& comparisons);
  [[nodiscard]] bool is_spent() const { return guesses_ == 0; }

 private:
  std::optional<std::vector<Integer>> refine(const std::vector<smt::Term>& unknowns,
                                             const std::vector<smt::Term>& strict,
                                             const std::vector<Comparison>& comparisons);

  smt::Solver solver_;
  std::uint64_t guesses_;
};

}  // namespace joinable::termination
