// The calls on the two sides of a rule, and what a counter makes of each.
#pragma once

#include <set>

#include "checkers/kernel/orders/arithmetic.hpp"

namespace joinable::kernel {

/// Its expressions are over the variables of the rule, and further ones for whatever the host has
/// at the free ports.
struct Call {
  Symbol symbol;
  /// For each variable of a counter, its value and the condition that it is still awaited.
  std::vector<Expr> values;
  std::vector<Expr> awaited;
};

struct RuleCalls {
  std::vector<Call> left;
  std::vector<Call> right;
};

/// The symbols that some open left side has with a free principal port. A step can take such a cell
/// away from a call, so it never counts as an argument.
std::set<Symbol> unstable_symbols(const Obligations& open);

RuleCalls read_calls(const Obligations& open, const RuleCase& item,
                     const SymbolTable<std::vector<evidence::Argument>>& arguments,
                     const std::set<Symbol>& unstable);

/// The ordinal `infinite * omega + finite`.
struct Ordinal {
  smt::Term infinite;
  smt::Term finite;
};

/// Omega while the call awaits a variable of `value`, and `max(0, value)` from then on.
Ordinal count(Arithmetic& arithmetic, const Expr& value, const Call& call);

}  // namespace joinable::kernel
