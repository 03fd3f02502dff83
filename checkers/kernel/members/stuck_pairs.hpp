// Whether some step, in some context, can consume an active pair.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "checkers/kernel/conditions.hpp"
#include "checkers/kernel/kernel.hpp"
#include "checkers/kernel/ranges.hpp"

namespace joinable::kernel {

enum class PairFate : std::uint8_t { consumable, no_left_side, no_branch, unknown };

inline bool is_stuck(PairFate fate) {
  return fate == PairFate::no_left_side || fate == PairFate::no_branch;
}

/// A left side has a pair if it has two such cells whose principal ports are joined, or are both
/// free, since the host may join those; or if its only cell is one of the two. Its other cells may
/// have any values that a reduct of a net within the ranges can give them.
class PairFates {
 public:
  struct Placement {
    std::uint32_t rule;
    /// The cells of the left side for the two of the pair. One is absent if it has only the other.
    std::array<std::optional<std::uint32_t>, 2> cells;
  };

  /// The system must outlive this.
  PairFates(const System& system, const Deadline& deadline);

  [[nodiscard]] std::vector<Placement> placements(Symbol first, Symbol second) const;
  /// The parameters are constants.
  PairFate operator()(Symbol first, std::span<const Expr> first_values, Symbol second,
                      std::span<const Expr> second_values);
  /// Of the cell and the one that its principal port meets. Nothing if they are no active pair.
  std::optional<PairFate> at(const Net& net, std::uint32_t cell);

 private:
  /// Whether a branch applies where the variables of `values`, one list for each cell, are free.
  smt::Answer applies(const Placement& placement, std::size_t branch,
                      const std::vector<std::vector<Expr>>& values);

  const System& system_;
  Deadline deadline_;
  ConditionChecker conditions_;
  std::map<std::pair<Symbol, Symbol>, std::vector<Placement>> placements_;
  /// The rules whose left side is one cell.
  std::map<Symbol, std::vector<std::uint32_t>> unfoldings_;
  /// Worked out when it first matters.
  std::optional<KeptRanges> kept_ranges_;
};

}  // namespace joinable::kernel
