#include "checkers/provers/confluence/problem.hpp"

#include <algorithm>
#include <numeric>

#include "checkers/search/overlaps.hpp"

namespace joinable {
namespace {

/// Of the two readings of an overlap of a rule with itself, the lesser one is kept.
bool is_second_reading(const SharedCells& shared) {
  SharedCells mirrored;
  for (const auto& [a, b] : shared) {
    mirrored.emplace_back(b, a);
  }
  std::ranges::sort(mirrored);
  return mirrored < shared;
}

bool is_identity(const SharedCells& shared, const Graph& left) {
  return shared.size() == left.cell_count() &&
         std::ranges::all_of(shared, [](auto pair) { return pair.first == pair.second; });
}

}  // namespace

Problem::Problem(const System& system, const Deadline& deadline, Work capacity)
    : rewriter_(system, deadline),
      flow_(system.signature),
      drops_cyclic_(stays_acyclic(system)),
      plain_(std::ranges::all_of(system.rules,
                                 [](const Rule& rule) {
                                   return !rule.has_parameters() && !rule.has_sums() &&
                                          rule.condition(0).is_true() && rule.bare_wires().empty();
                                 })),
      room_(capacity) {
  CellIndex index;
  std::vector<Index> with_loops;
  for (Index second = 0; second < rule_count(); ++second) {
    // Where a bare wire lies is no part of an overlap here. Such rules are never proved.
    if (!system.rules[second].bare_wires().empty()) {
      continue;
    }
    const Graph& left = rewriter_.left(second);
    index.add(second, left);
    for (const auto& [first, seeds] : index.seeds(left, deadline)) {
      for_each_overlap(
          rewriter_.left(first), left, seeds, deadline,
          [&, rule = first](const SharedCells& shared) { return add_pairs(rule, second, shared); });
    }
    if (left.loops() > 0) {
      with_loops.push_back(second);
      for (const Index first : with_loops) {
        add_pairs(first, second, {});
      }
    }
  }
  std::ranges::stable_sort(pairs_, {}, [](const CriticalPair& pair) {
    return std::pair(pair.overlap.first, pair.overlap.second);
  });
}

bool Problem::add_pairs(Index first, Index second, const SharedCells& shared) {
  const Graph& a = rewriter_.left(first);
  const Graph& b = rewriter_.left(second);
  const bool same_place = first == second && is_identity(shared, a);
  if ((first == second && is_second_reading(shared)) || (same_place && a.loops() == 0)) {
    return true;
  }
  CriticalPair pair{{first, second, shared}, {Graph(), {first}, {second}}};
  Fork& peak = pair.peak;
  peak.net = surround(a, a, b, shared, peak.right.match.cells);
  if (drops_cyclic_ && (b.loops() > 0 || !flow_.is_acyclic(peak.net))) {
    return false;
  }
  peak.left.match.cells.resize(a.cell_count());
  std::iota(peak.left.match.cells.begin(), peak.left.match.cells.end(), 0);
  for (Index variable = 0; Expr & parameter : peak.net.all_parameters()) {
    parameter = Expr::variable(variable++);
  }
  const Index most_loops = std::min(a.loops(), b.loops()) - (same_place ? 1 : 0);
  for (Index loops = shared.empty() ? 1 : 0; loops <= most_loops; ++loops) {
    const Work size = 40 + 2 * Work{peak.net.port_count()};
    if (size > room_) {
      throw LimitError("the limit on memory for critical pairs, after " +
                       std::to_string(pairs_.size()) + " of them");
    }
    room_ -= size;
    pair.overlap.loops = loops;
    peak.net.set_loops(a.loops() + b.loops() - loops);
    pairs_.push_back(pair);
  }
  return true;
}

std::vector<Index> Problem::all_rules() const {
  std::vector<Index> rules(rule_count());
  std::iota(rules.begin(), rules.end(), 0);
  return rules;
}

}  // namespace joinable
