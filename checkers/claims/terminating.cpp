// The claim `terminating`: orders that remove every rule, against a net that loops.
#include <numeric>

#include "checkers/claims/decision.hpp"
#include "checkers/evidence/evidence.hpp"
#include "checkers/provers/termination/termination.hpp"
#include "checkers/search/portfolio.hpp"

namespace joinable {

Decision decide_terminating(const Question& question) {
  const System& system = question.document.system;
  using Found = std::optional<evidence::Evidence>;
  std::vector<std::uint32_t> rules(system.rules.size());
  std::iota(rules.begin(), rules.end(), 0);
  const auto prove = [&](Effort effort, const Deadline& own) {
    RuleRemoval removal = remove_rules(system, rules, rules, effort, own);
    return removal.removed.size() == rules.size()
               ? Found(evidence::Evidence{evidence::TerminationProof{std::move(removal.rounds)}})
               : std::nullopt;
  };
  const auto refute = [&](Effort effort, const Deadline& own) {
    std::optional<evidence::Loop> loop = find_loop(system, rules, effort, own);
    return loop ? Found(evidence::Evidence{evidence::EndlessDerivation{std::move(*loop)}})
                : std::nullopt;
  };
  return settle(question,
                run_portfolio<evidence::Evidence>({{"loops", refute}, {"orders", prove}},
                                                  question.options, question.search_deadline));
}

}  // namespace joinable
