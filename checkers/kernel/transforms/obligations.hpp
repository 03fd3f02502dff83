// The pairs that must close for a set of laws to hold: their overlaps with the rules, and for wire
// laws the passage of each cell.
#pragma once

#include <functional>
#include <set>

#include "checkers/kernel/transforms/laws.hpp"

namespace joinable::kernel {

/// Every way to lay the rule's left side on some cells of a law, which has the number `number`.
std::vector<evidence::Placement> placements_of(const Rule& rule, const evidence::Law& law,
                                               std::uint32_t number, const Deadline& deadline);

/// Visits each choice of one or more placements of a rule that share no cell of the rule.
void for_each_law_overlap(std::uint32_t rule, std::vector<evidence::Placement> placements,
                          const std::function<void(const evidence::LawOverlap&)>& visit);

/// The peak with the rule's step to take, and the peak with its laws replaced.
Obligation obligation_of(const System& system, std::span<const evidence::Law> laws,
                         const evidence::LawOverlap& overlap);

/// The symbols whose cells must pass through the right side of a wire law: those that feed a wire
/// of its sort in a value or in a left side. Nothing if it is no wire law of a typed system, or if
/// something other than a principal port feeds such a wire.
std::optional<std::set<Symbol>> feeding_symbols(const System& system,
                                                std::span<const Symbol> values,
                                                const evidence::Law& law);

/// Such a cell alone, and with the right side of the law at its principal port.
Obligation passage_of(const System& system, const evidence::Law& law, Symbol symbol);

}  // namespace joinable::kernel
