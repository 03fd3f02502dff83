// The simplex method at the apex of a cone. Every pivot is degenerate, so the tableau needs no
// constant column: Bland's rule ends either at an unbounded edge, which is the ray, or with proof
// that the apex is optimal. Pivots are fraction-free, so the ray comes out in integers.
// It is some 50 times as quick as Z3 on these programs; docs/termination.md has the measurement.
#include "checkers/provers/termination/cone.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <unordered_map>

namespace joinable::termination {
namespace {

/// Variable `basic[i]` is `rows[i]` times the variables `nonbasic`, over `denominator`. The weights
/// are the first variables and the slacks follow. One more row holds the objective.
struct Tableau {
  std::vector<std::vector<Integer>> rows;
  std::vector<std::size_t> basic;
  std::vector<std::size_t> nonbasic;
  Integer denominator = 1;

  void pivot(std::size_t row, std::size_t column) {
    const Integer next = 0 - rows[row][column];
    for (std::size_t i = 0; i < rows.size(); ++i) {
      const Integer factor = rows[i][column];
      if (i != row && (factor != 0 || next != denominator)) {
        for (std::size_t j = 0; j < nonbasic.size(); ++j) {
          rows[i][j] = (rows[i][j] * next + factor * rows[row][j]) / denominator;
        }
        rows[i][column] = 0 - factor;
      }
    }
    rows[row][column] = 0 - denominator;
    denominator = next;
    std::swap(basic[row], nonbasic[column]);
  }

  [[nodiscard]] std::vector<Integer> ray(std::size_t column) const {
    std::vector<Integer> values(basic.size() + nonbasic.size());
    values[nonbasic[column]] = denominator;
    for (std::size_t i = 0; i < basic.size(); ++i) {
      values[basic[i]] = rows[i][column];
    }
    values.resize(nonbasic.size());
    return values;
  }
};

/// Bland's rule: the eligible position that holds the least variable.
template <class Eligible>
std::optional<std::size_t> least_variable(const std::vector<std::size_t>& variables,
                                          const Eligible& eligible) {
  std::optional<std::size_t> best;
  for (std::size_t i = 0; i < variables.size(); ++i) {
    if ((!best || variables[i] < variables[*best]) && eligible(i)) {
      best = i;
    }
  }
  return best;
}

}  // namespace

Cone cone_of(const Task& task) {
  std::unordered_map<Symbol, std::size_t> column_of;
  for (const Symbol symbol : task.symbols) {
    column_of.emplace(symbol, column_of.size());
  }
  const auto has_loop = [](const kernel::RuleCase& item) {
    return !item.left->net().loops().empty();
  };
  const bool loops =
      !task.open.system->ignore_loops && std::ranges::any_of(task.open.cases, has_loop);
  Cone cone{task.symbols.size() + (loops ? 1 : 0)};
  for (const kernel::RuleCase& item : task.open.cases) {
    const Net& left = item.left->net();
    const Net& right = item.right->net();
    std::map<std::size_t, std::int64_t> counts;
    for (const Cell& cell : left.cells()) {
      ++counts[column_of.at(cell.symbol)];
    }
    for (const Cell& cell : right.cells()) {
      --counts[column_of.at(cell.symbol)];
    }
    if (loops) {
      counts[cone.columns - 1] =
          std::ssize(left.loops()) - std::ssize(right.loops()) - kernel::bare_wire_count(right);
    }
    std::erase_if(counts, [](const auto& entry) { return entry.second == 0; });
    if (!counts.empty()) {
      cone.rows.emplace_back(counts.begin(), counts.end());
    }
  }
  std::ranges::sort(cone.rows);
  cone.rows.erase(std::ranges::unique(cone.rows).begin(), cone.rows.end());
  return cone;
}

std::optional<std::vector<Integer>> find_ray(const Cone& cone, std::vector<Integer> objective,
                                             std::uint64_t& budget, const Deadline& deadline) {
  const std::uint64_t pivot_cost = (cone.rows.size() + 1) * cone.columns;
  // Most searches take about as many pivots as there are rows or columns.
  if (pivot_cost * std::min(cone.rows.size(), cone.columns) > budget) {
    budget = 0;
    return std::nullopt;
  }
  Tableau tableau;
  for (const Row& row : cone.rows) {
    tableau.basic.push_back(cone.columns + tableau.rows.size());
    std::vector<Integer>& dense = tableau.rows.emplace_back(cone.columns);
    for (const auto& [column, count] : row) {
      dense[column] = count;
    }
  }
  tableau.rows.push_back(std::move(objective));
  tableau.nonbasic.resize(cone.columns);
  std::iota(tableau.nonbasic.begin(), tableau.nonbasic.end(), 0);

  for (; budget > 0; budget -= std::min(budget, pivot_cost)) {
    deadline.enforce();
    const auto column =
        least_variable(tableau.nonbasic, [&](auto j) { return tableau.rows.back()[j] > 0; });
    if (!column) {
      break;
    }
    const auto row =
        least_variable(tableau.basic, [&](auto i) { return tableau.rows[i][*column] < 0; });
    if (!row) {
      return tableau.ray(*column);
    }
    tableau.pivot(*row, *column);
  }
  return std::nullopt;
}

}  // namespace joinable::termination
