// What the checks of invariants and of derivations ask of a rule that an interpreter runs.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "joinable/error.hpp"
#include "joinable/rule.hpp"

namespace joinable::kernel {

using Departure = std::optional<Diagnostic>;

Diagnostic departure_at(const Location& where, std::string message);
Diagnostic wrapping_in(const Rule& rule);
Diagnostic division_in(const Rule& rule);

/// Where `test` holds of some parameter of the right side.
Expr of_some_parameter(const Branch& branch, const std::function<Expr(const Expr&)>& test);
/// Whether it has a division that may be by zero.
bool is_partial(const Rule& rule);
/// Where a guard that is reached overflows.
Expr guard_overflows(const Rule& rule);
/// Whether it is between two cells of one agent.
bool has_two_like_cells(const Rule& rule);

}  // namespace joinable::kernel
