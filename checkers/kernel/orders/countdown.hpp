// Weights that depend on the parameters of a cell. Each is a natural number for all values, and the
// solver compares the two sides of a rule under the condition of the branch.
#pragma once

#include "checkers/evidence/termination.hpp"
#include "checkers/smt/solver.hpp"

namespace joinable::kernel {

/// The solver's budget for one comparison.
inline constexpr std::uint32_t countdown_budget = 500'000;

smt::Term weigh(smt::Solver& solver, const evidence::Countdown& order, const Net& net);

}  // namespace joinable::kernel
