// A search outward from one net.
#pragma once

#include <queue>
#include <vector>

#include "checkers/search/reduct_space.hpp"

namespace joinable {

struct Reach {
  std::size_t max_steps = SIZE_MAX;
  RuleMask rules;
  /// Small nets first rather than short derivations first. It goes deeper, but `max_steps` may then
  /// cut off a net that a shorter way reaches.
  bool small_first = false;
  /// Follows only the steps that the space has found already.
  bool known_steps_only = false;
};

class Frontier {
 public:
  using Node = ReductSpace::Node;

  Frontier(ReductSpace& space, Node root, Reach reach = {});

  [[nodiscard]] bool is_done() const { return queue_.empty(); }
  /// Whether every net within reach has been found.
  [[nodiscard]] bool is_complete() const { return is_done() && !cut_short_; }
  /// Takes every step from one more net, and gives the nets that are new.
  std::span<const Node> advance();
  /// Advances until it is done or the space has spent the budget.
  void explore(Work budget);

  /// In the order of discovery, the root first.
  [[nodiscard]] const std::vector<Node>& nodes() const { return nodes_; }
  [[nodiscard]] bool contains(Node node) const {
    return node < arrivals_.size() && arrivals_[node].depth != no_index;
  }
  [[nodiscard]] Index depth(Node node) const { return arrivals_[node].depth; }
  [[nodiscard]] ReductSpace::Path path_to(Node node) const;

 private:
  struct Arrival {
    Node from = no_index;
    Index rule = no_index;
    Index depth = no_index;
  };
  void arrive(Node node, Arrival arrival);

  ReductSpace& space_;
  Reach reach_;
  bool cut_short_ = false;
  std::vector<Arrival> arrivals_;
  std::vector<Node> nodes_;
  /// A priority, and a position in `nodes_`.
  using Waiting = std::pair<std::size_t, std::size_t>;
  std::priority_queue<Waiting, std::vector<Waiting>, std::greater<>> queue_;
};

}  // namespace joinable
