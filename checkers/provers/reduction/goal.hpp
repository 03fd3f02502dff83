// Derivations to a given net that take only the steps which it calls for.
#pragma once

#include <variant>

#include "checkers/evidence/reduction.hpp"
#include "checkers/search/reduct_space.hpp"

namespace joinable::reduction {

/// No search keeps more steps than these, at some 100 bytes each.
inline constexpr std::size_t most_steps = 4'000'000;

/// Nothing, a derivation, or the evidence that there is none.
using GoalAnswer = std::variant<std::monostate, Derivation, evidence::GoalOutOfReach>;

/// Searches for a reduct of `start` that equals `goal`; without `with_garbage`, for one whose
/// visible part does. The rules must act locally.
GoalAnswer reach_goal(const Rewriter& rewriter, const Graph& start, const Graph& goal,
                      bool with_garbage, Work budget, const Deadline& deadline);

}  // namespace joinable::reduction
