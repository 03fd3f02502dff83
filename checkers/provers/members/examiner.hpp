// Decides a claim on one member, as far as a bound on the work allows.
#pragma once

#include "checkers/provers/members/divergence.hpp"
#include "checkers/provers/members/endless_runs.hpp"

namespace joinable::members {

struct Finding {
  /// An `Example` or a `DivergingMember`.
  std::optional<evidence::OnMembers> example;
  /// Whether the member is known to be no example.
  bool is_cleared = false;
  /// Why it is none, if that was asked for.
  evidence::ExploredMember explored;
};

/// One thread at a time may use it.
class Examiner {
 public:
  /// The arguments must outlive the examiner.
  Examiner(const PreparedClaim& claim, Effort effort, const Deadline& deadline);

  /// Spends a few times `patience` at most. Throws LimitError only once the deadline has passed.
  Finding examine(const Member& member, Work patience, bool wants_proof = false);
  [[nodiscard]] Work work() const { return work_; }
  /// A fixed limit that some member ran into, such as that on integers.
  [[nodiscard]] const std::optional<LimitError>& limit() const { return limit_; }

 private:
  Finding examine_net(const Graph& net, Work patience, bool wants_proof);
  Finding explore(const Graph& net, const Exploration::Limits& limits);
  std::optional<evidence::Example> run_to_goal(const Graph& net, std::uint64_t max_steps);
  bool has_goal(const GraphSum& net);
  evidence::Example shortened(const Graph& start, Path path, const Graph& end);

  const PreparedClaim& claim_;
  const Deadline& deadline_;
  kernel::PairFates fates_;
  /// Each is there only for the claims that need it.
  std::optional<reducer::PreparedReducer> reducer_;
  std::optional<LoopFinder> loops_;
  std::optional<DivergenceFinder> divergences_;
  Work work_ = 0;
  std::optional<LimitError> limit_;
};

}  // namespace joinable::members
