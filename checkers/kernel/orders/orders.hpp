// The comparison of the two sides of rules in a well-founded order. Each order is closed under the
// contexts that count, so what it says of a rule holds for every step by that rule.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include "checkers/evidence/termination.hpp"
#include "checkers/kernel/kernel.hpp"

namespace joinable::kernel {

/// One summand of one branch of a rule. It points into the system.
struct RuleCase {
  std::uint32_t rule;
  const Context* left;
  const Context* right;
  const Expr* condition;
};

/// What an order can show of a right side against its left side, from the least to the most.
enum class Change : std::uint8_t { unknown, no_larger, smaller };
using Changes = std::vector<Change>;

/// What is left to show of some rules.
struct Obligations {
  const System* system;
  std::vector<RuleCase> cases;
  /// Whether some left side has a bare wire, which can match against the direction of a wire.
  bool bare_wires = false;
  /// Whether all rules of the system keep its ranges. It is found out when an order first asks.
  mutable std::optional<bool> keeps_ranges;
};

Obligations obligations_of(const System& system, std::span<const std::uint32_t> rules);
/// Whether every net that the rules reach is well-typed and acyclic.
bool stays_directed(const Obligations& open);
/// Drops the cases that the order makes smaller, and says whether it could: it changes nothing if
/// the order may make one larger. Throws Rejected if the order is malformed.
bool discharge(Obligations& open, const evidence::Order& order, const Deadline& deadline);
/// For each rule of the system, whether one of its cases is open.
std::vector<bool> open_rules(const Obligations& open);
/// Whether an open rule has a right side of several summands, and so copies other redexes.
bool copies_redexes(const Obligations& open);

Changes compare(const Obligations& open, const evidence::Weights& order, const Deadline& deadline);
Changes compare(const Obligations& open, const evidence::Countdown& order,
                const Deadline& deadline);
Changes compare(const Obligations& open, const evidence::Tensors& order, const Deadline& deadline);
Changes compare(const Obligations& open, const evidence::RankingFunction& order,
                const Deadline& deadline);
// The orders below take `stays_directed` for granted, which `discharge` checks.
Changes compare(const Obligations& open, const evidence::Interpretation& order,
                const Deadline& deadline);
Changes compare(const Obligations& open, const evidence::PathOrder& order,
                const Deadline& deadline);
Changes compare(const Obligations& open, const evidence::KnuthBendix& order,
                const Deadline& deadline);
Changes compare(const Obligations& open, const evidence::CyclicLeftSides& order,
                const Deadline& deadline);

template <class Number>
Change change_between(const Number& left, const Number& right) {
  if (left == right) {
    return Change::no_larger;
  }
  return left > right ? Change::smaller : Change::unknown;
}

/// The multiset extension of an order. `change(i, j)` says how element `j` of the right multiset
/// stands to element `i` of the left one.
Change compare_multisets(std::size_t left_size, std::size_t right_size,
                         const std::function<Change(std::size_t, std::size_t)>& change);

/// What evidence says of each symbol, which it may say only once.
template <class Value>
class SymbolTable {
 public:
  SymbolTable() = default;
  explicit SymbolTable(const std::vector<std::pair<Symbol, Value>>& entries) {
    for (const auto& [symbol, value] : entries) {
      add(symbol, value);
    }
  }
  void add(Symbol symbol, const Value& value) {
    require(values_.emplace(symbol, value).second, "an order lists a symbol twice");
  }
  [[nodiscard]] const Value* find(Symbol symbol) const {
    const auto found = values_.find(symbol);
    return found == values_.end() ? nullptr : &found->second;
  }
  [[nodiscard]] const Value& at(Symbol symbol) const {
    const Value* value = find(symbol);
    require(value != nullptr, "an order leaves out a symbol of the rules");
    return *value;
  }

 private:
  std::unordered_map<Symbol, Value> values_;
};

/// The number of wires between two free ports.
std::int64_t bare_wire_count(const Net& net);

}  // namespace joinable::kernel
