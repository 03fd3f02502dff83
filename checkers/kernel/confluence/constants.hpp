// Two rules that need different integers at a shared cell never apply together. A table with one
// rule for each integer has very many such overlaps, so they are left out without being listed.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <vector>

#include "checkers/evidence/confluence.hpp"
#include "joinable/system.hpp"

namespace joinable::kernel {

/// The parameters of the peak, through its cells: the integer that one of the two rules needs
/// there, or else the variable of that position.
std::vector<Expr> peak_parameters(const System& system, const evidence::Overlap& overlap);

/// Groups the rules whose left sides differ only in the integers that they need. Cells are then
/// shared once for two groups, and their rules are paired by looking those integers up.
class RuleGroups {
 public:
  using CellPairs = std::vector<std::pair<std::uint32_t, std::uint32_t>>;

  explicit RuleGroups(const System& system);

  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(groups_.size()); }
  /// Its left side has the cells and wires of all others in the group.
  [[nodiscard]] std::uint32_t first_rule(std::uint32_t group) const { return groups_[group][0]; }

  /// Visits the overlaps on these sorted cells between a rule of group `a` and one of `b` whose
  /// integers agree. Within one group, the rule on the side of `a` is never the later one.
  void for_each_overlap(std::uint32_t a, std::uint32_t b, const CellPairs& cells,
                        const std::function<void(evidence::Overlap)>& visit);

 private:
  using Rules = std::vector<std::uint32_t>;
  /// A cell of the left side, and one of its parameters.
  using Position = std::pair<std::uint32_t, std::size_t>;
  using RulesByValues = std::map<std::vector<Integer>, Rules>;

  const RulesByValues& by_values(std::uint32_t group, const std::vector<Position>& positions);

  std::vector<Rules> groups_;
  /// For each rule.
  std::vector<std::map<Position, Integer>> needed_;
  std::map<std::pair<std::uint32_t, std::vector<Position>>, RulesByValues> tables_;
};

}  // namespace joinable::kernel
