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

  /// An equivalent condition. It is `condition` itself once the deadline has passed.
  Expr simplified(const Expr& condition);

 private:
  bool entails(const Expr& premise, const Expr& conclusion);
  Expr simplified_given(const Expr& context, const Expr& condition);
  std::vector<Expr> implied_bounds(const Expr& condition, const Expr& variable);
  std::vector<Expr> implied_comparisons(const Expr& condition);

  Deadline deadline_;
  std::shared_ptr<smt::Solver> solver_;
};

/// The number of operators, variables and constants.
std::size_t size_of(const Expr& expr);

}  // namespace joinable
