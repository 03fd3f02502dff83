// Whether evidence about the rules also holds of a program's run by its own interpreter.
#pragma once

#include "checkers/evidence/evidence.hpp"
#include "checkers/kernel/interpreter/arithmetic_of_rules.hpp"
#include "joinable/document.hpp"
#include "lib/base/deadline.hpp"

namespace joinable::kernel {

/// Whether the interpreter's one run is known to be a run of the rules to the end.
bool is_run_exact(const Family& family);

/// Where the interpreter may do what the evidence does not cover. The evidence must be right about
/// the rules. Nothing for a claim that is not about such a program.
Departure find_departure(const Document& document, const Claim& claim,
                         const evidence::Evidence& evidence, const Deadline& deadline);

/// Its two parts, for a family that has an interpreter.
Departure departure_from_invariant(const Document& document, const Claim& claim,
                                   const evidence::OnInvariant& proof, const Deadline& deadline);
Departure departure_from_runs(const Document& document, const Claim& claim,
                              const evidence::OnMembers& evidence, const Deadline& deadline);

}  // namespace joinable::kernel
