// Derivations from open nets, found by narrowing. A chain starts at a left side, and grows by a
// step, or by gluing to both its ends what the next step needs.
#pragma once

#include <functional>
#include <optional>
#include <span>

#include "checkers/search/effort.hpp"
#include "joinable/system.hpp"
#include "lib/base/deadline.hpp"
#include "lib/graph/graph.hpp"

namespace joinable::termination {

struct Chain {
  /// It counts for the system.
  Graph first;
  /// The summand that the chain follows, and its position in the whole sum.
  Graph last;
  Index summand = 0;
  /// The chain that this one continues, the cells that it put in front of both ends, and its step.
  const Chain* parent = nullptr;
  Index added_cells = 0;
  std::optional<Step> step;
  std::size_t length = 0;
  /// A match of a bare wire names ports, which a gluing would renumber.
  bool narrowable = true;
  /// For the visitor to count in. A chain starts with the count of its parent.
  Index returns = 0;

  /// All steps from `first`, once so many more cells are put in front of it.
  [[nodiscard]] Derivation steps(Index added_later = 0) const;
};

/// The chain with the least weighted size is always continued next.
struct ChainOrder {
  std::size_t first_cells = 3;
  std::size_t last_cells = 1;
  std::size_t steps = 1;
};

/// Visits chains of one step or more until `visit` returns false or `budget` is used up. `visit`
/// may take its own work from the budget.
void for_each_chain(const System& system, std::span<const Index> rules, Effort effort,
                    ChainOrder order, std::int64_t& budget, const Deadline& deadline,
                    const std::function<bool(Chain&)>& visit);

}  // namespace joinable::termination
