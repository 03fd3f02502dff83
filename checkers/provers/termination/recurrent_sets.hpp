// Turns derivations after which a net comes back with other parameters into a loop.
#pragma once

#include <algorithm>

#include "checkers/kernel/termination/termination.hpp"
#include "checkers/search/effort.hpp"
#include "checkers/smt/solver.hpp"

namespace joinable::termination {

/// `net` with these parameters, in the order of its cells.
Context with_parameters(const Context& net, std::span<const Expr> parameters);

/// The passages of a recurrent set may not.
inline bool uses_bare_wires(const Derivation& steps) {
  return std::ranges::any_of(steps, [](const Step& step) { return !step.match.splices.empty(); });
}

class RecurrentSetSearch {
 public:
  RecurrentSetSearch(const System& system, Effort effort, const Deadline& deadline)
      : system_(system), effort_(effort), deadline_(deadline) {}

  /// A loop from `start` as it is, which goes each time by the first passage that is possible.
  std::optional<evidence::Loop> from(const Context& start,
                                     std::span<const evidence::Passage> passages);
  /// A loop by one passage, from `start` with any parameters that are within their ranges.
  std::optional<evidence::Loop> from_any_values(const Context& start,
                                                const evidence::Passage& passage);

 private:
  using Transitions = std::vector<kernel::Transition>;

  std::optional<Expr> find_set(const Transitions& transitions, const std::vector<Expr>& values);
  smt::Solver& solver() { return solver_ ? *solver_ : solver_.emplace(deadline_); }

  const System& system_;
  Effort effort_;
  const Deadline& deadline_;
  std::optional<smt::Solver> solver_;
  Effort questions_to_spacer_ = 0;
};

}  // namespace joinable::termination
