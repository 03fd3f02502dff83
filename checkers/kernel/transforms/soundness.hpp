// The kinds of evidence about a transform. Each check throws Rejected unless it holds.
#pragma once

#include "checkers/kernel/confluence/confluence.hpp"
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

/// For which values a peak can be part of a net of the claim. Empty if nothing is ruled out. The
/// invariant is taken on trust.
PeakCondition peaks_of_claim(const Document& document,
                             const std::optional<evidence::WireInvariant>& invariant,
                             const Deadline& deadline);
/// Whether a proof that holds also shows that its transform adds no steps on the way to a value,
/// given that the critical pairs join in one step. `known` says so of each transform.
bool adds_no_steps(const Document& document, const evidence::TransformProof& proof,
                   const std::vector<bool>& known);

void check_soundness(const Document& document, const Claim& claim,
                     const evidence::SoundTransform& evidence, const Deadline& deadline);

/// Gives the number of reducts.
std::uint32_t check_every_program(const Document& document, const Claim& claim,
                                  const evidence::EveryProgram& evidence, const Deadline& deadline);

/// The program after the transform.
Context transformed_program(const Document& document, const Claim& claim,
                            const evidence::BrokenProgram& evidence, const Deadline& deadline);
/// Whether one choice of types for the free ports suits both runs, and the way from the member.
bool has_one_typing(const Document& document, const Claim& claim,
                    const evidence::BrokenProgram& evidence, const Context& transformed,
                    const Deadline& deadline);

}  // namespace joinable::kernel
