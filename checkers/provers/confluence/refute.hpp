// The searches for counterexamples to confluence.
#pragma once

#include <optional>

#include "checkers/provers/confluence/problem.hpp"

namespace joinable {

using MaybeDivergence = std::optional<evidence::Divergence>;

/// By distinct normal forms, or by disjoint finite sets of reducts.
MaybeDivergence refute_by_dead_ends(const Problem& problem, Effort effort,
                                    const Deadline& deadline);
/// The same from one fork.
MaybeDivergence diverge_finitely(const Problem& problem, const Fork& fork, Work budget,
                                 const Deadline& deadline);

/// By an invariant, where the sets of reducts are infinite.
MaybeDivergence refute_by_invariants(const Problem& problem, Effort effort,
                                     const Deadline& deadline);

/// The derivations along two paths of the space from `start`. Steps that they share are moved into
/// the start net where that leaves it no worse to read.
evidence::Divergence divergence_along(const Problem& problem, const ReductSpace& space, Graph start,
                                      ReductSpace::Path left, ReductSpace::Path right);

/// Nothing if its two derivations need different types at a free port.
MaybeDivergence if_well_typed(const Problem& problem, evidence::Divergence divergence);

}  // namespace joinable
