// Shrinking can end in a net that is not the smallest, so the search goes on a little after its
// first failure and keeps the best. Most nets get little patience and a few get much, so that long
// reductions are followed without slowing down systems whose reductions never end.
#include "checkers/provers/random_nets/random_peaks.hpp"

#include <algorithm>
#include <tuple>

#include "checkers/provers/random_nets/forks.hpp"

namespace joinable {
namespace tester {
namespace {

constexpr std::uint64_t cases_after_failure = 200;
constexpr int max_shrunk_failures = 6;
constexpr int max_restarts = 4;
/// Enough to find the shortest derivations from nearly any shrunk net.
constexpr std::size_t polishing_patience = 64;

/// The periods are prime to that of the sizes, so patience meets nets of every size.
std::size_t patience_for(std::uint64_t number) {
  return number % 331 == 110 ? 256 : number % 23 == 2 ? 16 : 1;
}

RandomPeak peak_at(const Context& start, Fork fork) {
  return {start, std::move(fork.left), std::move(fork.right), fork.left_reducts,
          fork.right_reducts};
}

auto bulk_of(const RandomPeak& peak) {
  const Net& net = peak.start.net();
  return std::tuple(net.cells().size(), net.loops().size(), peak.left.size() + peak.right.size());
}

class PeakShrinker {
 public:
  PeakShrinker(ForkFinder& finder, std::size_t patience, const Deadline& deadline)
      : finder_(finder), patience_(patience), deadline_(deadline) {}

  /// Leaves a true peak behind even if the deadline cuts it short.
  void shrink(RandomPeak& peak) {
    const System& system = finder_.rewriter().system();
    int restarts = 0;
    do {
      shrink_host(system, Context(peak.start),
                  [&](const Context& smaller) { return replace(peak, smaller, patience_); });
      replace(peak, Context(peak.start), std::max(patience_, polishing_patience));
    } while (restarts++ < max_restarts && skip_common_steps(peak));
  }

 private:
  bool replace(RandomPeak& peak, const Context& start, std::size_t patience) {
    std::optional<Fork> fork = finder_.survey(start, patience, deadline_).fork;
    if (fork) {
      peak = peak_at(start, std::move(*fork));
    }
    return fork.has_value();
  }

  /// Starts from where the two derivations part, since the rules taken there are the ones at fault.
  bool skip_common_steps(RandomPeak& peak) {
    const Derivation common(peak.left.begin(), std::ranges::mismatch(peak.left, peak.right).in1);
    if (common.empty()) {
      return false;
    }
    const Rewriter& rewriter = finder_.rewriter();
    const Sum parting = to_sum(rewriter.apply({to_graph(peak.start)}, common));
    return std::ranges::any_of(parting, [&](const Context& summand) {
      return counts(rewriter.system(), summand.net()) && replace(peak, summand, patience_);
    });
  }

  ForkFinder& finder_;
  std::size_t patience_;
  const Deadline& deadline_;
};

}  // namespace

PeakSearch search_peaks(const System& system, const Trials& trials, const Deadline& deadline) {
  PeakSearch search;
  ForkFinder finder(system, deadline);
  const auto host_of = host_source(system, trials);
  std::optional<RandomPeak> latest;
  const auto keep_best = [&] {
    if (latest && (!search.peak || bulk_of(*latest) < bulk_of(*search.peak))) {
      search.peak = latest;
    }
  };
  try {
    std::uint64_t end = trials.cases;
    int failures = 0;
    for (std::uint64_t number = 0; number < end && failures < max_shrunk_failures; ++number) {
      const Context host = host_of(number);
      Survey survey = finder.survey(host, patience_for(number), deadline);
      if (!search.peak) {
        ++search.nets;
        search.with_choice += survey.had_choice ? 1 : 0;
        search.unended += survey.had_choice && !survey.ended ? 1 : 0;
      }
      if (survey.fork) {
        latest = peak_at(host, std::move(*survey.fork));
        PeakShrinker(finder, patience_for(number), deadline).shrink(*latest);
        keep_best();
        end = std::min(end, number + cases_after_failure);
        ++failures;
      }
    }
  } catch (const LimitError&) {
    if (!deadline.passed()) {
      throw;
    }
    keep_best();
  }
  search.fired = finder.fired();
  return search;
}

}  // namespace tester

std::optional<RandomPeak> find_random_peak(const System& system, std::uint64_t seed, Effort effort,
                                           const Deadline& deadline) {
  constexpr Effort highest_level = 20;
  const Effort level = std::min(effort, highest_level);
  tester::Trials trials{.seed = seed + (std::uint64_t{effort} << 48),
                        .cases = level == 0 ? 2U : 60U,
                        .size = 4 + 2 * level};
  for (Effort i = 1; i < level; ++i) {
    trials.cases *= 5;
  }
  tester::PeakSearch search = tester::search_peaks(system, trials, deadline);
  if (!search.peak) {
    deadline.enforce();
  }
  return std::move(search.peak);
}

}  // namespace joinable
