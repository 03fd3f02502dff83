#include "checkers/smt/comparisons.hpp"

#include <algorithm>

namespace joinable::smt {

std::vector<Expr> comparisons_in(const Expr& condition) {
  constexpr std::size_t most = 16;
  std::vector<Expr> found;
  for (std::vector<Expr> stack{condition}; !stack.empty() && found.size() < most;) {
    const Expr expr = stack.back();
    stack.pop_back();
    if (expr.op() < Op::less || expr.op() > Op::not_equal) {
      stack.insert(stack.end(), expr.operands().begin(), expr.operands().end());
    } else if (std::ranges::count(found, expr) == 0) {
      found.push_back(expr);
    }
  }
  return found;
}

Expr difference_of(const Expr& comparison) {
  const std::span<const Expr> sides = comparison.operands();
  return sides[1].is_false() ? sides[0] : Expr::binary(Op::subtract, sides[0], sides[1]);
}

void add_numbers_near(const Expr& expr, std::vector<Integer>& numbers, std::size_t most) {
  for (std::vector<Expr> stack{expr}; !stack.empty() && numbers.size() < most;) {
    const Expr part = stack.back();
    stack.pop_back();
    stack.insert(stack.end(), part.operands().begin(), part.operands().end());
    if (part.is_constant()) {
      const Integer& value = part.value();
      for (const Integer& number : {value, value + 1, value - 1, 0 - value}) {
        if (std::ranges::count(numbers, number) == 0) {
          numbers.push_back(number);
        }
      }
    }
  }
}

bool is_linear(const Expr& expr) {
  const std::span<const Expr> operands = expr.operands();
  if (expr.op() == Op::multiply && !operands[0].is_constant() && !operands[1].is_constant()) {
    return false;
  }
  if ((expr.op() == Op::divide || expr.op() == Op::remainder) && !operands[1].is_true()) {
    return false;
  }
  return std::ranges::all_of(operands, is_linear);
}

std::optional<Expr> in_terms_of(std::span<const Expr> values, const Expr& expr) {
  const auto count = static_cast<std::uint32_t>(values.size());
  std::vector<Expr> renaming(expr.variable_bound(), Expr::variable(count));
  for (std::uint32_t i = 0; i < count; ++i) {
    if (values[i].op() == Op::variable && values[i].index() < renaming.size()) {
      renaming[values[i].index()] = Expr::variable(i);
    }
  }
  Expr renamed = substitute(expr, renaming);
  if (renamed.variable_bound() > count || !defined(renamed).is_true()) {
    return std::nullopt;
  }
  return renamed;
}

}  // namespace joinable::smt
