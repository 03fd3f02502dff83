// Values of parameters that meet a condition.
#pragma once

#include <memory>
#include <vector>

#include "checkers/smt/solver.hpp"
#include "lib/graph/rewriter.hpp"
#include "properties/sampling/dice.hpp"

namespace joinable::transforms {

using Valuation = std::vector<Integer>;

/// Tries random values first. They cost no solver, and rarely agree by accident, as Z3's do.
class ExampleFinder {
 public:
  explicit ExampleFinder(Deadline deadline) : deadline_(std::move(deadline)) {}

  /// After `sat`, `values` has `count` entries, which is no less than the condition needs.
  smt::Answer find(const Expr& condition, std::uint32_t count, Valuation& values);
  /// False also if Z3 cannot tell.
  bool is_impossible(const Expr& condition);

 private:
  Deadline deadline_;
  sampling::Dice dice_{0};
  std::unique_ptr<smt::Solver> solver_;
};

bool holds_at(const Expr& condition, const Valuation& values);
/// `net` with other parameters, counted through its cells.
Graph with_parameters(Graph net, std::span<const Expr> parameters);
/// `net` at values for which all its parameters are defined.
Graph instantiated(Graph net, const Valuation& values);
/// The variables 0 to `count - 1`.
std::vector<Expr> first_variables(std::size_t count);
/// The operands of the `&&` at the top of a condition.
void add_conjuncts(const Expr& condition, std::vector<Expr>& conjuncts);
Expr conjunction(std::span<const Expr> conditions);
/// For each place in `net` where a left side fits by shape, and each branch, the condition under
/// which that step is not possible.
std::vector<Expr> steps_blocked(const Rewriter& rewriter, const Graph& net);

}  // namespace joinable::transforms
