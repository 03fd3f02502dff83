// The claims about the reducts of given nets.
#include "checkers/claims/decision.hpp"
#include "checkers/provers/reduction/meeting.hpp"

namespace joinable {

Decision decide_on_reducts(const Question& question) {
  return settle(question, search_meeting(question.document, question.claim, question.options,
                                         question.search_deadline));
}

}  // namespace joinable
