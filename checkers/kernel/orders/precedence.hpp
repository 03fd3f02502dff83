// The order on cells that path orders and the Knuth-Bendix order build on: by rank, then by keys.
#pragma once

#include <set>

#include "checkers/kernel/orders/arithmetic.hpp"
#include "checkers/kernel/orders/flow.hpp"

namespace joinable::kernel {

/// The parameters, by symbol and position, that the open rules only fill with constants and with
/// copies of such parameters. In any one derivation they take finitely many values.
class CopiedParameters {
 public:
  explicit CopiedParameters(const Obligations& open);
  /// Whether an expression over the parameters of a symbol has only such variables.
  [[nodiscard]] bool cover(Symbol symbol, const Expr& expr) const;

 private:
  bool mark_computed(const RuleCase& item);

  std::set<std::pair<Symbol, std::uint32_t>> computed_;
};

class Precedence {
 public:
  /// It refers to `open` and to `arithmetic`.
  Precedence(const Obligations& open, std::span<const evidence::Rank> ranks,
             Arithmetic& arithmetic);

  [[nodiscard]] const evidence::Rank& at(Symbol symbol) const { return ranks_.at(symbol); }
  /// The symbols that have keys.
  [[nodiscard]] const std::set<Symbol>& keyed() const { return keyed_; }
  /// How the top cell of `t` stands to that of `s`, wherever the case applies.
  [[nodiscard]] Change compare(const RuleCase& item, const Tree& s, const Tree& t) const;
  /// The same, if their ranks were equal.
  [[nodiscard]] Change compare_keys(const RuleCase& item, const Tree& s, const Tree& t) const;

 private:
  SymbolTable<evidence::Rank> ranks_;
  std::set<Symbol> keyed_;
  std::optional<CopiedParameters> copied_;
  Arithmetic& arithmetic_;
};

}  // namespace joinable::kernel
