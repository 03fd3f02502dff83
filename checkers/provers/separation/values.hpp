// The searches for invariants that look at parameters. They all ask the solver.
#pragma once

#include "checkers/provers/separation/invariants.hpp"
#include "checkers/search/effort.hpp"
#include "checkers/smt/solver.hpp"

namespace joinable::separation {

/// Sets of values that the rules keep, or else a count of parameters. Nothing if neither net can
/// come to have a parameter.
Found solve_for_values(const Problem& problem, Effort effort, const Deadline& deadline);

inline constexpr std::uint32_t budget_of_a_question = 200'000;

struct ValueTask {
  const Problem& problem;
  Effort effort;
  smt::Solver& solver;
  /// Whether all rules of the system do.
  bool keeps_ranges;

  /// Where a reduct of the side can take the move.
  [[nodiscard]] Expr applies(const Side& side, const Move& move) const;
};

/// A count in which each cell weighs a linear function of its parameters.
Found solve_for_parameter_count(const ValueTask& task, const Integer& modulus);

}  // namespace joinable::separation
