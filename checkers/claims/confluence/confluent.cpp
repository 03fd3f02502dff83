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

/// For a search that the verdict can do without. It may meet a limit, or need a Z3 that is missing.
void attempt_or_skip(const std::function<void()>& search) {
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
  const auto* found = decision.evidence ? &decision.evidence->value : nullptr;
  ConfluenceNotes notes;
  if (question.options.stop.stop_requested()) {
    return notes;
  }
  if (found == nullptr) {
    // It gets some time in any case, since giving back the memory of a search can outlast the
    // reserve.
    notes = survey_open_pairs(problem, question.deadline.rest(0.1, 1));
  }
  if (question.options.show_pairs) {
    // The search may have used up its time, and this list is what was asked for. Half of the
    // rest is for wording it.
    notes.pairs_passed_over = 0;
    notes.pairs = survey_pairs(
        problem, std::get_if<evidence::ConfluenceProof>(found), question.options.most_pairs,
        found != nullptr ? question.deadline
                         : question.deadline.rest(
                               grace_seconds, std::min(question.deadline.seconds_left() / 2, 5.0)));
  }
  notes.overflow = problem.overflow().has_value();
  const auto* divergence = std::get_if<evidence::Divergence>(found);
  if (divergence != nullptr && !question.claim.negated && !problem.overflow()) {
    attempt_or_skip([&] {
      advise_assumptions(question.document, problem, *divergence, question.deadline, notes);
    });
    attempt_or_skip(
        [&] { notes.repair = find_repair(question.document, problem, question.deadline); });
  }
  return notes;
}

}  // namespace

Decision decide_confluent(const Question& question) {
  // Some thousands of pairs. A counterexample among these need not wait for millions more.
  constexpr Work first_capacity = 200'000;
  const System& system = question.document.system;
  const CheckOptions& options = question.options;
  const Deadline& deadline = question.search_deadline;
  Problem problem = Problem::with_first_pairs(system, deadline, first_capacity);
  Outcome<ConfluenceAnswer> outcome;
  if (problem.overflow()) {
    attempt_or_skip([&] { outcome.answer = refute_briefly(problem, deadline); });
    if (!outcome.answer || (options.show_pairs && problem.pairs().size() < options.most_pairs)) {
      attempt_or_skip(
          [&] { problem = Problem::with_first_pairs(system, deadline, ReductSpace::capacity); });
    }
  }
  if (!outcome.answer) {
    outcome =
        decide_confluence(problem, options, deadline, {random_refutation(system, options.seed)});
  }
  if (!outcome.answer && problem.overflow() && outcome.bound.kind != Bound::Kind::time) {
    outcome.bound = *problem.overflow();
  }
  Decision decision = settle_confluence(question, std::move(outcome));
  decision.confluence = std::make_shared<ConfluenceNotes>(notes_on(question, problem, decision));
  return decision;
}

}  // namespace joinable
