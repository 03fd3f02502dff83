// Conditions on the parameters of coloured cells.
#pragma once

#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "checkers/smt/solver.hpp"
#include "joinable/system.hpp"

namespace joinable::kernel {

/// For each of `count` variables, the constant that a conjunct of the condition equates it with, or
/// else the variable itself.
std::vector<Expr> fixed_variables(const Expr& condition, std::uint32_t count);

/// Starts Z3 only for a condition that its fixed variables do not settle.
class ConditionSolver {
 public:
  static constexpr std::uint32_t budget = 2'000'000;

  explicit ConditionSolver(Deadline deadline) : deadline_(std::move(deadline)) {}

  /// Whether it is shown that no values meet the condition, which must be defined for all.
  bool is_impossible(const Expr& condition);
  smt::Solver& z3() { return solver_ ? *solver_ : solver_.emplace(deadline_); }

 private:
  Deadline deadline_;
  std::optional<smt::Solver> solver_;
  std::map<std::string, bool> answers_;
};

/// The active pairs that some step consumes in some context.
class ConsumablePairs {
 public:
  explicit ConsumablePairs(const System& system);

  /// Holds wherever cells of two colours that meet may be stuck. The variables are the parameters
  /// of `a`, then those of `b`, and each colour's condition is in terms of its own.
  [[nodiscard]] Expr may_be_stuck(Symbol a, const Expr& condition_of_a, Symbol b,
                                  const Expr& condition_of_b) const;

 private:
  std::map<std::pair<Symbol, Symbol>, Expr> consumed_;
};

}  // namespace joinable::kernel
