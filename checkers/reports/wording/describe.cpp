#include "checkers/reports/wording/describe.hpp"

#include "checkers/search/portfolio.hpp"

namespace joinable {
namespace {

/// How a kind of claim is worded.
struct Phrasing {
  /// The finding where the claim without its `not` is true.
  const char* adjective;
  void (*word)(const Subject&, Result&);
  /// Whether it speaks of all nets that count.
  bool has_scope = false;
};

Phrasing phrasing_of(const Claim& claim) {
  switch (claim.kind) {
    case ClaimKind::confluent:
      return {"confluent", claim.from ? word_family : word_confluence, !claim.from};
    case ClaimKind::terminating:
      return {"terminating", claim.from ? word_family : word_termination, !claim.from};
    case ClaimKind::stuck:
      return {"stuck", word_family};
    case ClaimKind::reachable:
      return {"reachable", word_family};
    case ClaimKind::reduces:
      return {"reachable", word_reduction};
    case ClaimKind::joinable:
      return {"joinable", word_reduction};
    case ClaimKind::yields:
      return {"yielded", word_reduction};
    case ClaimKind::sound:
      return {"sound", word_transform, !claim.from};
    default:
      return {"", word_maps};
  }
}

}  // namespace

std::string describe(const Bound& bound) {
  switch (bound.kind) {
    case Bound::Kind::effort:
      return "the last of " + std::to_string(highest_effort + 1) + " rounds of search";
    case Bound::Kind::cancelled:
      return "the caller's request";
    case Bound::Kind::memory:
      return "the memory of this machine";
    case Bound::Kind::hypothesis:
      return "a hypothesis that the rules do not meet";
    default:
      return bound.limit;
  }
}

void note_cut_short(Result& result, const LimitError& limit) {
  result.details.push_back({"note", std::string("this report stopped at ") + limit.what()});
}

Result describe(const Document& document, const Claim& claim, const Decision& decision,
                const Deadline& deadline) {
  const Phrasing phrasing = phrasing_of(claim);
  Result result{.where = claim.where,
                .claim = claim.text,
                .finding = "undecided",
                .scope = phrasing.has_scope ? describe_scope(document) : "",
                .about = claim,
                .caveats = decision.caveats};
  if (decision.evidence) {
    conclude(result, claim, (decision.verdict == Verdict::proved) != claim.negated,
             phrasing.adjective);
  } else if (decision.bound.kind == Bound::Kind::not_recorded) {
    result.reason =
        decision.bound.limit.empty() ? "the certificate records no verdict" : decision.bound.limit;
    return result;
  } else {
    result.reason = "stopped at " + describe(decision.bound);
  }
  if (decision.replay_used_solver) {
    result.details.push_back({"note", "the replay called Z3, for conditions on parameters"});
  }
  try {
    phrasing.word({document, claim, decision, deadline.rest(grace_seconds)}, result);
  } catch (const LimitError& limit) {
    note_cut_short(result, limit);
  }
  return result;
}

}  // namespace joinable
