// Interaction rules in the interaction calculus: a right side is a list of equations between
// trees. Both languages are lowered to this form, and the machine runs it.
//
// A cell's fields are its auxiliary ports, then its parameters. The fields of an active pair are
// those of its first cell, then those of its second, and variable i of an expression is the
// integer in field i. One symbol with a parameter and no port may be *immediate*: its cell is
// written as the bare integer, which also counts as its one field.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "joinable/expression.hpp"
#include "joinable/symbol.hpp"

namespace joinable::reducer {

inline std::uint32_t field_count(Symbol symbol) {
  return symbol.arity() + symbol.parameter_count();
}

/// One word of a list of equations in postfix order.
struct Item {
  enum class Kind : std::uint8_t {
    /// What the field `index` of the active pair holds; in a net, the free port `index`.
    field,
    /// One of the two ends of the wire `index`.
    wire,
    /// The value of `Body::numbers[index]`.
    number,
    /// A cell of `symbol` over the terms before it.
    cell,
    /// Joins the two terms before it.
    equation
  };
  Kind kind = Kind::equation;
  std::uint32_t index = 0;
  Symbol symbol;
};

/// Sets a variable to a random number from 0 up to, but without, the size of `bound`.
struct Draw {
  std::uint32_t variable = 0;
  Expr bound;
  /// False where `&&` or `||` skips the draw.
  Expr is_reached = Expr::constant(1);
};

/// Equations are solved from the last to the first.
struct Body {
  std::vector<Item> items;
  std::vector<Expr> numbers;
  std::vector<Draw> draws;
  std::uint32_t wires = 0;
  std::uint32_t loops = 0;
  /// An equation between two unbound names binds the left one. With this, the last equation binds
  /// the right one. Only Inpla's printing can tell.
  bool last_binds_right = false;
  /// For the profile: the number of the rule, if it is one of a system.
  std::optional<std::uint32_t> rule;

  Body& field(std::uint32_t index) { return add({Item::Kind::field, index, {}}); }
  Body& wire(std::uint32_t index) {
    wires = index < wires ? wires : index + 1;
    return add({Item::Kind::wire, index, {}});
  }
  Body& number(const Expr& value) {
    numbers.push_back(value);
    return add({Item::Kind::number, static_cast<std::uint32_t>(numbers.size() - 1), {}});
  }
  Body& cell(Symbol symbol) { return add({Item::Kind::cell, 0, symbol}); }
  Body& equation() { return add({}); }
  Body& add(const Item& item) {
    items.push_back(item);
    return *this;
  }
};

/// For each item, where the term or the equation that it ends begins.
std::vector<std::uint32_t> term_starts(std::span<const Item> items);

/// A node of a decision tree, listed in prefix order. If its test passes, its body is taken, or
/// the next case tried if it has none. If the test fails, the case `otherwise` is tried.
struct Case {
  std::vector<Draw> draws;
  Expr guard = Expr::constant(1);
  /// A further test: this field holds a small integer, with no name in between.
  std::optional<std::uint32_t> direct_number;
  std::optional<Body> body;
  std::uint32_t otherwise = 0;
};

struct PairRule {
  /// The fields that must hold integers, in rising order. The rule waits for them and uses them up.
  std::vector<std::uint32_t> numbers;
  /// The rule does not apply if the search runs past the last case.
  std::vector<Case> cases;
};

/// The rule for two symbols, if any, and whether its first cell is the second of the two.
struct OrientedRule {
  const PairRule* rule = nullptr;
  bool swapped = false;
};

}  // namespace joinable::reducer
