#include "checkers/provers/confluence/problem.hpp"

#include <algorithm>
#include <numeric>

#include "checkers/kernel/confluence/constants.hpp"
#include "checkers/kernel/ranges.hpp"
#include "checkers/search/overlaps.hpp"

namespace joinable {
namespace {

bool is_identity(const SharedCells& shared, const Graph& left) {
  return shared.size() == left.cell_count() &&
         std::ranges::all_of(shared, [](auto pair) { return pair.first == pair.second; });
}

}  // namespace

bool can_be_left_side(const Graph& net) {
  for (Index port = 0; port < net.free_count(); ++port) {
    if (net.is_free(net.peer(port))) {
      return false;
    }
  }
  return net.cell_count() + net.loops() > 0;
}

Problem::Problem(const System& system, const Deadline& deadline, kernel::PeakCondition occurs,
                 Work capacity)
    : Problem(system, deadline, capacity, std::move(occurs)) {
  if (overflow_) {
    throw LimitError(overflow_->limit);
  }
}

Problem Problem::with_first_pairs(const System& system, const Deadline& deadline, Work capacity) {
  return {system, deadline, capacity, kernel::PeakCondition()};
}

Problem::Problem(const System& system, const Deadline& deadline, Work capacity,
                 kernel::PeakCondition occurs)
    : rewriter_(system, deadline),
      flow_(system.signature),
      occurs_(std::move(occurs)),
      drops_cyclic_(stays_acyclic(system)),
      keeps_ranges_(!kernel::rule_that_leaves_range(system, deadline)),
      room_(capacity) {
  try {
    list_pairs(deadline);
  } catch (const LimitError& limit) {
    deadline.enforce();
    overflow_ = bound_of(limit, deadline);
  }
  std::ranges::stable_sort(pairs_, {}, [](const CriticalPair& pair) {
    return std::pair(pair.overlap.first, pair.overlap.second);
  });
}

void Problem::list_pairs(const Deadline& deadline) {
  kernel::RuleGroups groups(system());
  CellIndex index;
  std::vector<Index> with_loops;
  for (Index second = 0; second < groups.size(); ++second) {
    // Where a bare wire lies is no part of an overlap here. Such rules are never proved.
    if (!system().rules[groups.first_rule(second)].bare_wires().empty()) {
      continue;
    }
    const auto add_overlaps = [&](Index first, const SharedCells& shared) {
      bool is_kept = true;
      groups.for_each_overlap(first, second, shared, [&](evidence::Overlap overlap) {
        deadline.enforce();
        is_kept = is_kept && add_pairs(std::move(overlap));
      });
      return is_kept;
    };
    const Graph& left = rewriter_.left(groups.first_rule(second));
    index.add(second, left);
    for (const auto& [first, seeds] : index.seeds(left, deadline)) {
      for_each_overlap(rewriter_.left(groups.first_rule(first)), left, seeds, deadline,
                       std::bind_front(add_overlaps, first));
    }
    if (left.loops() > 0) {
      with_loops.push_back(second);
      for (const Index first : with_loops) {
        add_overlaps(first, {});
      }
    }
  }
}

bool Problem::add_pairs(evidence::Overlap overlap) {
  const Graph& a = rewriter_.left(overlap.first);
  const Graph& b = rewriter_.left(overlap.second);
  const bool with_itself = overlap.first == overlap.second;
  const bool same_place = with_itself && is_identity(overlap.cells, a);
  // An overlap of a rule with itself can be read in two ways, and the lesser one is kept.
  if (same_place ? a.loops() == 0
                 : with_itself && evidence::mirrored(overlap.cells) < overlap.cells) {
    return true;
  }
  Fork peak{Graph(), {overlap.first}, {overlap.second}};
  peak.net = surround(a, a, b, overlap.cells, peak.right.match.cells);
  if (drops_cyclic_ && (b.loops() > 0 || !flow_.is_acyclic(peak.net))) {
    return false;
  }
  peak.left.match.cells.resize(a.cell_count());
  std::iota(peak.left.match.cells.begin(), peak.left.match.cells.end(), 0);
  std::ranges::move(kernel::peak_parameters(system(), overlap), peak.net.all_parameters().begin());
  const Expr range = assumed_range(peak.net);
  const Index most_loops = std::min(a.loops(), b.loops()) - (same_place ? 1 : 0);
  for (overlap.loops = overlap.cells.empty() ? 1 : 0; overlap.loops <= most_loops;
       ++overlap.loops) {
    peak.net.set_loops(a.loops() + b.loops() - overlap.loops);
    Expr condition =
        occurs_ && !range.is_false() ? both(range, occurs_(to_context(peak.net))) : range;
    if (condition.is_false()) {
      continue;
    }
    const Work size = 40 + 2 * Work{peak.net.port_count()};
    if (size > room_) {
      throw LimitError("the limit on memory for critical pairs, after " +
                       std::to_string(pairs_.size()) + " of them");
    }
    room_ -= size;
    pairs_.push_back({overlap, peak, std::move(condition)});
  }
  return true;
}

std::vector<const CriticalPair*> Problem::smallest_first() const {
  std::vector<const CriticalPair*> sorted;
  std::ranges::transform(pairs_, std::back_inserter(sorted),
                         [](const auto& pair) { return &pair; });
  std::ranges::stable_sort(sorted, {},
                           [](const auto* pair) { return pair->peak.net.cell_count(); });
  return sorted;
}

Expr Problem::in_range(const Graph& net) const {
  Expr all = Expr::constant(1);
  for (Index cell = 0; !system().ranges.empty() && cell < net.cell_count(); ++cell) {
    all = both(all, joinable::in_range(system(), net.symbol(cell), net.parameters(cell)));
  }
  return all;
}

std::vector<Index> Problem::all_rules() const {
  std::vector<Index> rules(rule_count());
  std::iota(rules.begin(), rules.end(), 0);
  return rules;
}

}  // namespace joinable
