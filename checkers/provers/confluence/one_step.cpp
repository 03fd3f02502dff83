// Every critical pair joins in at most one step on each side. Steps that share nothing commute in
// one step too, so every fork closes in a diamond. With sums, a step is one in each summand.
#include <unordered_map>

#include "checkers/provers/confluence/criteria.hpp"

namespace joinable {
namespace {

using KeyedReducts = std::vector<std::pair<GraphSum, Derivation>>;

/// The sum itself comes first.
KeyedReducts parallel_reducts(const Searcher& searcher, const GraphSum& sum) {
  KeyedReducts reducts{{sum, {}}};
  Work work = 0;
  // From the last summand down, so that a step does not move those that are still to come.
  for (auto summand = static_cast<Index>(sum.size()); summand-- > 0;) {
    const std::size_t before = reducts.size();
    searcher.rewriter.for_each_step(sum[summand], [&](Step step) {
      searcher.deadline.enforce();
      step.summand = summand;
      for (std::size_t i = 0; i < before; ++i) {
        GraphSum next = searcher.rewriter.apply(reducts[i].first, step);
        work += work_of(next);
        reducts.emplace_back(std::move(next), chained(reducts[i].second, {step}));
      }
      return work < std::min(searcher.budget, ReductSpace::capacity / 8);
    });
  }
  return reducts;
}

}  // namespace

JoinFinder one_step_join(const Searcher& searcher) {
  return [&searcher](const Fork&, const GraphSum& left,
                     const GraphSum& right) -> std::optional<evidence::Join> {
    if (canonical_key(left) == canonical_key(right)) {
      return evidence::Join{};
    }
    std::unordered_map<std::string, Derivation> from_left;
    for (auto& [sum, steps] : parallel_reducts(searcher, left)) {
      from_left.emplace(canonical_key(sum), std::move(steps));
    }
    for (auto& [sum, steps] : parallel_reducts(searcher, right)) {
      if (const auto found = from_left.find(canonical_key(sum)); found != from_left.end()) {
        return evidence::Join{std::move(found->second), std::move(steps)};
      }
    }
    return std::nullopt;
  };
}

MaybeProof prove_in_one_step(const Problem& problem, Effort effort, const Deadline& deadline) {
  PairCloser closer(problem, effort, deadline);
  auto pairs = closer.close_all(one_step_join(closer.searcher()));
  if (!pairs) {
    return std::nullopt;
  }
  return evidence::ConfluenceProof{{}, evidence::DecreasingDiagrams{}, std::move(*pairs)};
}

}  // namespace joinable
