// The part of the Knuth-Bendix order that does not depend on the ranks.
#pragma once

#include "checkers/kernel/orders/flow.hpp"

namespace joinable::kernel {

/// `change` holds outright, or provided that the first symbol of `heads` outranks the second.
struct Contest {
  Change change;
  std::optional<std::pair<Symbol, Symbol>> heads;
};

/// One contest for each tree of the right side.
std::vector<Contest> knuth_bendix_contests(const RuleTrees& rule,
                                           const SymbolTable<Integer>& weights,
                                           const SymbolTable<evidence::Rank>& precedence,
                                           const Deadline& deadline);

SymbolTable<evidence::Rank> rank_table(const std::vector<evidence::Rank>& precedence);

}  // namespace joinable::kernel
