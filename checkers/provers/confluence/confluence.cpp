#include "checkers/provers/confluence/confluence.hpp"

#include <algorithm>

#include "checkers/kernel/confluence.hpp"
#include "checkers/provers/confluence/criteria.hpp"
#include "checkers/provers/confluence/refute.hpp"
#include "checkers/provers/random_nets/random_peaks.hpp"

namespace joinable {
namespace {

template <class Search>
Method<ConfluenceAnswer> method_of(const Problem& problem, std::string name, Search search,
                                   Effort first_effort = 0, Effort last_effort = highest_effort) {
  const auto attempt = [&problem, search](Effort effort, const Deadline& deadline) {
    auto found = search(problem, effort, deadline);
    return found ? std::optional<ConfluenceAnswer>(std::move(*found)) : std::nullopt;
  };
  return {std::move(name), attempt, first_effort, last_effort};
}

std::optional<ConfluenceAnswer> refute_at_random(const System& system, std::uint64_t seed,
                                                 Effort effort, const Deadline& deadline) {
  // A level lower, since overlaps lead to counterexamples far more often than chance does.
  std::optional<RandomPeak> peak = find_random_peak(system, seed, effort - 1, deadline);
  if (!peak) {
    return std::nullopt;
  }
  const auto reducts =
      static_cast<std::uint32_t>(std::max(peak->left_reducts, peak->right_reducts));
  return evidence::Divergence{
      peak->start, std::move(peak->left), std::move(peak->right), {reducts}};
}

Method<ConfluenceAnswer> random_method(const System& system, std::uint64_t seed) {
  return {"random nets", std::bind_front(refute_at_random, std::cref(system), seed), 2};
}

}  // namespace

std::vector<Method<ConfluenceAnswer>> proof_methods(const Problem& problem) {
  if (!std::ranges::all_of(problem.system().rules, kernel::has_plain_overlaps)) {
    return {};
  }
  return {method_of(problem, "joins in one step", prove_in_one_step),
          method_of(problem, "strong closure", prove_strongly_closed, 0, 3),
          method_of(problem, "termination and joins", prove_by_newman),
          method_of(problem, "reversible rules", prove_modulo_reversible),
          method_of(problem, "a terminating subset", prove_by_terminating_subset),
          method_of(problem, "completion", prove_by_completion),
          method_of(problem, "dropping rules", prove_with_fewer_rules),
          method_of(problem, "rule labels", prove_by_labels, 1),
          method_of(problem, "adding rules", prove_with_shortcuts, 2)};
}

Outcome<ConfluenceAnswer> decide_confluence(const Problem& problem, const CheckOptions& options,
                                            const Deadline& deadline) {
  std::vector<Method<ConfluenceAnswer>> methods = proof_methods(problem);
  // Right after the cheapest proof, since a broken system is what users wait for.
  methods.insert(methods.begin() + (methods.empty() ? 0 : 1),
                 {method_of(problem, "distinct normal forms", refute_by_dead_ends),
                  method_of(problem, "invariants", refute_by_invariants)});
  methods.push_back(random_method(problem.system(), options.seed));
  return run_portfolio(methods, options, deadline);
}

std::optional<evidence::Divergence> refute_without_pairs(const System& system,
                                                         const CheckOptions& options,
                                                         const Deadline& deadline) {
  auto outcome =
      run_portfolio<ConfluenceAnswer>({random_method(system, options.seed)}, options, deadline);
  return outcome.answer ? std::optional(std::get<evidence::Divergence>(std::move(*outcome.answer)))
                        : std::nullopt;
}

}  // namespace joinable
