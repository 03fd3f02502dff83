#include "lib/formats/inet/expression_parser.hpp"

#include <algorithm>

#include "lib/base/operators.hpp"

namespace joinable::inet {
namespace {

Expr parse_variable(const Token& token, Scope& scope) {
  std::vector<std::string>& variables = scope.variables;
  std::string name(token.text);
  if (name[0] >= '0' && name[0] <= '9') {
    throw Fault(token.span, "`" + name + "` is not a decimal integer");
  }
  if (token.is("_") && (scope.side == Side::left || scope.side == Side::alternative)) {
    variables.emplace_back();
    return Expr::variable(static_cast<std::uint32_t>(variables.size() - 1));
  }
  if (scope.constants != nullptr) {
    if (const auto constant = scope.constants->find(name); constant != scope.constants->end()) {
      return Expr::constant(constant->second);
    }
  }
  const auto found = std::ranges::find(variables, name);
  const auto index = static_cast<std::uint32_t>(found - variables.begin());
  if (found == variables.end()) {
    if (scope.side != Side::left) {
      throw Fault(token.span,
                  "the parameter `" + name + "` " +
                      (scope.side == Side::right ? "is not bound by the left side"
                       : scope.side == Side::net ? "has no value; only rules have variables"
                                                 : "has no value; write `_` for any value"));
    }
    variables.push_back(std::move(name));
    if (starts_with_capital(token.text)) {
      scope.unused_capitals.push_back(token);
    }
  } else {
    std::erase_if(scope.unused_capitals, [&](const Token& first) { return first.is(name); });
  }
  return Expr::variable(index);
}

Expr parse_binary(Lexer& lexer, Scope& scope, int least_precedence, std::size_t depth);

Expr parse_operand(Lexer& lexer, Scope& scope, std::size_t depth) {
  if (depth > Expr::max_depth) {
    throw LimitError("the limit of " + std::to_string(Expr::max_depth) +
                     " levels for an expression");
  }
  if (lexer.accept("-")) {
    return Expr::unary(Op::negate, parse_operand(lexer, scope, depth + 1));
  }
  if (lexer.accept("!")) {
    return Expr::unary(Op::logical_not, parse_operand(lexer, scope, depth + 1));
  }
  if (lexer.accept("(")) {
    Expr inner = parse_binary(lexer, scope, 0, depth + 1);
    lexer.expect(")");
    return inner;
  }
  const Token token = lexer.expect_name("an integer or a variable");
  return token.is_number() ? Expr::constant(Integer::parse(token.text))
                           : parse_variable(token, scope);
}

Expr parse_binary(Lexer& lexer, Scope& scope, int least_precedence, std::size_t depth) {
  Expr left = parse_operand(lexer, scope, depth);
  for (const BinaryOperator* binary = find_operator(lexer.peek().text);
       binary != nullptr && binary->precedence >= least_precedence;
       binary = find_operator(lexer.peek().text)) {
    lexer.take();
    left =
        Expr::binary(binary->op, left, parse_binary(lexer, scope, binary->precedence + 1, depth));
  }
  return left;
}

}  // namespace

Expr parse_expression(Lexer& lexer, Scope& scope) {
  const std::size_t begin = lexer.peek().span.begin;
  try {
    Expr expr = parse_binary(lexer, scope, 0, 0);
    if (lexer.peek().is("=")) {
      throw Fault(lexer.peek().span, "values are compared with `==`");
    }
    return expr;
  } catch (const LimitError& limit) {
    throw Fault(lexer.since(begin), std::string("this is past ") + limit.what());
  }
}

std::vector<Expr> parse_parameters(Lexer& lexer, Scope& scope) {
  std::vector<Expr> parameters;
  if (!lexer.accept("[") || lexer.accept("]")) {
    return parameters;
  }
  do {
    const std::size_t begin = lexer.peek().span.begin;
    const Expr& parameter = parameters.emplace_back(parse_expression(lexer, scope));
    if (scope.side == Side::left && !parameter.operands().empty()) {
      throw Fault(lexer.since(begin),
                  "a parameter on the left is a variable or an integer; use a guard for more");
    }
    if (scope.side != Side::right && !parameter.operands().empty()) {
      throw Fault(lexer.since(begin), parameter.variable_bound() == 0
                                          ? "this divides by zero"
                                          : "`_` stands for a whole parameter, not for a part");
    }
  } while (lexer.accept(","));
  if (!lexer.accept("]")) {
    lexer.fail_expecting("`,` or `]`");
  }
  return parameters;
}

}  // namespace joinable::inet
