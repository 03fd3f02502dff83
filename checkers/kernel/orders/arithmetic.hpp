// Compares numbers that depend on the variables of a rule, for all values with which a case
// applies.
#pragma once

#include "checkers/kernel/orders/orders.hpp"
#include "checkers/smt/solver.hpp"

namespace joinable::kernel {

/// The solver's budget for one comparison.
inline constexpr std::uint32_t comparison_budget = 500'000;

class Arithmetic {
 public:
  Arithmetic(const Obligations& open, Deadline deadline)
      : open_(open), deadline_(std::move(deadline)) {}

  /// It starts at the first call.
  smt::Solver& solver();
  /// The branch is taken, and the left side is within the ranges if all rules keep them.
  smt::Term applies(const RuleCase& item);
  /// Compares two lists of one length lexicographically.
  Change compare(const RuleCase& item, std::span<const smt::Term> left,
                 std::span<const smt::Term> right);
  /// `max(0, value)`.
  smt::Term natural(const Expr& value);

 private:
  const Obligations& open_;
  Deadline deadline_;
  std::optional<smt::Solver> solver_;
};

/// Requires that an expression has a value for all values of so many variables.
void require_total(const Expr& expr, std::size_t variable_count);

}  // namespace joinable::kernel
