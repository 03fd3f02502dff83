// The two kinds of evidence about a transform. Each check throws Rejected unless it holds.
#pragma once

#include "checkers/kernel/transforms/laws.hpp"
#include "joinable/document.hpp"

namespace joinable::kernel {

/// The rules on the nets that a proof speaks of. A transform may make a cycle, so those count too.
System scope_of_proof(const System& system, bool within_ranges);
/// The system whose ranges the left side of the claim's transform may be taken to meet.
const System& ranges_of_claim(const Document& document, const Claim& claim, const System& scope);
/// Whether a law may be part of a simulation that proves the transform.
bool suits_simulation(const Document& document, const Transform& transform,
                      const evidence::Law& law);

void check_soundness(const Document& document, const Claim& claim,
                     const evidence::SoundTransform& evidence, const Deadline& deadline);

/// The program after the transform.
Context transformed_program(const Document& document, const Claim& claim,
                            const evidence::BrokenProgram& evidence, const Deadline& deadline);

}  // namespace joinable::kernel
