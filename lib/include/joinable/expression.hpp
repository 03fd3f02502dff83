// Integer expressions: the parameters of cells and the guards of rules (section 8.4 of the paper).
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "joinable/integer.hpp"

namespace joinable {

enum class Op : std::uint8_t {
  constant,
  variable,
  negate,
  logical_not,
  add,
  subtract,
  multiply,
  divide,
  remainder,
  less,
  less_equal,
  greater,
  greater_equal,
  equal,
  not_equal,
  logical_and,
  logical_or
};

/// An immutable expression with C's truth values and short circuits. Variables are numbered.
/// Constant operands are folded as it is built, except where that would hide a division by zero.
/// Building one beyond `max_depth` or `max_size` throws LimitError.
class Expr {
 public:
  static constexpr std::size_t max_depth = 1000;
  static constexpr std::size_t max_size = 1'000'000;

  /// The constant 0.
  Expr();
  static Expr constant(Integer value);
  static Expr variable(std::uint32_t index);
  static Expr unary(Op op, const Expr& operand);
  static Expr binary(Op op, const Expr& left, const Expr& right);

  [[nodiscard]] Op op() const;
  [[nodiscard]] bool is_constant() const { return op() == Op::constant; }
  /// Whether this is a constant other than 0, and whether it is the constant 0.
  [[nodiscard]] bool is_true() const;
  [[nodiscard]] bool is_false() const;
  /// The value of a constant; throws Error on anything else.
  [[nodiscard]] const Integer& value() const;
  /// The number of a variable; throws Error on anything else.
  [[nodiscard]] std::uint32_t index() const;
  [[nodiscard]] std::span<const Expr> operands() const;
  /// One more than the highest variable, and 0 if there is none.
  [[nodiscard]] std::uint32_t variable_bound() const;

  /// Equality of syntax, not of value.
  friend bool operator==(const Expr& a, const Expr& b);

 private:
  struct Node;
  explicit Expr(std::shared_ptr<const Node> node) : node_(std::move(node)) {}
  std::shared_ptr<const Node> node_;
};

/// The value of `expr`, or nothing where it would divide by zero.
std::optional<Integer> evaluate(const Expr& expr, std::span<const Integer> variables);

/// `expr` with variable `i` replaced by `variables[i]`.
Expr substitute(const Expr& expr, std::span<const Expr> variables);

/// A condition, itself always defined, that holds exactly where `expr` does not divide by zero.
Expr defined(const Expr& expr);

/// Connectives for conditions. They drop constant operands, so they keep truth but not value.
Expr both(const Expr& a, const Expr& b);
Expr either(const Expr& a, const Expr& b);
Expr negation(const Expr& condition);
/// `a == b`, which is the constant 1 when the two are spelled alike. Both must be defined.
Expr same_value(const Expr& a, const Expr& b);

/// The expression in the language's syntax. A variable without a name is printed as `v0`, `v1`...
std::string print(const Expr& expr, std::span<const std::string> variables = {});

}  // namespace joinable
