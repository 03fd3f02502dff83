// Whether some step, in some context, can consume an active pair.
#pragma once

#include <map>
#include <vector>

#include "checkers/kernel/conditions.hpp"
#include "checkers/kernel/kernel.hpp"

namespace joinable::kernel {

enum class PairFate : std::uint8_t { consumable, no_left_side, no_branch, unknown };

inline bool is_stuck(PairFate fate) {
  return fate == PairFate::no_left_side || fate == PairFate::no_branch;
}

/// A left side has a pair if it has two such cells whose principal ports are joined, or are both
/// free, since the host may join those. Its other cells may have any values.
class PairFates {
 public:
  struct Placement {
    std::uint32_t rule;
    std::uint32_t first_cell;
    std::uint32_t second_cell;
  };

  /// The system must outlive this.
  PairFates(const System& system, const Deadline& deadline);

  [[nodiscard]] std::span<const Placement> placements(Symbol first, Symbol second) const;
  /// The parameters are constants.
  PairFate operator()(Symbol first, std::span<const Expr> first_values, Symbol second,
                      std::span<const Expr> second_values);
  /// Of the cell and the one that its principal port meets. Nothing if they are no active pair.
  std::optional<PairFate> at(const Net& net, std::uint32_t cell);

 private:
  const System& system_;
  ConditionChecker conditions_;
  std::map<std::pair<Symbol, Symbol>, std::vector<Placement>> placements_;
};

}  // namespace joinable::kernel
