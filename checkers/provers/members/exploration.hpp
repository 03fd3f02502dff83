// The reducts of a member, up to the order of conflict-free steps. `ReductSpace` keeps every reduct
// and whole sums, which is exponential in the number of independent steps. This keeps only the nets
// at which there is a choice; kernel/members/explored_members.cpp says why that is enough.
#pragma once

#include <deque>
#include <functional>
#include <unordered_map>

#include "checkers/kernel/members/explored_members.hpp"
#include "checkers/provers/members/path.hpp"
#include "checkers/provers/members/prepared_claim.hpp"
#include "checkers/search/reduct_space.hpp"

namespace joinable::members {

class Exploration {
 public:
  /// What a recorded step of the reducer costs, in the units of `Work`.
  static constexpr Work work_per_step = 16;

  struct Limits {
    Work budget;
    /// The most conflict-free steps in a row.
    std::uint64_t max_run;
  };

  /// Explores breadth first. It stops at the first net for which `is_goal` holds, which is then the
  /// last node.
  Exploration(const PreparedClaim& claim, Graph start, const Limits& limits,
              const std::function<bool(const GraphSum&)>& is_goal, const Deadline& deadline);

  [[nodiscard]] Index size() const { return static_cast<Index>(nets_.size()); }
  [[nodiscard]] const GraphSum& net(Index node) const { return nets_[node]; }
  /// A node whose net equals that of an earlier one has a single edge, to that one.
  [[nodiscard]] const kernel::Successors& graph() const { return graph_; }
  /// Whether the graph has all its edges.
  [[nodiscard]] bool is_expanded(Index node) const { return node < expanded_; }
  [[nodiscard]] bool is_complete() const { return expanded_ == size(); }
  [[nodiscard]] bool has_met_goal() const { return has_met_goal_; }
  /// Whether it took a step that is not conflict-free.
  [[nodiscard]] bool has_met_conflict() const { return has_met_conflict_; }
  [[nodiscard]] Work work() const { return work_; }

  [[nodiscard]] Path path_to(Index node) const;
  /// A way to a net, and steps that lead from it back to an equal one.
  struct Lasso {
    Path stem;
    Graph start;
    Path cycle;
    Graph end;
  };
  [[nodiscard]] std::optional<Lasso> find_lasso() const;

  std::vector<evidence::ListedReduct> release_reducts() { return std::move(reducts_); }

 private:
  [[nodiscard]] std::vector<GraphSum> parts_after(const GraphSum& net, const Step& step) const;
  Index add(GraphSum start, evidence::ListedReduct reduct);
  bool expand(Index node);

  const PreparedClaim& claim_;
  GraphSum origin_;
  Limits limits_;
  std::function<bool(const GraphSum&)> is_goal_;
  const Deadline& deadline_;
  std::deque<GraphSum> nets_;
  std::vector<evidence::ListedReduct> reducts_;
  kernel::Successors graph_;
  std::unordered_map<std::string, Index> by_start_;
  std::unordered_map<std::string, Index> by_end_;
  Index expanded_ = 0;
  Work work_ = 0;
  bool has_met_goal_ = false;
  bool has_met_conflict_ = false;
};

}  // namespace joinable::members
