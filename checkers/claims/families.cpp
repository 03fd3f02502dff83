// The claims about the members of a family: examples against invariants.
#include "checkers/claims/decision.hpp"
#include "checkers/provers/invariants/invariants.hpp"

namespace joinable {

Decision decide_on_family(const Question& question) {
  return settle(question, run_portfolio(invariant_methods(question.document, question.claim),
                                        question.options, question.search_deadline));
}

}  // namespace joinable
