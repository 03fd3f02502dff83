// The claims about the reducts of given nets.
#include "checkers/claims/reduction.hpp"

#include "checkers/claims/decision.hpp"
#include "checkers/kernel/reduction/reduction.hpp"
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

/// A normal form, or else a visible part that no step can change, if one is in reach.
std::optional<ReductionNotes> follow_to_end(const System& system, const Sum& net,
                                            const Deadline& deadline) {
  const GraphSum start = to_graphs(net);
  // Each way of reducing gets some hundredths of a second.
  const std::uint64_t steps = has_bare_wires(system) ? 200 : 20'000 + 4 * work_of(start);
  reducer::PreparedReducer::Run run =
      reducer::PreparedReducer(system, deadline)
          .run(start, steps + (reducer::is_compilable(system) ? 2'000'000 : 0));
  if (run.normal_form) {
    return ReductionNotes{std::move(*run.normal_form), run.steps, true};
  }
  if (!kernel::acts_locally(system, net)) {
    return std::nullopt;
  }
  for (const std::uint64_t most : {steps, steps + 1'000'000}) {
    const reducer::Derived result =
        reducer::derive(system, start, most, deadline, reducer::Garbage::neglect);
    GraphSum visible = visible_part(result.end);
    if (result.finished) {
      return ReductionNotes{std::move(visible), result.steps.size(), true, true};
    }
    if (work_of(visible) > work_of(start) + steps / 4) {
      break;  // It keeps growing, and could not be shown anyway.
    }
  }
  return std::nullopt;
}

std::shared_ptr<const ReductionNotes> follow_net(const Question& question) {
  constexpr std::uint64_t few_steps = 100;
  const System& system = question.document.system;
  const Sum& net = question.document.nets.at(question.claim.operands.at(0)).value.summands;
  std::optional<ReductionNotes> notes;
  try {
    reducer::Derived early = reducer::derive(system, to_graphs(net), few_steps, question.deadline);
    notes = {std::move(early.end), early.steps.size(), early.finished};
    if (auto end = early.finished ? std::nullopt : follow_to_end(system, net, question.deadline)) {
      notes = std::move(end);
    }
  } catch (const LimitError&) {
    if (!notes) {
      return nullptr;  // The verdict stands without them.
    }
  }
  if (question.claim.kind == ClaimKind::yields) {
    notes->reached = visible_part(notes->reached);
    notes->is_visible_part = true;
  }
  return std::make_shared<const ReductionNotes>(std::move(*notes));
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
  Decision decision = settle(question, search_reducts(question));
  if (calls_for_notes(question.claim, decision)) {
    decision.reduction = follow_net(question);
  }
  return decision;
}

}  // namespace joinable
