// How the binary operators are spelled and how tightly they bind, for readers and printers.
#pragma once

#include <algorithm>
#include <array>
#include <string_view>

#include "joinable/expression.hpp"

namespace joinable {

struct BinaryOperator {
  Op op;
  std::string_view spelling;
  int precedence;
};

inline constexpr int unary_precedence = 7;

inline constexpr std::array<BinaryOperator, 13> binary_operators{{
    {Op::logical_or, "||", 1},
    {Op::logical_and, "&&", 2},
    {Op::equal, "==", 3},
    {Op::not_equal, "!=", 3},
    {Op::less, "<", 4},
    {Op::less_equal, "<=", 4},
    {Op::greater, ">", 4},
    {Op::greater_equal, ">=", 4},
    {Op::add, "+", 5},
    {Op::subtract, "-", 5},
    {Op::multiply, "*", 6},
    {Op::divide, "/", 6},
    {Op::remainder, "%", 6},
}};

/// Null if there is no such binary operator.
inline const BinaryOperator* find_operator(std::string_view spelling) {
  const auto* found = std::ranges::find(binary_operators, spelling, &BinaryOperator::spelling);
  return found == binary_operators.end() ? nullptr : found;
}

inline const BinaryOperator* find_operator(Op op) {
  const auto* found = std::ranges::find(binary_operators, op, &BinaryOperator::op);
  return found == binary_operators.end() ? nullptr : found;
}

}  // namespace joinable
