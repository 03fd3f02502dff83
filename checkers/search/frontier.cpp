#include "checkers/search/frontier.hpp"

#include <algorithm>

namespace joinable {

Frontier::Frontier(ReductSpace& space, Node root, Reach reach)
    : space_(space), reach_(std::move(reach)) {
  arrive(root, {.depth = 0});
}

void Frontier::arrive(Node node, Arrival arrival) {
  arrivals_.resize(std::max(arrivals_.size(), space_.size()));
  arrivals_[node] = arrival;
  if (arrival.depth < reach_.max_steps) {
    // Depth counts for a little even among small nets, so that no net waits for ever.
    const std::size_t size = reach_.small_first ? 8 * cell_count(space_.net(node)) : 0;
    queue_.emplace(size + arrival.depth, nodes_.size());
  }
  nodes_.push_back(node);
}

std::span<const Frontier::Node> Frontier::advance() {
  const Node node = nodes_[queue_.top().second];
  queue_.pop();
  const std::size_t known = nodes_.size();
  for (const ReductSpace::Edge& edge :
       reach_.known_steps_only ? space_.known_edges(node) : space_.edges(node)) {
    if (allows(reach_.rules, edge.rule) && !contains(edge.target)) {
      arrive(edge.target, {node, edge.rule, depth(node) + 1});
    }
  }
  cut_short_ = cut_short_ || !space_.is_expanded(node);
  return std::span(nodes_).subspan(known);
}

void Frontier::explore(Work budget) {
  while (!is_done() && (reach_.known_steps_only || !space_.is_spent(budget))) {
    advance();
  }
}

ReductSpace::Path Frontier::path_to(Node node) const {
  ReductSpace::Path path;
  for (; depth(node) > 0; node = arrivals_[node].from) {
    path.push_back({arrivals_[node].rule, node});
  }
  std::ranges::reverse(path);
  return path;
}

}  // namespace joinable
