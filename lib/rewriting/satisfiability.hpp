// What can be told of a condition without a solver, which the library does not have.
#pragma once

#include <optional>

#include "joinable/expression.hpp"

namespace joinable {

/// Decides a condition that only compares variables with each other and with constants, as most
/// ranges and guards do. Nothing for any other, or if it takes more tries.
std::optional<bool> has_solution_near_constants(const Expr& condition, std::size_t max_tries);

/// True only if no values meet the condition, as the above shows of it or of its parts.
bool has_no_solution(const Expr& condition);

}  // namespace joinable
