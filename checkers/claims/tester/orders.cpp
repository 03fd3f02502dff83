// The property that different orders of reduction can still meet. What the search finds on graphs
// is replayed by the kernel, by gluing, before it is shown.
#include <algorithm>

#include "checkers/claims/tester/tester.hpp"
#include "checkers/kernel/confluence/confluence.hpp"

namespace joinable::tester {

std::optional<Bound> bound_unless(bool is_complete, const Deadline& deadline) {
  try {
    if (!is_complete) {
      deadline.enforce();
    }
    return std::nullopt;
  } catch (const LimitError& limit) {
    return bound_of(limit, deadline);
  }
}

OrdersOutcome try_orders(const System& system, const Trials& trials, const Deadline& deadline) {
  OrdersOutcome outcome{search_peaks(system, trials, deadline)};
  if (const std::optional<RandomPeak>& peak = outcome.search.peak) {
    const std::size_t reducts = std::max(peak->left_reducts, peak->right_reducts);
    outcome.divergence = {
        peak->start, peak->left, peak->right, {static_cast<std::uint32_t>(reducts)}};
    try {
      kernel::check_divergence(system, *outcome.divergence, replay_deadline(deadline));
    } catch (const LimitError& limit) {
      outcome.divergence.reset();
      outcome.stopped = bound_of(limit, deadline);
    }
  } else {
    outcome.stopped = bound_unless(outcome.search.nets == trials.cases, deadline);
  }
  return outcome;
}

}  // namespace joinable::tester
