// Checks proofs of termination, and loops.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "checkers/evidence/termination.hpp"
#include "checkers/kernel/kernel.hpp"

namespace joinable::kernel {

/// Says for each rule of the system whether the rounds remove it from `rules`. No infinite
/// derivation by `rules` from a net that counts uses a removed rule infinitely often.
std::vector<bool> check_rounds(const System& system, std::span<const std::uint32_t> rules,
                               std::span<const evidence::Round> rounds, const Deadline& deadline);

/// Requires that the rounds remove every rule of the system.
void check_termination(const System& system, std::span<const evidence::Round> rounds,
                       const Deadline& deadline);

/// Whether a step of the system applies wherever its shape fits. A loop of such steps may come back
/// with other parameters.
bool ignores_parameters(const System& system, const Step& step);

/// Requires that an infinite derivation starts at a net that counts.
void check_loop(const System& system, const evidence::Loop& loop, const Deadline& deadline);

/// What a passage does to the parameters of the start of a loop, which are its variables, numbered
/// through the cells.
struct Transition {
  /// Where the steps are possible.
  Expr condition;
  /// The parameters with which the start comes back.
  std::vector<Expr> next;
};
Transition transition_of(const System& system, const Context& start,
                         const evidence::Passage& passage, const Deadline& deadline);
/// `net` with variables 0, 1, 2... in place of its parameters.
Context with_variables(const Context& net);
/// Those of all cells, in order.
std::vector<Expr> parameters_of(const Net& net);

/// Whether the steps of a loop, which are possible, stay well typed wherever its start occurs. A
/// wire between free ports has no type of its own, but has one in a context.
bool keeps_types_in_context(const System& system, const evidence::Loop& loop,
                            const Deadline& deadline);

}  // namespace joinable::kernel
