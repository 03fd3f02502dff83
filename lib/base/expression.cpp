#include "joinable/expression.hpp"

#include <algorithm>
#include <vector>

#include "joinable/error.hpp"
#include "lib/base/operators.hpp"

namespace joinable {

struct Expr::Node {
  Op op = Op::constant;
  Integer value;
  std::vector<Expr> operands;
  /// For a variable, its index plus one.
  std::uint32_t variable_bound = 0;
  std::size_t depth = 1;
  /// Counted as a tree, which is what evaluation walks.
  std::size_t size = 1;

  static Expr compound(Op op, std::vector<Expr> operands) {
    Node node{op};
    for (const Expr& operand : operands) {
      node.variable_bound = std::max(node.variable_bound, operand.node_->variable_bound);
      node.depth = std::max(node.depth, operand.node_->depth + 1);
      node.size += operand.node_->size;
    }
    if (node.depth > max_depth) {
      throw LimitError("the limit of " + std::to_string(max_depth) + " levels for an expression");
    }
    if (node.size > max_size) {
      throw LimitError("the limit of " + std::to_string(max_size) + " operators for an expression");
    }
    node.operands = std::move(operands);
    return Expr(std::make_shared<const Node>(std::move(node)));
  }
};

namespace {

Integer truth_value(bool holds) { return holds ? 1 : 0; }

Integer compute(Op op, const Integer& a) { return op == Op::negate ? 0 - a : truth_value(a == 0); }

/// The value of `&&` or `||` where the left operand alone settles it.
std::optional<Integer> short_circuit(Op op, const Integer& left) {
  if (op == (left == 0 ? Op::logical_and : Op::logical_or)) {
    return truth_value(left != 0);
  }
  return std::nullopt;
}

std::optional<Integer> compute(Op op, const Integer& a, const Integer& b) {
  switch (op) {
    case Op::add:
      return a + b;
    case Op::subtract:
      return a - b;
    case Op::multiply:
      return a * b;
    case Op::divide:
      return b == 0 ? std::nullopt : std::optional(a / b);
    case Op::remainder:
      return b == 0 ? std::nullopt : std::optional(a % b);
    case Op::less:
      return truth_value(a < b);
    case Op::less_equal:
      return truth_value(a <= b);
    case Op::greater:
      return truth_value(a > b);
    case Op::greater_equal:
      return truth_value(a >= b);
    case Op::equal:
      return truth_value(a == b);
    case Op::not_equal:
      return truth_value(a != b);
    case Op::logical_and:
      return truth_value(a != 0 && b != 0);
    case Op::logical_or:
      return truth_value(a != 0 || b != 0);
    default:
      throw Error("not a binary operator");
  }
}

void require_values(const Expr& expr, std::size_t count) {
  if (expr.variable_bound() > count) {
    throw Error("no value for the variable " + std::to_string(expr.variable_bound() - 1));
  }
}

std::string variable_name(std::uint32_t index, std::span<const std::string> names) {
  if (index < names.size()) {
    return names[index];
  }
  std::string made = "v" + std::to_string(index);
  while (std::ranges::find(names, made) != names.end()) {
    made += '\'';
  }
  return made;
}

void print_into(std::string& text, const Expr& expr, std::span<const std::string> names,
                int least_precedence) {
  const std::span<const Expr> operands = expr.operands();
  if (expr.is_constant()) {
    text += expr.value().to_string();
  } else if (expr.op() == Op::variable) {
    text += variable_name(expr.index(), names);
  } else if (operands.size() == 1) {
    text += expr.op() == Op::negate ? '-' : '!';
    const bool doubled = expr.op() == Op::negate && operands[0].op() == Op::negate;
    text += doubled ? "(" : "";
    print_into(text, operands[0], names, unary_precedence);
    text += doubled ? ")" : "";
  } else {
    const BinaryOperator& binary = *find_operator(expr.op());
    const bool parenthesised = binary.precedence < least_precedence;
    text += parenthesised ? "(" : "";
    print_into(text, operands[0], names, binary.precedence);
    text.append(" ").append(binary.spelling).append(" ");
    print_into(text, operands[1], names, binary.precedence + 1);
    text += parenthesised ? ")" : "";
  }
}

}  // namespace

Expr::Expr() : Expr(constant(0)) {}

Expr Expr::constant(Integer value) {
  static const Expr zero(std::make_shared<const Node>());
  static const Expr one(std::make_shared<const Node>(Node{Op::constant, 1}));
  if (const auto small = value.to_int64(); small == 0 || small == 1) {
    return small == 0 ? zero : one;
  }
  return Expr(std::make_shared<const Node>(Node{Op::constant, std::move(value)}));
}

Expr Expr::variable(std::uint32_t index) {
  if (index == UINT32_MAX) {
    throw Error("the number of a variable is too large");
  }
  return Expr(std::make_shared<const Node>(Node{Op::variable, 0, {}, index + 1}));
}

Expr Expr::unary(Op op, const Expr& operand) {
  if (op != Op::negate && op != Op::logical_not) {
    throw Error("not a unary operator");
  }
  return operand.is_constant() ? constant(compute(op, operand.value()))
                               : Node::compound(op, {operand});
}

Expr Expr::binary(Op op, const Expr& left, const Expr& right) {
  if (find_operator(op) == nullptr) {
    throw Error("not a binary operator");
  }
  if (left.is_constant()) {
    std::optional<Integer> value = short_circuit(op, left.value());
    if (!value && right.is_constant()) {
      value = compute(op, left.value(), right.value());
    }
    if (value) {
      return constant(*value);
    }
  }
  return Node::compound(op, {left, right});
}

Op Expr::op() const { return node_->op; }
bool Expr::is_true() const { return is_constant() && node_->value != 0; }
bool Expr::is_false() const { return is_constant() && node_->value == 0; }
std::span<const Expr> Expr::operands() const { return node_->operands; }
std::uint32_t Expr::variable_bound() const { return node_->variable_bound; }

const Integer& Expr::value() const {
  if (!is_constant()) {
    throw Error("the expression " + print(*this) + " has no constant value");
  }
  return node_->value;
}

std::uint32_t Expr::index() const {
  if (op() != Op::variable) {
    throw Error("the expression " + print(*this) + " is no variable");
  }
  return node_->variable_bound - 1;
}

bool operator==(const Expr& a, const Expr& b) {
  const Expr::Node& x = *a.node_;
  const Expr::Node& y = *b.node_;
  return &x == &y || (x.op == y.op && x.variable_bound == y.variable_bound && x.size == y.size &&
                      x.value == y.value && x.operands == y.operands);
}

std::optional<Integer> evaluate(const Expr& expr, std::span<const Integer> variables) {
  require_values(expr, variables.size());
  const std::span<const Expr> operands = expr.operands();
  if (operands.empty()) {
    return expr.is_constant() ? expr.value() : variables[expr.index()];
  }
  const std::optional<Integer> left = evaluate(operands[0], variables);
  if (!left) {
    return std::nullopt;
  }
  if (operands.size() == 1) {
    return compute(expr.op(), *left);
  }
  if (std::optional<Integer> settled = short_circuit(expr.op(), *left)) {
    return settled;
  }
  const std::optional<Integer> right = evaluate(operands[1], variables);
  return right ? compute(expr.op(), *left, *right) : std::nullopt;
}

Expr substitute(const Expr& expr, std::span<const Expr> variables) {
  if (expr.variable_bound() == 0) {
    return expr;
  }
  require_values(expr, variables.size());
  const std::span<const Expr> operands = expr.operands();
  if (operands.empty()) {
    return variables[expr.index()];
  }
  const Expr left = substitute(operands[0], variables);
  if (operands.size() == 1) {
    return Expr::unary(expr.op(), left);
  }
  const bool settled = left.is_constant() && short_circuit(expr.op(), left.value());
  return Expr::binary(expr.op(), left, settled ? left : substitute(operands[1], variables));
}

Expr defined(const Expr& expr) {
  const std::span<const Expr> operands = expr.operands();
  if (operands.empty()) {
    return Expr::constant(1);
  }
  Expr left = defined(operands[0]);
  if (operands.size() == 1) {
    return left;
  }
  const Expr right = defined(operands[1]);
  switch (expr.op()) {
    case Op::logical_and:
      return right.is_true() ? left : both(left, either(negation(operands[0]), right));
    case Op::logical_or:
      return both(left, either(operands[0], right));
    case Op::divide:
    case Op::remainder:
      return both(both(left, right), Expr::binary(Op::not_equal, operands[1], Expr()));
    default:
      return both(left, right);
  }
}

Expr both(const Expr& a, const Expr& b) {
  if (a.is_true() || b.is_false()) {
    return b;
  }
  return a.is_false() || b.is_true() ? a : Expr::binary(Op::logical_and, a, b);
}

Expr either(const Expr& a, const Expr& b) {
  if (a.is_false() || b.is_true()) {
    return b;
  }
  return a.is_true() || b.is_false() ? a : Expr::binary(Op::logical_or, a, b);
}

Expr negation(const Expr& condition) {
  const std::span<const Expr> operands = condition.operands();
  const auto turned = [&](Op op) { return Expr::binary(op, operands[0], operands[1]); };
  switch (condition.op()) {
    case Op::logical_not:
      return operands[0];
    case Op::less:
      return turned(Op::greater_equal);
    case Op::less_equal:
      return turned(Op::greater);
    case Op::greater:
      return turned(Op::less_equal);
    case Op::greater_equal:
      return turned(Op::less);
    case Op::equal:
      return turned(Op::not_equal);
    case Op::not_equal:
      return turned(Op::equal);
    default:
      return Expr::unary(Op::logical_not, condition);
  }
}

Expr same_value(const Expr& a, const Expr& b) {
  return a == b ? Expr::constant(1) : Expr::binary(Op::equal, a, b);
}

std::string print(const Expr& expr, std::span<const std::string> variables) {
  std::string text;
  print_into(text, expr, variables, 0);
  return text;
}

}  // namespace joinable
