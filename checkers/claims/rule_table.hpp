// Which active pairs have a rule: for all values of their parameters, for some, or for none.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "joinable/document.hpp"
#include "lib/base/deadline.hpp"

namespace joinable::tables {

/// Of the values within the ranges of the two symbols.
enum class Coverage : std::uint8_t {
  /// Some rule applies to the pair, whatever its values and its neighbours.
  full,
  /// A rule applies only to some values, or only beside certain cells.
  partial,
  none,
  /// The types do not let the two principal ports meet.
  ill_typed,
  /// Z3 could not tell, or time ran out.
  unknown
};

struct Entry {
  Coverage coverage = Coverage::none;
  /// Positions in `System::rules`.
  std::vector<std::uint32_t> rules;
  /// Where the coverage is partial: the pair, with values at which no rule applies to it.
  std::optional<NamedSum> gap;
};

/// The rules of a pair are those whose left side can hold both its cells, and those whose left side
/// is one of its cells alone. Only pairs that have rules are stored, and not those with only rules
/// of the second kind if there are many, so the size follows that of the system.
class RuleTable {
 public:
  /// Two positions in `symbols()`, the lower first.
  using Pair = std::pair<std::size_t, std::size_t>;

  /// Throws smt::MissingSolver.
  RuleTable(const Document& document, const Deadline& deadline);

  /// Those of the rules, declarations, nets and families, sorted.
  [[nodiscard]] const std::vector<Symbol>& symbols() const { return symbols_; }
  [[nodiscard]] const std::map<Pair, Entry>& entries() const { return entries_; }
  /// By symbol, the rules for its cell alone, with `_` for the other cell. Empty if `entries()`
  /// has all their pairs.
  [[nodiscard]] const std::map<std::size_t, Entry>& lone_entries() const { return lone_entries_; }
  [[nodiscard]] Coverage coverage(std::size_t a, std::size_t b) const;
  /// How many unordered pairs have each coverage.
  [[nodiscard]] std::map<Coverage, std::size_t> totals() const;
  /// Of the symbol's principal port, if the system has types.
  [[nodiscard]] const std::optional<PortType>& type(std::size_t symbol) const {
    return types_[symbol];
  }

 private:
  [[nodiscard]] bool may_meet(std::size_t a, std::size_t b) const;
  void add_rule(const Rule& rule, std::uint32_t position);
  void spread_lone_rules();
  [[nodiscard]] Coverage lone_coverage(std::size_t symbol) const;
  [[nodiscard]] Coverage coverage_without_entry(std::size_t a, std::size_t b) const;

  std::vector<Symbol> symbols_;
  std::vector<std::optional<PortType>> types_;
  std::map<Pair, Entry> entries_;
  std::map<std::size_t, Entry> lone_entries_;
};

}  // namespace joinable::tables
