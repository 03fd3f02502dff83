// From a decision to the answer that callers see.
#include "checkers/api/record.hpp"
#include "checkers/evidence/evidence.hpp"
#include "checkers/reports/text.hpp"
#include "checkers/reports/wording/describe.hpp"

namespace joinable {
namespace {

Reason reason_for(Bound::Kind bound) {
  switch (bound) {
    case Bound::Kind::effort:
      return Reason::search_exhausted;
    case Bound::Kind::time:
      return Reason::time_limit;
    case Bound::Kind::cancelled:
      return Reason::cancelled;
    case Bound::Kind::memory:
      return Reason::memory_limit;
    case Bound::Kind::capacity:
      return Reason::size_limit;
    case Bound::Kind::hypothesis:
      return Reason::unmet_hypothesis;
    case Bound::Kind::not_recorded:
      break;
  }
  return Reason::not_recorded;
}

Reason reason_for(const Claim& claim, const Decision& decision) {
  if (!decision.evidence) {
    return reason_for(decision.bound.kind);
  }
  const bool holds = (decision.verdict == Verdict::proved) != claim.negated;
  if (claim.kind == ClaimKind::sound) {
    return holds ? Reason::simulation : Reason::changed_value;
  }
  if (claim.from) {
    return std::holds_alternative<evidence::OnInvariant>(decision.evidence->value)
               ? Reason::invariant
               : Reason::members;
  }
  switch (claim.kind) {
    case ClaimKind::confluent:
      return holds ? Reason::critical_pairs : Reason::divergence;
    case ClaimKind::terminating:
      return holds ? Reason::well_founded_order : Reason::infinite_derivation;
    case ClaimKind::reduces:
    case ClaimKind::joinable:
    case ClaimKind::yields:
      return holds ? Reason::derivation : Reason::separation;
    default:
      return Reason::map;
  }
}

std::vector<WitnessStep> witness_steps(const std::vector<ShownStep>& shown) {
  std::vector<WitnessStep> steps;
  steps.reserve(shown.size());
  for (const ShownStep& step : shown) {
    steps.push_back({step.step, step.result});
  }
  return steps;
}

std::optional<Witness> witness_of(const Result& result) {
  if (const auto& diagram = result.witness ? result.witness : result.derivation) {
    return Witness{diagram->start, witness_steps(diagram->left), witness_steps(diagram->right)};
  }
  return result.program ? std::optional(Witness{*result.program}) : std::nullopt;
}

}  // namespace

Answer make_answer(const Document& document, const Claim& claim, Decision decision,
                   const Deadline& deadline) {
  Result result = describe(document, claim, decision, deadline);
  Answer answer{decision.verdict,   reason_for(claim, decision),
                witness_of(result), result.transformed,
                result.port,        result.repair};
  // Worded now, since it takes the document to spell nets in its language.
  std::string explanation = reports::result_text(document, result, {});
  answer.record = std::make_shared<const Answer::Record>(
      Answer::Record{std::move(decision), std::move(result), std::move(explanation)});
  return answer;
}

const Answer::Record& record_of(const Answer& answer) {
  if (!answer.record) {
    throw Error("this answer comes from no check");
  }
  return *answer.record;
}

std::string explain(const Answer& answer) { return record_of(answer).explanation; }

}  // namespace joinable
