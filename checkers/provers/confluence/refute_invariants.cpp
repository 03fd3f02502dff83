// Refutes confluence where reducts are infinitely many. Two reducts of one net that a bounded
// search does not join are candidates, and an invariant must then show that they never meet.
#include <algorithm>
#include <bitset>
#include <tuple>

#include "checkers/provers/confluence/refute.hpp"
#include "checkers/provers/confluence/refute_starts.hpp"
#include "checkers/provers/separation/separation.hpp"

namespace joinable {
namespace {

constexpr std::size_t reducts_compared = 64;

struct Candidate {
  Graph start;
  ReductSpace::Path left;
  ReductSpace::Path right;
  std::shared_ptr<const ReductSpace> space;
  std::size_t size;
};

/// Pairs among the first reducts of `start` that have no known common reduct, smallest first.
std::vector<Candidate> candidates_from(const Problem& problem, const Graph& start, Work budget,
                                       std::size_t most, Work& spent, const Deadline& deadline) {
  using Node = ReductSpace::Node;
  using Ancestors = std::bitset<reducts_compared>;
  const auto space = std::make_shared<ReductSpace>(problem.rewriter(), budget, deadline);
  Frontier near(*space, space->add({start}));
  near.explore(budget / 2);
  Frontier(*space, 0, {.small_first = true}).explore(budget);
  spent += space->work();

  // Only the first nets are compared, since the reducts of later ones have hardly been explored.
  // Finitely many reducts need no invariant.
  const bool finite = near.is_complete();
  const auto count = static_cast<Node>(
      std::min({reducts_compared, near.nodes().size(), finite ? 0 : 3 + space->size() / 16}));
  std::vector<Ancestors> ancestors(space->size());
  for (Node i = 0; i < count; ++i) {
    for (std::vector<Node> stack{i}; !stack.empty();) {
      const Node node = stack.back();
      stack.pop_back();
      if (!ancestors[node][i]) {
        ancestors[node][i] = true;
        for (const ReductSpace::Edge& edge : space->known_edges(node)) {
          stack.push_back(edge.target);
        }
      }
    }
  }
  std::vector<std::tuple<std::size_t, Node, Node>> apart;
  for (Node i = 0; i < count; ++i) {
    Ancestors meets;
    for (const Ancestors& of_node : ancestors) {
      meets |= of_node[i] ? of_node : Ancestors();
    }
    for (Node j = 0; j < i; ++j) {
      if (!meets[j]) {
        const std::size_t cells = cell_count(space->net(i)) + cell_count(space->net(j));
        apart.emplace_back(cells + near.depth(i) + near.depth(j), j, i);
      }
    }
  }
  std::ranges::sort(apart);
  std::vector<Candidate> candidates;
  for (const auto& [size, a, b] : std::span(apart).first(std::min(most, apart.size()))) {
    candidates.push_back({start, near.path_to(a), near.path_to(b), space, size});
  }
  return candidates;
}

}  // namespace

MaybeDivergence refute_by_invariants(const Problem& problem, Effort effort,
                                     const Deadline& deadline) {
  const std::vector<Fork> forks = critical_forks(problem, effort, deadline);
  const Work each = work_for(std::min<Effort>(effort, 2)) / 8 + work_for(0) / 8;
  const std::size_t most = std::size_t{4} << effort;
  std::vector<Candidate> candidates;
  Work spent = 0;
  const auto consider = [&](const Graph& start) {
    std::ranges::move(candidates_from(problem, start, each, most, spent, deadline),
                      std::back_inserter(candidates));
  };
  const Work budget = std::min(2 * work_for(effort), ReductSpace::capacity / 2);
  for (std::size_t i = 0; i < forks.size() && spent < budget; ++i) {
    consider(forks[i].net);
  }
  LargerStarts starts(problem, forks, effort, deadline);
  for (std::optional<Graph> start; spent + starts.work() < budget / 2 && (start = starts.next());) {
    consider(*start);
  }
  std::ranges::stable_sort(candidates, {}, &Candidate::size);

  // Many candidates get a cheap look, and the smallest few a thorough one.
  Separator separator(problem.rewriter());
  for (Effort level = 0; level <= effort; ++level) {
    const std::size_t count = std::min(
        candidates.size(), std::size_t{2} << (2 * (effort - level) + (level == 0 ? 2 : 0)));
    for (const Candidate& candidate : std::span(candidates).first(count)) {
      evidence::Divergence divergence = divergence_along(problem, *candidate.space, candidate.start,
                                                         candidate.left, candidate.right);
      const GraphSum start{to_graph(divergence.start)};
      divergence.apartness.invariant =
          separator.separate(problem.rewriter().apply(start, divergence.left),
                             problem.rewriter().apply(start, divergence.right), level, deadline);
      if (divergence.apartness.invariant && if_well_typed(problem, divergence)) {
        return divergence;
      }
    }
  }
  return std::nullopt;
}

}  // namespace joinable
