// Which values are worth trying for a parameter, and in what order.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <set>
#include <span>
#include <vector>

#include "joinable/system.hpp"

namespace joinable::families {

using Tuple = std::vector<Integer>;

/// Adds the values at which a condition is likely to change its truth: its constants, and what two
/// of them make together (3 * n >= 30 turns at 10).
void add_turning_points(const Expr& condition, std::set<Integer>& values);
/// Those of the guards, and the constants of the left side.
void add_turning_points(const Rule& rule, std::set<Integer>& values);

/// Orders integers as 0, 1, -1, 2, -2...
bool is_simpler(const Integer& a, const Integer& b);

/// Calls `visit` on each way to choose a position below each of `sizes`, by increasing sum, until
/// it returns false. Says whether it got through them all.
bool for_each_choice(std::span<const std::size_t> sizes,
                     const std::function<bool(std::span<const std::size_t>)>& visit);

/// Values for the variables 0 to `count - 1` that meet `range`, from those that come first in
/// `preferred` and those near the range's own constants. A range that none of them meets gives
/// none.
std::vector<Tuple> tuples_within(const Expr& range, std::size_t count,
                                 std::span<const Integer> preferred, std::size_t max_tuples = 1024);

/// The turning points of a system's rules.
class TurningPoints {
 public:
  explicit TurningPoints(const System& system);
  /// Small values, then those around the turning points of rules that consume the symbol, then
  /// those of other rules, to which its parameters may be handed on.
  [[nodiscard]] std::vector<Integer> preferred(Symbol symbol) const;

 private:
  std::map<Symbol, std::set<Integer>> by_symbol_;
  std::set<Integer> all_;
};

}  // namespace joinable::families
