// The weights that no rule increases form a cone, and linear programming finds its rays.
#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "checkers/provers/termination/techniques.hpp"

namespace joinable::termination {

/// Columns in ascending order, each with how many more the left side has than the right side.
using Row = std::vector<std::pair<std::size_t, std::int64_t>>;

struct Cone {
  /// One for each symbol of the task, then one for loops if some left side can use one up.
  std::size_t columns = 0;
  /// All different, and none of them zero.
  std::vector<Row> rows;
};

Cone cone_of(const Task& task);

template <class Number>
Number gain(const Row& row, const std::vector<Number>& weights) {
  Number total = 0;
  for (const auto& [column, count] : row) {
    total = total + weights[column] * count;
  }
  return total;
}

/// Natural weights on which no row is negative and `objective` is positive. `budget` is used up by
/// the work, and is 0 afterwards if it did not suffice.
std::optional<std::vector<Integer>> find_ray(const Cone& cone, std::vector<Integer> objective,
                                             std::uint64_t& budget, const Deadline& deadline);

}  // namespace joinable::termination
