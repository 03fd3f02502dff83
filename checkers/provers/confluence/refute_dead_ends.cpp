// Refutes confluence by two reducts of one net whose own reducts are finitely many and disjoint.
#include <algorithm>

#include "checkers/provers/confluence/refute.hpp"
#include "checkers/provers/confluence/refute_starts.hpp"
#include "checkers/search/dead_ends.hpp"

namespace joinable {
namespace {

MaybeDivergence search_reducts(const Problem& problem, const Graph& start, Work budget, Work& spent,
                               const Deadline& deadline) {
  ReductSpace space(problem.rewriter(), budget, deadline);
  const ReductSpace::Node root = space.add({start});
  Frontier(space, root).explore(budget / 2);
  Frontier(space, root, {.small_first = true}).explore(budget);
  spent += space.work();
  const std::optional<std::array<DeadEnd, 2>> ends = two_dead_ends(space);
  if (!ends) {
    return std::nullopt;
  }
  const auto [a, b] = *ends;
  Frontier shortest(space, root, {.known_steps_only = true});
  shortest.explore(SIZE_MAX);
  evidence::Divergence divergence =
      divergence_along(problem, space, start, shortest.path_to(a.node), shortest.path_to(b.node));
  divergence.apartness.reducts = std::max(a.reducts, b.reducts);
  return if_well_typed(problem, std::move(divergence));
}

/// Reaches normal forms that lie too deep for a search of all reducts.
MaybeDivergence compare_normal_forms(const Problem& problem, const Fork& fork, Work budget,
                                     const Deadline& deadline) {
  const Searcher searcher{problem.rewriter(), budget / 4, deadline};
  const Normalisation a = normalise(searcher, problem.rewriter().apply(fork.net, fork.left));
  const Normalisation b = a.finished
                              ? normalise(searcher, problem.rewriter().apply(fork.net, fork.right))
                              : Normalisation{};
  if (!b.finished || canonical_key(a.end) == canonical_key(b.end)) {
    return std::nullopt;
  }
  return if_well_typed(problem, {to_context(fork.net), chained({fork.left}, a.steps),
                                 chained({fork.right}, b.steps)});
}

MaybeDivergence search_larger_nets(const Problem& problem, const std::vector<Fork>& forks,
                                   bool without_ring, Effort effort, const Deadline& deadline) {
  LargerStarts starts(problem, forks, effort, deadline);
  const Work each = work_for(effort) / (8U << effort);
  for (Work spent = 0; spent + starts.work() < work_for(effort);) {
    const std::optional<Graph> start = starts.next();
    if (!start) {
      break;
    }
    if (!without_ring || !has_ring(*start)) {
      MaybeDivergence found = search_reducts(problem, *start, each, spent, deadline);
      if (found) {
        return found;
      }
    }
  }
  return std::nullopt;
}

}  // namespace

evidence::Divergence divergence_along(const Problem& problem, const ReductSpace& space, Graph start,
                                      ReductSpace::Path left, ReductSpace::Path right) {
  std::ptrdiff_t skipped = 0;
  for (std::size_t i = 0;
       i < std::min(left.size(), right.size()) && left[i].target == right[i].target; ++i) {
    const GraphSum& later = space.net(left[i].target);
    if (later.size() == 1 && later[0].cell_count() <= start.cell_count() &&
        problem.counts(later[0]) && (has_ring(start) || !has_ring(later[0]))) {
      start = later[0];
      skipped = static_cast<std::ptrdiff_t>(i) + 1;
    }
  }
  left.erase(left.begin(), left.begin() + skipped);
  right.erase(right.begin(), right.begin() + skipped);
  return {to_context(start), space.realise({start}, left), space.realise({start}, right)};
}

MaybeDivergence if_well_typed(const Problem& problem, evidence::Divergence divergence) {
  const GraphSum start{to_graph(divergence.start)};
  return problem.rewriter().has_one_typing(start, divergence.left, start, divergence.right)
             ? MaybeDivergence(std::move(divergence))
             : std::nullopt;
}

MaybeDivergence diverge_finitely(const Problem& problem, const Fork& fork, Work budget,
                                 const Deadline& deadline) {
  Work spent = 0;
  MaybeDivergence found = search_reducts(problem, fork.net, budget, spent, deadline);
  return found || spent < budget ? found : compare_normal_forms(problem, fork, budget, deadline);
}

MaybeDivergence refute_by_dead_ends(const Problem& problem, Effort effort,
                                    const Deadline& deadline) {
  const std::vector<Fork> forks = critical_forks(problem, effort, deadline);
  const Work each = std::max(work_for(effort) / (forks.size() + 1), work_for(0) / 4);
  for (const Fork& fork : forks) {
    MaybeDivergence found = diverge_finitely(problem, fork, each, deadline);
    if (found && has_ring(fork.net) && !problem.system().assume_acyclic) {
      // A larger net without a ring tells its reader more.
      MaybeDivergence better = search_larger_nets(problem, forks, true, 1, deadline);
      return better ? better : found;
    }
    if (found) {
      return found;
    }
  }
  return search_larger_nets(problem, forks, false, effort, deadline);
}

}  // namespace joinable
