#include "checkers/claims/decide.hpp"

#include <algorithm>
#include <new>

#include "checkers/kernel/claims.hpp"
#include "checkers/search/portfolio.hpp"

namespace joinable {
namespace {

Decision dispatch(const Question& question) {
  const bool on_family = question.claim.from.has_value();
  switch (question.claim.kind) {
    case ClaimKind::confluent:
      return on_family ? decide_on_family(question) : decide_confluent(question);
    case ClaimKind::terminating:
      return on_family ? decide_on_family(question) : decide_terminating(question);
    case ClaimKind::stuck:
    case ClaimKind::reachable:
      return decide_on_family(question);
    case ClaimKind::reduces:
    case ClaimKind::joinable:
    case ClaimKind::yields:
      return decide_on_reducts(question);
    case ClaimKind::sound:
      return decide_sound(question);
    default:
      return decide_on_maps(question);
  }
}

}  // namespace

Decision settle(const Question& question, Outcome<evidence::Evidence> outcome) {
  if (!outcome.answer) {
    return {.bound = std::move(outcome.bound)};
  }
  if (question.options.progress) {
    question.options.progress("replaying the evidence");
  }
  auto evidence = std::make_shared<const evidence::Evidence>(std::move(*outcome.answer));
  const bool holds =
      kernel::check_claim(question.document, question.claim, *evidence, question.deadline);
  return {holds != question.claim.negated ? Verdict::proved : Verdict::refuted, evidence};
}

void add_caveats(const Document& document, const Claim& claim, Scrutiny scrutiny,
                 const Deadline& deadline, Decision& decision) {
  if (decision.evidence &&
      is_universal(claim, (decision.verdict == Verdict::proved) != claim.negated)) {
    decision.caveats = find_caveats(document, claim, scrutiny, deadline);
  }
}

Decision decide(const Document& document, const Claim& claim, const CheckOptions& options) {
  return decide(document, claim, options, Deadline::after(options.timeout_seconds));
}

Decision decide(const Document& document, const Claim& claim, const CheckOptions& options,
                const Deadline& deadline) {
  const bool lists_pairs = options.show_pairs && claim.kind == ClaimKind::confluent && !claim.from;
  const double reserve = lists_pairs ? std::min(options.timeout_seconds / 10, 5.0)
                                     : std::min(options.timeout_seconds / 20, 1.0);
  const Deadline search_deadline = deadline.sooner(reserve);
  const std::stop_callback cancel(options.stop, [&deadline] { deadline.cancel(); });
  Decision decision;
  try {
    decision = dispatch({document, claim, options, search_deadline, deadline});
  } catch (const LimitError& limit) {
    decision.bound = bound_of(limit, search_deadline);
  } catch (const std::bad_alloc&) {
    decision.bound = {Bound::Kind::memory};
  } catch (const kernel::Rejected& rejection) {
    throw InternalFault("the evidence for `" + claim.text +
                        "` fails its own replay: " + rejection.what());
  }
  if (decision.verdict == Verdict::unknown && options.stop.stop_requested()) {
    decision.bound = {Bound::Kind::cancelled};
  }
  add_caveats(document, claim, Scrutiny::running, deadline, decision);
  return decision;
}

}  // namespace joinable
