#include "checkers/search/dead_ends.hpp"

#include <algorithm>

namespace joinable {
namespace {

class DeadEndSearch {
 public:
  using Node = ReductSpace::Node;

  explicit DeadEndSearch(const ReductSpace& space)
      : space_(space), sources_(space.size()), ruled_out_(space.size()) {
    for (Node node = 0; node < space.size(); ++node) {
      for (const ReductSpace::Edge& edge : space.known_edges(node)) {
        sources_[edge.target].push_back(node);
      }
    }
    for (Node node = 0; node < space.size(); ++node) {
      if (!space.is_expanded(node)) {
        mark_ancestors(node, ruled_out_);
      }
    }
  }

  /// A dead end that none found before reaches.
  std::optional<DeadEnd> next() {
    // Each net that is not marked yet marks all that reach it. Whatever the last of these nets
    // reaches was marked by it and not before, so leads back to it: that net is a dead end.
    std::vector<bool> marked = ruled_out_;
    Node last = no_index;
    for (Node node = 0; node < space_.size(); ++node) {
      if (!marked[node]) {
        last = node;
        if (space_.known_edges(node).empty()) {
          break;
        }
        mark_ancestors(node, marked);
      }
    }
    if (last == no_index) {
      return std::nullopt;
    }
    mark_ancestors(last, ruled_out_);
    return DeadEnd{last, count_reducts(last)};
  }

 private:
  void mark_ancestors(Node start, std::vector<bool>& marked) const {
    for (std::vector<Node> stack{start}; !stack.empty();) {
      const Node node = stack.back();
      stack.pop_back();
      if (!marked[node]) {
        marked[node] = true;
        stack.insert(stack.end(), sources_[node].begin(), sources_[node].end());
      }
    }
  }

  [[nodiscard]] Index count_reducts(Node start) const {
    std::vector<bool> seen(space_.size());
    seen[start] = true;
    std::vector<Node> found{start};
    for (std::size_t next = 0; next < found.size(); ++next) {
      for (const ReductSpace::Edge& edge : space_.known_edges(found[next])) {
        if (!seen[edge.target]) {
          seen[edge.target] = true;
          found.push_back(edge.target);
        }
      }
    }
    return static_cast<Index>(found.size());
  }

  const ReductSpace& space_;
  std::vector<std::vector<Node>> sources_;
  /// Nets that reach one that is not expanded, or a dead end found before.
  std::vector<bool> ruled_out_;
};

}  // namespace

std::optional<DeadEnd> one_dead_end(const ReductSpace& space) {
  return DeadEndSearch(space).next();
}

std::optional<std::array<DeadEnd, 2>> two_dead_ends(const ReductSpace& space) {
  DeadEndSearch search(space);
  const std::optional<DeadEnd> first = search.next();
  const std::optional<DeadEnd> second = first ? search.next() : std::nullopt;
  if (!second) {
    return std::nullopt;
  }
  return std::array{*first, *second};
}

}  // namespace joinable
