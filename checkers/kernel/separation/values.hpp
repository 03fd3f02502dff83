// Claims about the parameters in the steps from one net.
#pragma once

#include "checkers/kernel/conditions.hpp"
#include "checkers/kernel/separation/side.hpp"

namespace joinable::kernel {

class StepValues {
 public:
  StepValues(const System& system, const Side& side, const Deadline& deadline)
      : system_(system), side_(side), deadline_(deadline), conditions_(deadline) {}

  /// Requires that the claim holds for all values with which a reduct can take the move. Those are
  /// within the ranges if the net is, and if all rules keep them.
  void require_always(const Move& move, const Expr& claim, const char* message);

 private:
  const System& system_;
  const Side& side_;
  const Deadline& deadline_;
  ConditionChecker conditions_;
  std::optional<bool> stays_in_range_;
};

/// Requires an expression for each symbol that has a value for all of its parameters.
void require_total(const std::vector<Expr>& by_symbol, const EndNumbering& numbering);

}  // namespace joinable::kernel
