// What can be told of a condition without a solver, which the library does not have.
#pragma once

#include "joinable/expression.hpp"

namespace joinable {

/// True only if no values meet the condition. It is exact for a condition on a few variables that
/// only compares them with each other and with constants, as most ranges do.
bool has_no_solution(const Expr& condition);

}  // namespace joinable
