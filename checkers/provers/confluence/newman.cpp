// Newman's lemma: the rules terminate, and every critical pair joins.
#include "checkers/provers/confluence/criteria.hpp"
#include "checkers/provers/termination/termination.hpp"

namespace joinable {

MaybeProof prove_by_newman(const Problem& problem, Effort effort, const Deadline& deadline) {
  PairCloser closer(problem, effort, deadline);
  auto pairs = closer.close_all(closer.any_join());
  const std::vector<Index> rules = problem.all_rules();
  // Looking for a small loop costs far less than failing to find an order.
  if (!pairs || (effort > 0 && find_loop(problem.system(), rules, 0, deadline))) {
    return std::nullopt;
  }
  RuleRemoval removal = remove_rules(problem.system(), rules, rules, effort, deadline);
  if (removal.removed.size() < rules.size()) {
    return std::nullopt;
  }
  return evidence::ConfluenceProof{
      {}, evidence::DecreasingDiagrams{{}, std::move(removal.rounds)}, std::move(*pairs)};
}

}  // namespace joinable
