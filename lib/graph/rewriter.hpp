// Matching and rewriting on graphs. Each step agrees with `apply` of rule.hpp, down to the order of
// the cells, so a derivation found here can be replayed by gluing.
#pragma once

#include <functional>
#include <vector>

#include "joinable/system.hpp"
#include "lib/base/deadline.hpp"
#include "lib/graph/prepared_rule.hpp"

namespace joinable {

/// A system prepared for search. It refers to the system, which must outlive it. Safe to share
/// between threads.
class Rewriter {
 public:
  /// A left side in several parts can have very many placements, so matching throws LimitError once
  /// `deadline` has passed.
  explicit Rewriter(const System& system, Deadline deadline = {});
  explicit Rewriter(System&&, Deadline = {}) = delete;

  [[nodiscard]] const System& system() const { return *system_; }
  [[nodiscard]] const Graph& left(Index rule) const { return rules_[rule].left; }
  [[nodiscard]] const GraphSum& right(Index rule, Index branch) const {
    return rules_[rule].rights[branch];
  }

  /// Calls `visit` on every step of a net without variables until it returns false, and says
  /// whether it got through them all. The order is the same in every run.
  bool for_each_step(const Graph& host, const std::function<bool(const Step&)>& visit) const;
  bool for_each_step(const GraphSum& host, const std::function<bool(const Step&)>& visit) const;
  [[nodiscard]] std::vector<Step> steps(const GraphSum& host) const;
  [[nodiscard]] bool is_normal(const GraphSum& host) const;

  /// Where a step whose shape fits is possible, in terms of the variables of the host.
  [[nodiscard]] Expr condition(const Graph& host, const Step& step) const;
  /// The result of a possible step. Loops are dropped if the system ignores them.
  [[nodiscard]] GraphSum apply(const Graph& host, const Step& step) const;
  [[nodiscard]] GraphSum apply(const GraphSum& host, const Step& step) const;
  [[nodiscard]] GraphSum apply(GraphSum host, const Derivation& steps) const;

  /// Whether one choice of types for the free ports suits two nets and a derivation from each. A
  /// wire between free ports has no type of its own, so each step by itself may give it any.
  [[nodiscard]] bool has_one_typing(const GraphSum& left, const Derivation& left_steps,
                                    const GraphSum& right, const Derivation& right_steps) const;
  /// Whether a step of `reduct` leaves the free ports the types that they had in `origin`.
  [[nodiscard]] bool keeps_types(const GraphSum& origin, const GraphSum& reduct,
                                 const Step& step) const {
    return step.match.splices.empty() || has_one_typing(origin, {}, reduct, {step});
  }

 private:
  class Matcher;

  [[nodiscard]] std::vector<Expr> bind(const Graph& host, const Step& step, Expr& condition) const;

  const System* system_;
  Deadline deadline_;
  std::vector<PreparedRule> rules_;
  /// The first cell of each left side, so that each match is found once.
  RuleIndex index_;
  std::vector<Index> without_cells_;
};

}  // namespace joinable
