// Where arithmetic on an interpreter's machine words differs from that on exact integers.
#pragma once

#include "joinable/expression.hpp"

namespace joinable {

/// Whether the result of the operation can be too large for a word although its operands are not.
bool may_overflow(Op op);
bool fits_word(const Integer& value);
/// The same as a condition, which is defined where `expr` is.
Expr fits_word(const Expr& expr);
/// A condition, itself always defined, that holds where some operation on the way to the value of
/// `expr` gives what no word holds.
Expr overflows(const Expr& expr);

}  // namespace joinable
