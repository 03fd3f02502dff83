// Finds the loop in a derivation that does not end.
#pragma once

#include <set>

#include "checkers/provers/members/exploration.hpp"
#include "checkers/provers/members/trace.hpp"

namespace joinable::members {

/// The examples that it gives lack only their member. One thread at a time may use it.
class LoopFinder {
 public:
  /// The arguments must outlive the finder.
  LoopFinder(const PreparedClaim& claim, Effort effort, const Deadline& deadline);

  /// In the exploration of `start`, or beyond its last net. Adds what it spends to `work`.
  std::optional<evidence::Example> find(const Graph& start, const Exploration& exploration,
                                        Work budget, Work& work);

 private:
  std::optional<evidence::Example> along(const Graph& start, const Path& path, Work budget);
  std::optional<evidence::Example> among(const Trace& trace, std::span<const Index> times,
                                         Index next_rule);
  std::optional<evidence::Loop> close(const Trace::Replay& replay);
  std::optional<evidence::Example> reached(const Path& stem, const Graph& net, evidence::Loop loop);

  const PreparedClaim& claim_;
  Effort effort_;
  const Deadline& deadline_;
  /// A loop may start from a reduct that does not count.
  System unrestricted_;
  /// A recurrent set takes the solver, so each attempt may look for only a few.
  std::size_t closures_left_;
  /// The rules and branches of the loops for which none was found, in the current member.
  std::set<std::vector<std::pair<Index, Index>>> unclosed_;
  std::int64_t budget_ = 0;
};

}  // namespace joinable::members
