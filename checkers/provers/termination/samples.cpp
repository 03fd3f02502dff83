#include "checkers/provers/termination/samples.hpp"

#include <algorithm>

namespace joinable::termination {
namespace {

std::vector<Integer> promising_numbers(const Rule& rule) {
  constexpr std::size_t most = 24;
  std::vector<Integer> numbers{0, 1, -1, 2};
  std::vector<Expr> stack;
  for (const Branch& branch : rule.branches()) {
    stack.push_back(branch.guard);
  }
  while (!stack.empty() && numbers.size() < most) {
    const Expr expr = stack.back();
    stack.pop_back();
    stack.insert(stack.end(), expr.operands().begin(), expr.operands().end());
    if (expr.is_constant()) {
      for (const Integer& number :
           {expr.value(), expr.value() + 1, expr.value() - 1, 0 - expr.value()}) {
        if (std::ranges::count(numbers, number) == 0) {
          numbers.push_back(number);
        }
      }
    }
  }
  return numbers;
}

}  // namespace

std::vector<std::vector<Expr>> sample_values(const Rule& rule, std::size_t per_branch) {
  if (rule.variable_count() == 0) {
    return {{}};
  }
  constexpr std::size_t most_tries = 600;
  const std::vector<Integer> numbers = promising_numbers(rule);
  std::vector<std::vector<Expr>> samples;
  std::vector<std::size_t> found(rule.branches().size());
  std::vector<Integer> values(rule.variable_count());
  for (std::size_t code = 0; code < most_tries && samples.size() < per_branch * found.size();
       ++code) {
    std::size_t digits = code;
    for (Integer& value : values) {
      value = numbers[digits % numbers.size()];
      digits /= numbers.size();
    }
    for (std::size_t branch = 0; digits == 0 && branch < found.size(); ++branch) {
      if (found[branch] < per_branch && evaluate(rule.condition(branch), values) != Integer(0)) {
        ++found[branch];
        std::ranges::transform(values, samples.emplace_back(values.size()).begin(), Expr::constant);
      }
    }
  }
  return samples;
}

}  // namespace joinable::termination
