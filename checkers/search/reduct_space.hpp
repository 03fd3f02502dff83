// The reducts of some nets, found on demand and stored once each up to renaming.
#pragma once

#include <deque>
#include <functional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "checkers/search/options.hpp"
#include "lib/base/deadline.hpp"
#include "lib/graph/rewriter.hpp"

namespace joinable {

/// Work is counted in ports made, which both time and memory follow closely.
using Work = std::size_t;
Work work_for(Effort effort);
Work work_of(const GraphSum& sum);
std::size_t cell_count(const GraphSum& sum);

/// Which rules a search may use; empty for all.
using RuleMask = std::vector<bool>;
inline bool allows(const RuleMask& mask, Index rule) { return mask.empty() || mask[rule]; }

class ReductSpace {
 public:
  using Node = Index;
  struct Edge {
    Index rule;
    Node target;
  };
  using Path = std::vector<Edge>;
  /// About 1 GiB. Searches stop at half of it, and going beyond it throws LimitError.
  static constexpr Work capacity = 50'000'000;

  /// Far beyond `budget`, even the steps of a single net are left unfinished.
  ReductSpace(const Rewriter& rewriter, Work budget, Deadline deadline)
      : rewriter_(rewriter),
        hard_limit_(2 * budget + work_for(0)),
        deadline_(std::move(deadline)) {}

  /// From now on, each net is stored as `cut` leaves it, which must not change the steps that
  /// matter.
  void cut_nets_by(std::function<GraphSum(const GraphSum&)> cut) { cut_ = std::move(cut); }

  Node add(GraphSum sum);
  [[nodiscard]] std::size_t size() const { return entries_.size(); }
  [[nodiscard]] const GraphSum& net(Node node) const { return entries_[node].net; }
  [[nodiscard]] bool is_expanded(Node node) const { return entries_[node].expanded; }
  /// The steps of a node, each pair of rule and result once. If the work runs out on the way, some
  /// are missing, and `is_expanded` stays false.
  const std::vector<Edge>& edges(Node node);
  /// Those that were found so far.
  [[nodiscard]] const std::vector<Edge>& known_edges(Node node) const {
    return entries_[node].edges;
  }

  /// How many steps gave those edges.
  [[nodiscard]] std::size_t step_count(Node node) const { return entries_[node].step_count; }

  [[nodiscard]] Work work() const { return work_; }
  [[nodiscard]] bool is_spent(Work budget) const {
    return work_ >= budget || stored_ >= capacity / 2;
  }

  /// The steps that take `start` along a path. A node stands for all renamings of its net, so they
  /// are found again for the numbering that `start` has.
  [[nodiscard]] Derivation realise(GraphSum start, const Path& path) const;

 private:
  struct Entry {
    GraphSum net;
    std::string key;
    std::vector<Edge> edges;
    Index step_count = 0;
    bool expanded = false;
  };
  const Rewriter& rewriter_;
  Work hard_limit_;
  Deadline deadline_;
  std::deque<Entry> entries_;
  std::unordered_map<std::string_view, Node> by_key_;
  Work work_ = 0;
  Work stored_ = 0;
  std::function<GraphSum(const GraphSum&)> cut_;
};

}  // namespace joinable
