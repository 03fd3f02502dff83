// Reads parameters and guards.
#pragma once

#include <string>
#include <vector>

#include "joinable/expression.hpp"
#include "lib/formats/inet/lexer.hpp"

namespace joinable::inet {

/// Where an expression stands decides what a name in it may be.
enum class Side : std::uint8_t { net, left, right };

struct Scope {
  Side side = Side::net;
  /// Bound by the left side, in the order of their first use.
  std::vector<std::string> variables;
};

Expr parse_expression(Lexer& lexer, Scope& scope);

/// The list in brackets after a symbol, or nothing if no bracket follows.
std::vector<Expr> parse_parameters(Lexer& lexer, Scope& scope);

}  // namespace joinable::inet
