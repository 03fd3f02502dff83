// Conditions on the parameters of coloured cells.
#pragma once

#include <map>
#include <string>
#include <utility>
#include <vector>

#include "checkers/kernel/stuck_pairs.hpp"
#include "joinable/system.hpp"

namespace joinable::kernel {

/// For each of `count` variables, the constant that a conjunct of the condition equates it with, or
/// else the variable itself.
std::vector<Expr> fixed_variables(const Expr& condition, std::uint32_t count);

/// Many coloured steps ask the same question, and many are settled by their fixed variables.
class ConditionSolver {
 public:
  explicit ConditionSolver(const Deadline& deadline) : satisfiability_(deadline) {}

  /// Whether it is shown that no values meet the condition, which must be defined for all.
  bool is_impossible(const Expr& condition);

 private:
  Satisfiability satisfiability_;
  std::map<std::string, bool> answers_;
};

/// What `PairFates` says of one active pair, for all values at once. It refers to the system.
class ConsumablePairs {
 public:
  ConsumablePairs(const System& system, const Deadline& deadline)
      : system_(system), fates_(system, deadline) {}

  /// Holds wherever cells of two colours that meet may be stuck. The variables are the parameters
  /// of `a`, then those of `b`, and each colour's condition is in terms of its own.
  Expr may_be_stuck(Symbol a, const Expr& condition_of_a, Symbol b, const Expr& condition_of_b);

 private:
  const System& system_;
  PairFates fates_;
  std::map<std::pair<Symbol, Symbol>, Expr> consumed_;
};

}  // namespace joinable::kernel
