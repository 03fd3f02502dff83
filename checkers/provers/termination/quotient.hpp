// A schema makes the same rule for many symbols, and one measure mostly serves them all. So symbols
// that play the same parts are merged, and the searches start on the few rules that are left. This
// only guides them: the kernel compares each of the real rules.
#pragma once

#include <cstdint>
#include <optional>
#include <unordered_map>
#include <vector>

#include "checkers/kernel/orders/orders.hpp"

namespace joinable::termination {

/// Where there is a quotient, the searches turn to all the rules from this effort on.
inline constexpr unsigned effort_beyond_quotient = 3;

class Quotient {
 public:
  /// Nothing unless it is much smaller than the open cases.
  static std::optional<Quotient> of(const kernel::Obligations& open);

  /// A rule for each case that stays different, with the first symbol of each class.
  [[nodiscard]] const System& system() const { return system_; }
  /// Says of all symbols of a class what `order` says of its first.
  [[nodiscard]] evidence::Order lifted(evidence::Order order) const;
  /// A real rule for each of those, and all that have only the first two symbols of each class.
  [[nodiscard]] const std::vector<std::uint32_t>& typical_rules() const { return typical_rules_; }

 private:
  template <class Entry, class SymbolOf>
  void copy_to_classes(std::vector<Entry>& entries, const SymbolOf& symbol_of) const;

  System system_;
  /// By the first symbol of each class, the others.
  std::unordered_map<Symbol, std::vector<Symbol>> others_;
  std::vector<std::uint32_t> typical_rules_;
};

}  // namespace joinable::termination
