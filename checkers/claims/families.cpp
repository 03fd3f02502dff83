// The claims about the members of a family: examples against invariants.
#include "checkers/claims/families.hpp"

#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <utility>

#include "checkers/claims/decision.hpp"
#include "checkers/kernel/interpreter/departures.hpp"
#include "checkers/provers/invariants/invariants.hpp"
#include "checkers/provers/members/members.hpp"

namespace joinable {

Decision decide_on_family(const Question& question) {
  std::vector<Method<evidence::Evidence>> methods =
      invariant_methods(question.document, question.claim);
  methods.push_back(members::member_method(question.document, question.claim, question.options.seed,
                                           question.search_deadline));
  // By effort and method, so that threads do not change which is the first.
  std::map<std::pair<Effort, std::size_t>, Diagnostic> departures;
  std::mutex mutex;
  for (std::size_t i = 0; i < methods.size(); ++i) {
    methods[i].attempt = [&, i, attempt = methods[i].attempt](Effort effort, const Deadline& own) {
      std::optional<evidence::Evidence> found = attempt(effort, own);
      if (auto departure =
              found ? kernel::find_departure(question.document, question.claim, *found, own)
                    : std::nullopt) {
        const std::scoped_lock lock(mutex);
        departures.emplace(std::pair(effort, i), std::move(*departure));
        found.reset();
      }
      return found;
    };
  }
  Decision decision =
      settle(question, run_portfolio(methods, question.options, question.search_deadline));
  if (!decision.evidence && !departures.empty()) {
    decision.family = std::make_shared<FamilyNotes>(departures.begin()->second);
  }
  return decision;
}

}  // namespace joinable
