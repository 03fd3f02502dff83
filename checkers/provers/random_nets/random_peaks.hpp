// The search for a counterexample to confluence among random nets. It knows nothing of critical
// pairs, so it also serves as a check on their analysis.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "checkers/provers/random_nets/trials.hpp"
#include "checkers/search/options.hpp"
#include "lib/base/deadline.hpp"

namespace joinable {

/// A shrunk net that counts, and two derivations whose ends have disjoint finite sets of reducts.
struct RandomPeak {
  Context start;
  Derivation left;
  Derivation right;
  /// How many reducts each end has, itself included.
  std::size_t left_reducts = 0;
  std::size_t right_reducts = 0;
};

/// Each level of effort tries other nets. Throws LimitError if the deadline passes first.
std::optional<RandomPeak> find_random_peak(const System& system, std::uint64_t seed, Effort effort,
                                           const Deadline& deadline);

namespace tester {

struct PeakSearch {
  std::optional<RandomPeak> peak;
  /// The nets tried up to the first failure, those with a choice of steps, and those among the
  /// latter in which reduction went on for too long to compare two orders.
  std::uint64_t nets = 0;
  std::uint64_t with_choice = 0;
  std::uint64_t unended = 0;
  /// For each rule.
  std::vector<bool> fired;
};

/// Stops early, and without throwing, when the deadline passes.
PeakSearch search_peaks(const System& system, const Trials& trials, const Deadline& deadline);

}  // namespace tester
}  // namespace joinable
