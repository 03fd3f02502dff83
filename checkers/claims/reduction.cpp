// The claims about the reducts of given nets.
#include "checkers/claims/reduction.hpp"

#include "checkers/claims/decision.hpp"
#include "checkers/kernel/reduction.hpp"
#include "checkers/kernel/reducts.hpp"
#include "checkers/provers/invariants/invariants.hpp"
#include "checkers/provers/reduction/meeting.hpp"
#include "checkers/search/reduct_space.hpp"
#include "lib/graph/parts.hpp"
#include "lib/reducer/strategies.hpp"

namespace joinable {
namespace {

/// Whether a reader will ask what the net does give, and the evidence does not say.
bool calls_for_notes(const Claim& claim, const Decision& decision) {
  if (claim.kind == ClaimKind::joinable || !decision.evidence) {
    return claim.kind != ClaimKind::joinable;
  }
  const auto& evidence = decision.evidence->value;
  return decision.verdict == Verdict::refuted && !claim.negated &&
         !std::holds_alternative<evidence::DifferentNormalForms>(evidence) &&
         !std::holds_alternative<evidence::DifferentFreePorts>(evidence);
}

/// The normal form if that is in reach, else the visible part of one, else the net after a few
/// steps.
ReductionNotes follow_net(const System& system, const Sum& net, bool is_yields,
                          const Deadline& deadline) {
  constexpr std::uint64_t few_steps = 100;
  const GraphSum start = to_graphs(net);
  // Each way of reducing gets some hundredths of a second.
  const std::uint64_t many_steps =
      has_bare_wires(system) ? 2 * few_steps : 20'000 + 4 * work_of(start);
  const auto [normal_form, steps] = reducer::PreparedReducer(system, deadline)
          .run(start, many_steps + (reducer::is_compilable(system) ? 2'000'000 : 0));
  if (normal_form) {
    return {is_yields ? visible_part(*normal_form) : *normal_form, steps, true, is_yields};
  }
  if (kernel::acts_locally(system, net)) {
    const reducer::Derived result =
        reducer::derive(system, start, many_steps, deadline, reducer::Garbage::neglect);
    if (result.finished) {
      return {visible_part(result.end), result.steps.size(), true, true};
    }
  }
  const reducer::Derived early = reducer::derive(system, start, few_steps, deadline);
  return {is_yields ? visible_part(early.end) : early.end, early.steps.size(), early.finished, is_yields};
}

Outcome<evidence::Evidence> search_reducts(const Question& question) {
  // An invariant starts from a colour for each cell, and would hold up the long derivations.
  constexpr std::size_t most_cells = 2000;
  const std::optional<Document> weaker = kernel::as_reachability(question.document, question.claim);
  std::vector<Method<evidence::Evidence>> invariants;
  if (weaker && weaker->families[0].alternatives[0].net.net().cells().size() <= most_cells) {
    invariants = invariant_methods(*weaker, weaker->claims[0]);
  }
  return search_meeting(question.document, question.claim, question.options,
                        question.search_deadline, invariants);
}

}  // namespace

Decision decide_on_reducts(const Question& question) {
  const Document& document = question.document;
  const Claim& claim = question.claim;
  Decision decision = settle(question, search_reducts(question));
  if (calls_for_notes(claim, decision)) {
    try {
      decision.reduction = std::make_shared<const ReductionNotes>(
          follow_net(document.system, document.nets.at(claim.operands.at(0)).value.summands,
                     claim.kind == ClaimKind::yields, question.deadline));
    } catch (const LimitError&) {
      return decision;  // The verdict stands without them.
    }
  }
  return decision;
}

}  // namespace joinable
