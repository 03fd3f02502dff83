// Comparisons see only the order of k variables among themselves and the constants. Every such
// order that integers can take is taken by values within k of a constant, so those are tried.
#include "lib/rewriting/satisfiability.hpp"

#include <algorithm>
#include <set>
#include <vector>

namespace joinable {
namespace {

/// Collects the constants and variables of a condition, and says whether it only compares them.
bool only_compares(const Expr& condition, std::set<Integer>& constants,
                   std::set<std::uint32_t>& variables) {
  if (condition.is_constant()) {
    constants.insert(condition.value());
    return true;
  }
  if (condition.op() == Op::variable) {
    variables.insert(condition.index());
    return true;
  }
  const Op op = condition.op();
  const bool is_connective = op == Op::logical_and || op == Op::logical_or || op == Op::logical_not;
  const bool is_comparison = op >= Op::less && op <= Op::not_equal;
  return std::ranges::all_of(condition.operands(), [&](const Expr& operand) {
    return (is_connective || (is_comparison && operand.operands().empty())) &&
           only_compares(operand, constants, variables);
  });
}

}  // namespace

std::optional<bool> has_solution_near_constants(const Expr& condition, std::size_t max_tries) {
  // A variable that stands as a truth value is compared with 0.
  std::set<Integer> constants{0};
  std::set<std::uint32_t> variables;
  if (!only_compares(condition, constants, variables)) {
    return std::nullopt;
  }
  std::vector<Integer> candidates;
  const auto reach = static_cast<std::int64_t>(variables.size());
  for (const Integer& constant : constants) {
    for (std::int64_t offset = -reach; offset <= reach; ++offset) {
      candidates.push_back(constant + offset);
    }
  }
  std::vector<Integer> values(condition.variable_bound());
  for (std::size_t number = 0; number < max_tries; ++number) {
    std::size_t digits = number;
    for (const std::uint32_t variable : variables) {
      values[variable] = candidates[digits % candidates.size()];
      digits /= candidates.size();
    }
    if (digits > 0 || evaluate(condition, values) != Integer(0)) {
      return digits == 0;
    }
  }
  return std::nullopt;
}

bool has_no_solution(const Expr& condition) {
  if (condition.is_constant()) {
    return condition.is_false();
  }
  if (const std::optional<bool> found = has_solution_near_constants(condition, 100'000)) {
    return !*found;
  }
  const std::span<const Expr> operands = condition.operands();
  return (condition.op() == Op::logical_and && std::ranges::any_of(operands, has_no_solution)) ||
         (condition.op() == Op::logical_or && std::ranges::all_of(operands, has_no_solution));
}

}  // namespace joinable
