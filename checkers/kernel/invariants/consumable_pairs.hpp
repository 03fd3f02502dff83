// For which parameters an active pair can be consumed.
#pragma once

#include <map>
#include <utility>
#include <vector>

#include "checkers/kernel/members/stuck_pairs.hpp"
#include "joinable/system.hpp"

namespace joinable::kernel {

/// What `PairFates` says of one active pair, for all values at once. It refers to the system.
class ConsumablePairs {
 public:
  ConsumablePairs(const System& system, const Deadline& deadline)
      : system_(system), fates_(system, deadline) {}

  /// Holds wherever cells of two colours that meet may be stuck. The variables are the parameters
  /// of `a`, then those of `b`, and each colour's condition is in terms of its own.
  Expr may_be_stuck(Symbol a, const Expr& condition_of_a, Symbol b, const Expr& condition_of_b);

 private:
  const System& system_;
  PairFates fates_;
  std::map<std::pair<Symbol, Symbol>, Expr> consumed_;
};

}  // namespace joinable::kernel
