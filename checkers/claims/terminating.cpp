// The claim `terminating`: orders that remove every rule, against a net that loops.
#include <numeric>

#include "checkers/claims/searches.hpp"
#include "checkers/termination/termination.hpp"

namespace joinable {

Outcome<evidence::Evidence> search_termination(const System& system, const CheckOptions& options,
                                               const Deadline& deadline) {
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
  return run_portfolio<evidence::Evidence>({{"loops", refute}, {"orders", prove}}, options,
                                           deadline);
}

}  // namespace joinable
