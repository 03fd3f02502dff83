// The part of the Knuth-Bendix order that does not depend on the ranks.
#pragma once

#include "checkers/kernel/orders/precedence.hpp"

namespace joinable::kernel {

/// `change` holds outright, or provided that the top cell of the first of two subtrees is above
/// that of the second. Those have different symbols.
struct ConditionalChange {
  Change change;
  std::optional<std::pair<std::uint32_t, std::uint32_t>> provided;
};

/// One for each tree of the right side.
std::vector<ConditionalChange> compare_by_weights(const RuleCase& item, const RuleTrees& rule,
                                                  const SymbolTable<Integer>& weights,
                                                  const Precedence& precedence,
                                                  const Deadline& deadline);

}  // namespace joinable::kernel
