// Finds values for the `_` of a member that send its run another way.
#pragma once

#include "checkers/provers/members/prepared_claim.hpp"

namespace joinable::members {

/// The claim must outlive it. One thread at a time may use it.
class ValueSearch {
 public:
  /// It asks Z3 at most `queries` times in all.
  ValueSearch(const PreparedClaim& claim, std::size_t queries, Deadline deadline)
      : claim_(claim), queries_left_(queries), deadline_(std::move(deadline)) {}

  [[nodiscard]] bool is_spent() const { return queries_left_ == 0; }
  /// Calls `visit` on the same tree with other values until it returns false, and says whether it
  /// got through them all.
  bool for_each_variant(const Member& member, const std::function<bool(const Member&)>& visit);

 private:
  /// Values that meet `condition`, under which the first `fixed_steps` steps are already decided.
  struct Candidate {
    Expr condition;
    std::size_t fixed_steps;
  };
  void add_turns(const Member& member, const Candidate& origin, std::vector<Candidate>& candidates);

  const PreparedClaim& claim_;
  std::size_t queries_left_;
  Deadline deadline_;
  std::optional<smt::Solver> solver_;
};

}  // namespace joinable::members
