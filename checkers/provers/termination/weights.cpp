// Weights on symbols and loops. Linear programming decides whether there are any, but takes cubic
// time, so large systems rely on three methods whose passes take linear time.
#include <algorithm>

#include "checkers/provers/termination/cone.hpp"

namespace joinable::termination {
namespace {

using WeightVector = std::vector<Integer>;

template <class Number>
bool removes_something(const Cone& cone, const std::vector<Number>& weights) {
  return std::ranges::all_of(cone.rows, [&](const Row& row) { return gain(row, weights) >= 0; }) &&
         std::ranges::any_of(cone.rows, [&](const Row& row) { return gain(row, weights) > 0; });
}

/// A symbol that no rule makes pays for every rule that uses it up. Without those rules, other
/// symbols are in the same position. The weights are then settled from the last symbol back.
std::optional<WeightVector> weights_by_peeling(const Cone& cone) {
  // Weights can grow exponentially along a chain, and must stay within `Integer::max_bits`.
  constexpr std::size_t most_symbols = 1000;
  std::vector<std::size_t> makers(cone.columns);
  std::vector<std::vector<std::pair<std::size_t, std::int64_t>>> users(cone.columns);
  for (std::size_t row = 0; row < cone.rows.size(); ++row) {
    for (const auto& [column, count] : cone.rows[row]) {
      if (count < 0) {
        ++makers[column];
      } else {
        users[column].emplace_back(row, count);
      }
    }
  }
  std::vector<std::size_t> order;
  for (std::size_t column = 0; column < cone.columns; ++column) {
    if (makers[column] == 0 && !users[column].empty()) {
      order.push_back(column);
    }
  }
  if (order.empty()) {
    return std::nullopt;
  }
  const std::size_t limit = order.size() + most_symbols;
  std::vector<bool> paid(cone.rows.size());
  for (std::size_t next = 0; next < order.size(); ++next) {
    std::erase_if(users[order[next]], [&](const auto& user) { return paid[user.first]; });
    for (const auto& user : users[order[next]]) {
      paid[user.first] = true;
      for (const auto& [column, count] : cone.rows[user.first]) {
        if (count < 0 && --makers[column] == 0 && order.size() < limit) {
          order.push_back(column);
        }
      }
    }
  }
  WeightVector weights(cone.columns);
  std::ranges::reverse(order);
  for (const std::size_t column : order) {
    for (const auto& [row, count] : users[column]) {
      if (const Integer debt = 0 - gain(cone.rows[row], weights); debt >= 0) {
        weights[column] = weights[column] + debt / count + 1;
      }
    }
  }
  return weights;
}

/// The perceptron: adds each row that does not gain to the weights. This converges if some weights
/// make every row gain.
std::optional<WeightVector> weights_by_relaxation(const Cone& cone, const Task& task) {
  std::vector<std::int64_t> weights(cone.columns, 1);
  for (std::uint64_t pass = scaled(400, task.effort); pass > 0; --pass) {
    task.deadline.enforce();
    for (const Row& row : cone.rows) {
      if (gain(row, weights) <= 0) {
        for (const auto& [column, count] : row) {
          weights[column] = std::clamp<std::int64_t>(weights[column] + count, 0, INT32_MAX);
        }
      }
    }
    if (removes_something(cone, weights)) {
      return WeightVector(weights.begin(), weights.end());
    }
  }
  return std::nullopt;
}

}  // namespace

Attempt find_weights(const Task& task) {
  const Cone cone = cone_of(task);
  std::optional<WeightVector> weights = WeightVector(cone.columns, 1);
  if (!removes_something(cone, *weights)) {
    weights = weights_by_peeling(cone);
  }
  std::uint64_t budget = scaled(500'000, task.effort);
  if (!weights) {
    WeightVector total(cone.columns);
    for (const Row& row : cone.rows) {
      for (const auto& [column, count] : row) {
        total[column] = total[column] + count;
      }
    }
    weights = find_ray(cone, std::move(total), budget, task.deadline);
  }
  if (!weights && budget == 0) {
    weights = weights_by_relaxation(cone, task);
  }
  if (!weights) {
    return {.exhausted = budget > 0};
  }
  evidence::Weights order;
  for (std::size_t i = 0; i < task.symbols.size(); ++i) {
    if ((*weights)[i] > 0) {
      order.symbols.emplace_back(task.symbols[i], (*weights)[i]);
    }
  }
  order.loop = cone.columns > task.symbols.size() ? weights->back() : 0;
  return {std::move(order)};
}

}  // namespace joinable::termination
