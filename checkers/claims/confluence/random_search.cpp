#include "checkers/claims/confluence/random_search.hpp"

#include <algorithm>

#include "checkers/provers/random_nets/random_peaks.hpp"

namespace joinable {

Method<ConfluenceAnswer> random_refutation(const System& system, std::uint64_t seed) {
  const auto attempt = [&system, seed](Effort effort, const Deadline& deadline) {
    // A level lower, since overlaps lead to counterexamples far more often than chance does.
    std::optional<RandomPeak> peak = find_random_peak(system, seed, effort - 1, deadline);
    if (!peak || !counts(system, peak->start.net())) {
      return std::optional<ConfluenceAnswer>();
    }
    const auto reducts =
        static_cast<std::uint32_t>(std::max(peak->left_reducts, peak->right_reducts));
    return std::optional<ConfluenceAnswer>(evidence::Divergence{
        peak->start, std::move(peak->left), std::move(peak->right), {reducts}});
  };
  return {"random nets", attempt, 2};
}

}  // namespace joinable
