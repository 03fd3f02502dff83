// Whether some values meet a condition, with no solver started for the easy cases.
#pragma once

#include <optional>
#include <vector>

#include "checkers/smt/solver.hpp"

namespace joinable::kernel {

class Satisfiability {
 public:
  explicit Satisfiability(Deadline deadline) : deadline_(std::move(deadline)) {}

  /// The condition is defined for all values. The work is bounded, alike on every machine.
  smt::Answer operator()(const Expr& condition) {
    constexpr std::uint32_t budget = 2'000'000;
    if (condition.is_false()) {
      return smt::Answer::unsat;
    }
    for (const int value : {0, 1}) {
      const std::vector<Integer> values(condition.variable_bound(), value);
      if (evaluate(condition, values).value_or(0) != 0) {
        return smt::Answer::sat;
      }
    }
    if (!solver_) {
      solver_.emplace(deadline_);
    }
    return solver_->check_with(solver_->holds(condition), budget);
  }

 private:
  Deadline deadline_;
  std::optional<smt::Solver> solver_;
};

}  // namespace joinable::kernel
