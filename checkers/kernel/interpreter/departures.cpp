// The interpreter's integers wrap, and it fails where a rule would only wait for other values. All
// else that it does differently is found by the reader.
#include "checkers/kernel/interpreter/departures.hpp"

#include <variant>

namespace joinable::kernel {

bool is_run_exact(const Family& family) {
  return family.interpreter && family.interpreter->ending == InterpreterRun::Ending::completes &&
         !family.draws_numbers;
}

Departure find_departure(const Document& document, const Claim& claim,
                         const evidence::Evidence& evidence, const Deadline& deadline) {
  if (!claim.from || !document.families.at(*claim.from).interpreter) {
    return std::nullopt;
  }
  const Family& family = document.families[*claim.from];
  const auto* invariant = std::get_if<evidence::OnInvariant>(&evidence.value);
  const auto* members = std::get_if<evidence::OnMembers>(&evidence.value);
  const bool is_proof =
      members == nullptr || std::holds_alternative<evidence::EveryMember>(members->shows);
  if (is_proof && claim.kind == ClaimKind::stuck && !family.interpreter->faults.empty()) {
    return family.interpreter->faults.front();
  }
  if (is_proof && is_run_exact(family)) {
    return std::nullopt;
  }
  if (is_proof && claim.kind != ClaimKind::stuck && !family.excluded_runs.empty()) {
    return departure_at(family.where, "the proof would leave out " + family.excluded_runs);
  }
  if (invariant != nullptr) {
    return departure_from_invariant(document, claim, *invariant, deadline);
  }
  return members == nullptr ? std::nullopt
                            : departure_from_runs(document, claim, *members, deadline);
}

}  // namespace joinable::kernel
