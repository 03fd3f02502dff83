// Reads parameters and guards.
#pragma once

#include <algorithm>
#include <string>
#include <unordered_map>
#include <vector>

#include "joinable/expression.hpp"
#include "lib/formats/inet/lexer.hpp"

namespace joinable::inet {

/// Where an expression stands decides what a name in it may be.
enum class Side : std::uint8_t { net, left, right, alternative };

using Constants = std::unordered_map<std::string_view, Integer>;

struct Scope {
  Side side = Side::net;
  const Constants* constants = nullptr;
  /// Bound by the left side, in the order of their first use. Each `_` is a variable of its own,
  /// with an empty name, which no other can meet.
  std::vector<std::string> variables;
  /// The names that `for` binds.
  std::vector<std::string_view> schema_symbols;
  std::vector<Warning> warnings;
  /// Variables that start with a capital, as constants do, and have stood only once so far.
  std::vector<Token> unused_capitals;

  [[nodiscard]] bool binds_symbol(const Token& name) const {
    return std::ranges::find(schema_symbols, name.text) != schema_symbols.end();
  }
};

Expr parse_expression(Lexer& lexer, Scope& scope);

/// The list in brackets after a symbol, or nothing if no bracket follows.
std::vector<Expr> parse_parameters(Lexer& lexer, Scope& scope);

}  // namespace joinable::inet
