// The claim `confluent`, on all nets that count.
#include <algorithm>

#include "checkers/claims/confluence/advice.hpp"
#include "checkers/claims/confluence/random_search.hpp"
#include "checkers/claims/confluence/survey.hpp"
#include "checkers/claims/decision.hpp"
#include "checkers/evidence/evidence.hpp"

namespace joinable {
namespace {

Decision settle_confluence(const Question& question, Outcome<ConfluenceAnswer> outcome) {
  const auto widen = [](auto& answer) { return evidence::Evidence{std::move(answer)}; };
  return outcome.answer ? settle(question, {std::visit(widen, *outcome.answer)})
                        : Decision{.bound = std::move(outcome.bound)};
}

/// A suggestion that meets a limit, or needs a Z3 that is missing, must not cost the verdict.
void attempt_suggestion(const std::function<void()>& search) {
  try {
    search();
  } catch (const kernel::Rejected&) {
    throw;
  } catch (const Error&) {
    return;
  }
}

ConfluenceNotes notes_on(const Question& question, const Problem& problem,
                         const Decision& decision) {
  const double timeout = question.options.timeout_seconds;
  const auto* found = decision.evidence ? &decision.evidence->value : nullptr;
  ConfluenceNotes notes;
  if (question.options.stop.stop_requested()) {
    return notes;
  }
  if (found == nullptr) {
    // A deadline of its own, since giving back the memory of a search can outlast the reserve.
    notes = survey_open_pairs(problem, Deadline::after(std::clamp(timeout / 20, 0.1, 1.0)));
  }
  if (question.options.show_pairs) {
    // The search may have used up its time, and this list is what was asked for.
    notes.pairs_passed_over = 0;
    notes.pairs = survey_pairs(
        problem, std::get_if<evidence::ConfluenceProof>(found),
        found != nullptr ? question.deadline : Deadline::after(std::min(timeout / 4, 5.0)));
  }
  const auto* divergence = std::get_if<evidence::Divergence>(found);
  if (divergence != nullptr && !question.claim.negated) {
    attempt_suggestion([&] {
      advise_assumptions(question.document, problem, *divergence, question.deadline, notes);
    });
    attempt_suggestion(
        [&] { notes.repair = find_repair(question.document, problem, question.deadline); });
  }
  return notes;
}

}  // namespace

Decision decide_confluent(const Question& question) {
  const System& system = question.document.system;
  const Deadline& deadline = question.search_deadline;
  const Method<ConfluenceAnswer> at_random = random_refutation(system, question.options.seed);
  std::optional<Problem> problem;
  try {
    problem.emplace(system, deadline);
  } catch (const LimitError& limit) {
    // Where the pairs are too many to list, this is the one search that is left.
    const Bound bound = bound_of(limit, deadline);
    return settle_confluence(
        question,
        {run_portfolio<ConfluenceAnswer>({at_random}, question.options, deadline).answer, bound});
  }
  Decision decision = settle_confluence(
      question, decide_confluence(*problem, question.options, deadline, {at_random}));
  decision.confluence = std::make_shared<ConfluenceNotes>(notes_on(question, *problem, decision));
  return decision;
}

}  // namespace joinable
