#include "checkers/provers/members/divergence.hpp"

#include <algorithm>

namespace joinable::members {
namespace {

std::optional<evidence::DivergingMember> two_normal_forms(const Exploration& exploration) {
  std::vector<Derivation> ways;
  for (Index node = 0; exploration.is_expanded(node) && ways.size() < 2; ++node) {
    if (exploration.graph()[node].empty()) {
      ways.push_back(exploration.path_to(node).steps);
    }
  }
  return ways.size() == 2 ? std::optional(evidence::DivergingMember{{}, ways[0], ways[1]})
                          : std::nullopt;
}

/// Adds the nodes that `from` leads to, itself included, and goes round those that are there.
void mark_reached(const kernel::Successors& graph, Index from, std::vector<bool>& marked) {
  for (std::vector<Index> pending{from}; !pending.empty();) {
    const Index node = pending.back();
    pending.pop_back();
    if (!marked[node]) {
      marked[node] = true;
      std::ranges::copy(graph[node], std::back_inserter(pending));
    }
  }
}

bool are_known_to_meet(const kernel::Successors& graph, Index a, Index b) {
  std::vector<bool> from_a(graph.size());
  std::vector<bool> from_b(graph.size());
  mark_reached(graph, a, from_a);
  mark_reached(graph, b, from_b);
  return !std::ranges::equal(from_a, from_b, [](bool x, bool y) { return !(x && y); });
}

}  // namespace

// As in the search for a mother vertex: walk backward from each node that no earlier walk came to.
// If some node is reached from all, then so is the one at which the last walk starts.
std::optional<Index> meeting_node(const Exploration& exploration) {
  if (!exploration.is_complete()) {
    return std::nullopt;
  }
  kernel::Successors backward(exploration.size());
  for (Index node = 0; node < exploration.size(); ++node) {
    for (const Index next : exploration.graph()[node]) {
      backward[next].push_back(node);
    }
  }
  std::vector<bool> seen(exploration.size());
  Index last = 0;
  for (Index node = 0; node < exploration.size(); ++node) {
    last = seen[node] ? last : node;
    mark_reached(backward, node, seen);
  }
  return std::ranges::count(kernel::reaches_node(exploration.graph(), last), false) == 0
             ? std::optional(last)
             : std::nullopt;
}

DivergenceFinder::DivergenceFinder(const PreparedClaim& claim, Effort effort,
                                   const Deadline& deadline)
    : claim_(claim),
      effort_(effort),
      deadline_(deadline),
      forks_(claim.system(), deadline),
      separator_(claim.rewriter()),
      separations_left_(std::size_t{4} << effort) {}

std::optional<evidence::DivergingMember> DivergenceFinder::find(const Graph& start,
                                                                const Exploration& exploration,
                                                                Work budget, Work& work) {
  std::optional<evidence::DivergingMember> found = two_normal_forms(exploration);
  if (!found && exploration.has_met_conflict()) {
    work += 2 * budget;
    // A survey takes about 40 steps for each unit of patience, and walks up to six times.
    const std::size_t patience = 1 + std::min(budget, ReductSpace::capacity / 4) /
                                         (100 * (std::size_t{start.port_count()} + 20));
    if (auto fork = forks_.survey(to_context(start), patience, deadline_).fork) {
      const std::size_t reducts = std::max(fork->left_reducts, fork->right_reducts);
      found = {{}, fork->left, fork->right, {static_cast<std::uint32_t>(reducts)}};
    } else {
      found = separate(start, budget);
    }
  }
  return found && claim_.rewriter().has_one_typing({start}, found->left, {start}, found->right)
             ? found
             : std::nullopt;
}

/// Tries pairs of steps from one net whose results are not seen to meet. Runs are kept short, since
/// an invariant is easier to find for small nets.
std::optional<evidence::DivergingMember> DivergenceFinder::separate(const Graph& start,
                                                                    Work budget) {
  constexpr std::size_t pairs_per_member = 3;
  if (separations_left_ == 0) {
    return std::nullopt;
  }
  const Exploration near(
      claim_, start, {std::min(budget, work_for(1)), std::uint64_t{4} << (2 * effort_)},
      [](const GraphSum&) { return false; }, deadline_);
  const std::size_t last = separations_left_ - std::min(separations_left_, pairs_per_member);
  // Nets at the rim of the search have had no chance to meet.
  for (Index node = 0; node < std::min(near.size(), 1 + near.size() / 8) && node < 64; ++node) {
    const std::vector<Index>& next = near.graph()[node];
    for (std::size_t i = 1; i < next.size() && i < 16 && separations_left_ > last; ++i) {
      if (are_known_to_meet(near.graph(), next[0], next[i])) {
        continue;
      }
      --separations_left_;
      if (auto invariant = separator_.separate(near.net(next[0]), near.net(next[i]),
                                               std::min(effort_, 3U), deadline_)) {
        return {{{},
                 near.path_to(next[0]).steps,
                 near.path_to(next[i]).steps,
                 {1, std::move(invariant)}}};
      }
    }
  }
  return std::nullopt;
}

}  // namespace joinable::members
