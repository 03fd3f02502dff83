// Whether some values meet a condition. Z3 is started only if the easy cases do not settle that.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "checkers/smt/solver.hpp"

namespace joinable::kernel {

/// For each of `count` variables, the constant that a conjunct of the condition equates it with, or
/// else the variable itself. Wherever the condition holds, each variable has that value.
std::vector<Expr> equated_variables(const Expr& condition, std::uint32_t count);

/// Each condition must be defined for all values.
class ConditionChecker {
 public:
  /// In Z3's resource units, which are alike on every machine.
  static constexpr std::uint32_t usual_budget = 2'000'000;

  /// A budget of 0 is no bound.
  explicit ConditionChecker(Deadline deadline, std::uint32_t budget = usual_budget)
      : deadline_(std::move(deadline)), budget_(budget) {}

  /// It leaves no model in `z3()`.
  smt::Answer solve(const Expr& condition);
  /// Whether it is shown that no values meet the condition.
  bool is_impossible(const Expr& condition) { return solve(condition) == smt::Answer::unsat; }
  /// Throws Rejected with the message if some values meet it, and LimitError if Z3 cannot tell.
  void require_impossible(const Expr& condition, const char* message);

  smt::Solver& z3() { return solver_ ? *solver_ : solver_.emplace(deadline_); }

 private:
  Deadline deadline_;
  std::uint32_t budget_;
  std::optional<smt::Solver> solver_;
  /// By the text of the condition, since the rules of a large table ask alike.
  std::map<std::string, smt::Answer> answers_;
};

}  // namespace joinable::kernel
