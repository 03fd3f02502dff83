// Huet's strong closure: every critical pair joins with at most one step on one side and any number
// on the other, both ways round. No rule copies anything, so this gives strong confluence.
#include <algorithm>

#include "checkers/provers/confluence/criteria.hpp"

namespace joinable {

MaybeProof prove_strongly_closed(const Problem& problem, Effort effort, const Deadline& deadline) {
  if (has_sums(problem.system())) {
    return std::nullopt;
  }
  PairCloser closer(problem, effort, deadline);
  const Searcher searcher{problem.rewriter(), work_for(effort) / 4, deadline};
  const Reach one_step{.max_steps = 1};
  evidence::ConfluenceProof proof{{}, evidence::StronglyClosed{}};
  for (const CriticalPair& pair : problem.pairs()) {
    std::vector<evidence::Join>& joins =
        proof.pairs.emplace_back(evidence::ClosedPair{pair.overlap}).joins;
    for (const bool short_left : {true, false}) {
      Closing closing =
          closer.close(pair, [&](const Fork&, const GraphSum& left, const GraphSum& right) {
            return find_join(searcher, left, right, short_left ? one_step : Reach{},
                             short_left ? Reach{} : one_step);
          });
      if (!closing.complete) {
        return std::nullopt;
      }
      std::ranges::move(closing.joins, std::back_inserter(joins));
      if (std::ranges::all_of(joins,
                              [](const evidence::Join& join) { return join.right.size() <= 2; })) {
        break;
      }
    }
  }
  return proof;
}

}  // namespace joinable
