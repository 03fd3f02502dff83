// Finds two reducts of a member that never meet.
#pragma once

#include "checkers/provers/members/exploration.hpp"
#include "checkers/provers/random_nets/forks.hpp"
#include "checkers/provers/separation/separation.hpp"

namespace joinable::members {

/// A node that all nodes reach, if the exploration is complete and has one.
std::optional<Index> meeting_node(const Exploration& exploration);

/// What it gives lacks only the member. One thread at a time may use it.
class DivergenceFinder {
 public:
  /// The arguments must outlive the finder.
  DivergenceFinder(const PreparedClaim& claim, Effort effort, const Deadline& deadline);

  /// `exploration` is that of `start`. Adds what it spends to `work`.
  std::optional<evidence::DivergingMember> find(const Graph& start, const Exploration& exploration,
                                                Work budget, Work& work);

 private:
  std::optional<evidence::DivergingMember> separate(const Graph& start, Work budget);

  const PreparedClaim& claim_;
  Effort effort_;
  const Deadline& deadline_;
  tester::ForkFinder forks_;
  Separator separator_;
  /// A separating invariant is costly to look for, so each attempt may try only a few pairs.
  std::size_t separations_left_;
};

}  // namespace joinable::members
