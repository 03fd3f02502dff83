#include "checkers/provers/confluence/confluence.hpp"

#include <algorithm>

#include "checkers/kernel/confluence/confluence.hpp"
#include "checkers/provers/confluence/criteria.hpp"
#include "checkers/provers/confluence/refute.hpp"

namespace joinable {
namespace {

bool lists_all_pairs(const Problem& problem) {
  return !problem.overflow() &&
         std::ranges::all_of(problem.system().rules, kernel::has_plain_overlaps);
}

template <class Search>
Method<ConfluenceAnswer> method_of(const Problem& problem, std::string name, Search search,
                                   Effort first_effort = 0, Effort last_effort = highest_effort) {
  const auto attempt = [&problem, search](Effort effort, const Deadline& deadline) {
    auto found = search(problem, effort, deadline);
    return found ? std::optional<ConfluenceAnswer>(std::move(*found)) : std::nullopt;
  };
  return {std::move(name), attempt, first_effort, last_effort};
}

}  // namespace

std::vector<Method<ConfluenceAnswer>> proof_methods(const Problem& problem) {
  if (!lists_all_pairs(problem)) {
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

std::vector<Method<ConfluenceAnswer>> refutation_methods(const Problem& problem) {
  return {method_of(problem, "distinct normal forms", refute_by_dead_ends),
          method_of(problem, "invariants", refute_by_invariants)};
}

Outcome<ConfluenceAnswer> decide_confluence(const Problem& problem, const CheckOptions& options,
                                            const Deadline& deadline,
                                            std::vector<Method<ConfluenceAnswer>> further) {
  std::vector<Method<ConfluenceAnswer>> methods = proof_methods(problem);
  const std::vector<Method<ConfluenceAnswer>> refutations = refutation_methods(problem);
  // Right after the cheapest proof, since a broken system is what users wait for.
  methods.insert(methods.begin() + (methods.empty() ? 0 : 1), refutations.begin(),
                 refutations.end());
  std::ranges::move(further, std::back_inserter(methods));
  return run_portfolio(methods, options, deadline);
}

MaybeDivergence refute_briefly(const Problem& problem, const Deadline& deadline) {
  // Pairs that join in one step are soon dismissed, and lead to no counterexample.
  return prove_in_one_step(problem, 0, deadline) ? std::nullopt
                                                 : refute_by_dead_ends(problem, 0, deadline);
}

MaybeProof prove_briefly(const Problem& problem, Effort effort, const Deadline& deadline) {
  if (!lists_all_pairs(problem)) {
    return std::nullopt;
  }
  if (MaybeProof proof = prove_in_one_step(problem, 0, deadline)) {
    return proof;
  }
  // Every criterion needs some join for each pair, and would start a Z3 of its own to miss one.
  if (PairCloser closer(problem, 0, deadline); !closer.close_all(closer.any_join())) {
    return std::nullopt;
  }
  for (const auto prover : {prove_by_newman, prove_strongly_closed, prove_by_terminating_subset,
                            prove_modulo_reversible}) {
    if (MaybeProof proof = prover(problem, 0, deadline)) {
      return proof;
    }
  }
  if (effort == 0) {
    return std::nullopt;
  }
  MaybeProof proof = prove_by_labels(problem, 1, deadline);
  return proof ? proof : prove_by_newman(problem, 1, deadline);
}

Outcome<evidence::ConfluenceProof> prove_confluence(const Problem& problem,
                                                    const CheckOptions& options,
                                                    const Deadline& deadline, Effort last_effort) {
  std::vector<Method<ConfluenceAnswer>> methods = proof_methods(problem);
  if (methods.empty()) {
    return {std::nullopt, {Bound::Kind::hypothesis}};
  }
  for (Method<ConfluenceAnswer>& method : methods) {
    method.last_effort = std::min(method.last_effort, last_effort);
  }
  Outcome<ConfluenceAnswer> outcome = run_portfolio(methods, options, deadline);
  if (!outcome.answer) {
    return {std::nullopt, std::move(outcome.bound)};
  }
  return {std::get<evidence::ConfluenceProof>(std::move(*outcome.answer))};
}

}  // namespace joinable
