// The claim `sound`.
#include "checkers/provers/transforms/transforms.hpp"

#include "checkers/claims/decision.hpp"
#include "checkers/evidence/evidence.hpp"

namespace joinable {

Decision decide_sound(const Question& question) {
  const auto notes = std::make_shared<TransformNotes>();
  Outcome<evidence::OnTransform> outcome = decide_soundness(
      question.document, question.claim, question.options, question.search_deadline, *notes);
  Decision decision = outcome.answer
                          ? settle(question, {evidence::Evidence{std::move(*outcome.answer)}})
                          : Decision{.bound = std::move(outcome.bound)};
  decision.transform = notes;
  return decision;
}

}  // namespace joinable
