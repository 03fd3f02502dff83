// Takes conditions apart, for searches that guess bounds and measures from them.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "joinable/expression.hpp"

namespace joinable::smt {

/// The first few different comparisons in a condition.
std::vector<Expr> comparisons_in(const Expr& condition);
/// `a - b` for a comparison of `a` and `b`.
Expr difference_of(const Expr& comparison);
/// Adds the constants of `expr` that are new to `numbers`, with their neighbours and negations,
/// while there are fewer than `most`.
void add_numbers_near(const Expr& expr, std::vector<Integer>& numbers, std::size_t most);

/// Whether each product has a constant factor, and each division a constant divisor other than 0.
bool is_linear(const Expr& expr);

/// `expr` with variable `i` for each of its variables that is `values[i]`. Nothing if it has
/// another variable, or can divide by zero.
std::optional<Expr> in_terms_of(std::span<const Expr> values, const Expr& expr);

}  // namespace joinable::smt
