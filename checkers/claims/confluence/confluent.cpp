// The claim `confluent`, on all nets that count.
#include <algorithm>

#include "checkers/claims/confluence/notes.hpp"
#include "checkers/claims/confluence/random_search.hpp"
#include "checkers/claims/confluence/survey.hpp"
#include "checkers/claims/decision.hpp"
#include "checkers/evidence/evidence.hpp"
#include "checkers/provers/confluence/confluence.hpp"

namespace joinable {
namespace {

Decision decide_by_pairs(const Question& question, const Problem& problem) {
  const CheckOptions& options = question.options;
  Outcome<ConfluenceAnswer> outcome =
      decide_confluence(problem, options, question.search_deadline,
                        {random_refutation(problem.system(), options.seed)});
  const auto widen = [](auto& answer) { return evidence::Evidence{std::move(answer)}; };
  Decision decision = outcome.answer ? settle(question, {std::visit(widen, *outcome.answer)})
                                     : Decision{.bound = outcome.bound};
  Result result;
  const auto* found = decision.evidence ? &decision.evidence->value : nullptr;
  try {
    if (const auto* divergence = std::get_if<evidence::Divergence>(found)) {
      note_rings(problem, divergence->start, question.deadline, result);
    } else if (found == nullptr) {
      // A deadline of its own, since giving back the memory of a search can outlast the reserve.
      explain_unknown(problem, Deadline::after(std::clamp(options.timeout_seconds / 20, 0.1, 1.0)),
                      result);
    }
  } catch (const LimitError& limit) {
    result.details.push_back(
        {"note", std::string("the look at the other pairs stopped at ") + limit.what()});
  }
  if (options.show_pairs) {
    std::erase_if(result.details,
                  [](const Detail& detail) { return detail.label == open_pairs_label; });
    // The search may have used up its time, and this list is what was asked for.
    result.pairs = survey_pairs(problem, std::get_if<evidence::ConfluenceProof>(found),
                                found != nullptr
                                    ? question.deadline
                                    : Deadline::after(std::min(options.timeout_seconds / 4, 5.0)));
  }
  decision.confluence = std::make_shared<ConfluenceNotes>(ConfluenceNotes{std::move(result)});
  return decision;
}

}  // namespace

Decision decide_confluent(const Question& question) {
  const System& system = question.document.system;
  std::optional<Problem> problem;
  try {
    problem.emplace(system, question.search_deadline);
  } catch (const LimitError& limit) {
    const Bound bound = bound_of(limit, question.search_deadline);
    auto divergence =
        run_portfolio<ConfluenceAnswer>({random_refutation(system, question.options.seed)},
                                        question.options, question.search_deadline)
            .answer;
    return divergence ? settle(question, {evidence::Evidence{std::get<evidence::Divergence>(
                                             std::move(*divergence))}})
                      : Decision{.bound = bound};
  }
  return decide_by_pairs(question, *problem);
}

}  // namespace joinable
