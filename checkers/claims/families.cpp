// The claims about the members of a family: examples against invariants.
#include "checkers/claims/decision.hpp"
#include "checkers/provers/invariants/invariants.hpp"
#include "checkers/provers/members/members.hpp"

namespace joinable {

Decision decide_on_family(const Question& question) {
  std::vector<Method<evidence::Evidence>> methods =
      invariant_methods(question.document, question.claim);
  methods.push_back(members::member_method(question.document, question.claim, question.options.seed,
                                           question.search_deadline));
  return settle(question, run_portfolio(methods, question.options, question.search_deadline));
}

}  // namespace joinable
