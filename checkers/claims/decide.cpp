#include "checkers/claims/decide.hpp"

#include <algorithm>

#include "checkers/claims/present.hpp"
#include "checkers/claims/searches.hpp"
#include "checkers/confluence/confluence.hpp"
#include "checkers/confluence/survey.hpp"
#include "checkers/confluence/wording.hpp"
#include "checkers/kernel/claims.hpp"
#include "checkers/morphisms/map_claims.hpp"

namespace joinable {
namespace {

class Decider {
 public:
  Decider(const Document& document, const Claim& claim, const CheckOptions& options)
      : document_(document),
        claim_(claim),
        options_(options),
        deadline_(Deadline::after(options.timeout_seconds)),
        search_deadline_(deadline_.sooner(std::min(options.timeout_seconds / 20, 1.0))) {}

  Decision run() {
    try {
      switch (claim_.kind) {
        case ClaimKind::confluent:
          return decide_confluent();
        case ClaimKind::terminating:
          return settle(search_termination(document_.system, options_, search_deadline_));
        case ClaimKind::reduces:
        case ClaimKind::joinable:
          return settle(search_meeting(document_, claim_, options_, search_deadline_));
        default:
          return decide_on_maps();
      }
    } catch (const LimitError& limit) {
      return stopped(limit.what());
    } catch (const kernel::Rejected& rejection) {
      throw InternalFault("the evidence for `" + claim_.text +
                          "` fails its own replay: " + rejection.what());
    }
  }

 private:
  [[nodiscard]] Decision stopped(const std::string& bound) const {
    return {undecided(document_, claim_, "stopped at " + bound)};
  }

  [[nodiscard]] Decision settle(Outcome<evidence::Evidence> outcome) const {
    if (!outcome.answer) {
      return stopped(outcome.bound);
    }
    if (options_.progress) {
      options_.progress("replaying the evidence");
    }
    auto evidence = std::make_shared<const evidence::Evidence>(std::move(*outcome.answer));
    return {establish(document_, claim_, *evidence, deadline_), evidence};
  }

  [[nodiscard]] Decision decide_on_maps() const {
    MapDecision decision = decide_map_claim(document_, claim_, options_, search_deadline_);
    if (!decision.evidence) {
      return {std::move(decision.result)};
    }
    auto evidence = std::make_shared<const evidence::Evidence>(
        evidence::Evidence{evidence::OnMaps{std::move(*decision.evidence)}});
    const bool holds = kernel::check_claim(document_, claim_, *evidence, deadline_);
    kernel::require((holds != claim_.negated) == (decision.result.verdict == Verdict::proved),
                    "it shows the opposite");
    return {std::move(decision.result), evidence};
  }

  Decision decide_confluent() {
    std::optional<Problem> problem;
    try {
      problem.emplace(document_.system, search_deadline_);
    } catch (const LimitError& limit) {
      auto divergence = refute_without_pairs(document_.system, options_, search_deadline_);
      return divergence ? settle({evidence::Evidence{std::move(*divergence)}})
                        : stopped(limit.what());
    }
    return decide_by_pairs(*problem);
  }

  Decision decide_by_pairs(const Problem& problem) {
    Outcome<ConfluenceAnswer> outcome = decide_confluence(problem, options_, search_deadline_);
    const auto widen = [](auto& answer) { return evidence::Evidence{std::move(answer)}; };
    Decision decision =
        outcome.answer ? settle({std::visit(widen, *outcome.answer)}) : stopped(outcome.bound);
    Result& result = decision.result;
    const auto* found = decision.evidence ? &decision.evidence->value : nullptr;
    try {
      if (const auto* divergence = std::get_if<evidence::Divergence>(found)) {
        note_rings(problem, divergence->start, deadline_, result);
      } else if (found == nullptr) {
        note_cycle_maker(document_.system, result);
        // A deadline of its own, since giving back the memory of a search can outlast the reserve.
        explain_unknown(
            problem, Deadline::after(std::clamp(options_.timeout_seconds / 20, 0.1, 1.0)), result);
      }
    } catch (const LimitError& limit) {
      result.details.push_back(
          {"note", std::string("the look at the other pairs stopped at ") + limit.what()});
    }
    if (options_.show_pairs) {
      std::erase_if(result.details,
                    [](const Detail& detail) { return detail.label == open_pairs_label; });
      // The search may have used up its time, and this list is what was asked for.
      result.pairs = survey_pairs(
          problem, std::get_if<evidence::ConfluenceProof>(found),
          found != nullptr ? deadline_
                           : Deadline::after(std::min(options_.timeout_seconds / 4, 5.0)));
    }
    return decision;
  }

  const Document& document_;
  const Claim& claim_;
  const CheckOptions& options_;
  Deadline deadline_;
  /// Leaves some time to replay what the search found, or to say what it left open.
  Deadline search_deadline_;
};

}  // namespace

Decision decide(const Document& document, const Claim& claim, const CheckOptions& options) {
  return Decider(document, claim, options).run();
}

}  // namespace joinable
