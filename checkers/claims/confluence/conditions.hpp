// Shortens conditions on parameters, for a reader.
#pragma once

#include <memory>
#include <vector>

#include "joinable/expression.hpp"
#include "lib/base/deadline.hpp"

namespace joinable {

namespace smt {
class Solver;
}

/// Starts Z3 with the first condition that is more than one comparison.
class ConditionSimplifier {
 public:
  explicit ConditionSimplifier(Deadline deadline) : deadline_(std::move(deadline)) {}

  /// An equivalent condition. Once the deadline has passed, it does what it can without Z3.
  Expr simplified(const Expr& condition);

 private:
  Expr simplified_by_solver(const Expr& whole, bool is_small);
  bool entails(const Expr& premise, const Expr& conclusion);
  Expr simplified_given(const Expr& context, const Expr& condition);
  std::vector<Expr> implied_bounds(const Expr& condition, const Expr& variable);
  std::vector<Expr> implied_comparisons(const Expr& condition);

  Deadline deadline_;
  std::shared_ptr<smt::Solver> solver_;
};

/// True only if the parts of a conjunction that just compare variables and constants contradict
/// each other. It needs no Z3, and takes microseconds.
bool is_plainly_false(const Expr& condition);

/// The number of operators, variables and constants.
std::size_t size_of(const Expr& expr);

}  // namespace joinable
