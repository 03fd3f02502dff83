#include "lib/base/machine_words.hpp"

#include <cstdint>

#include "joinable/family.hpp"

namespace joinable {
namespace {

constexpr std::int64_t word_bound = std::int64_t{1} << (InterpreterRun::bits - 1);

}  // namespace

bool may_overflow(Op op) {
  return op == Op::negate || op == Op::add || op == Op::subtract || op == Op::multiply ||
         op == Op::divide;
}

bool fits_word(const Integer& value) { return value >= -word_bound && value < word_bound; }

Expr fits_word(const Expr& expr) {
  return both(Expr::binary(Op::greater_equal, expr, Expr::constant(-word_bound)),
              Expr::binary(Op::less, expr, Expr::constant(word_bound)));
}

Expr overflows(const Expr& expr) {
  if (const Op op = expr.op(); op == Op::logical_and || op == Op::logical_or) {
    const Expr& left = expr.operands()[0];
    const Expr goes_on = both(defined(left), op == Op::logical_and ? left : negation(left));
    return either(overflows(left), both(goes_on, overflows(expr.operands()[1])));
  }
  Expr found = Expr::constant(0);
  for (const Expr& operand : expr.operands()) {
    found = either(found, overflows(operand));
  }
  return may_overflow(expr.op()) ? either(found, both(defined(expr), negation(fits_word(expr))))
                                 : found;
}

}  // namespace joinable
