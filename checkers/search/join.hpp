// Searches for a common reduct of two nets without variables.
#pragma once

#include <functional>
#include <optional>

#include "checkers/evidence/confluence.hpp"
#include "checkers/search/frontier.hpp"

namespace joinable {

/// What every search for a join is given.
struct Searcher {
  const Rewriter& rewriter;
  Work budget;
  const Deadline& deadline;
};

/// Searches from both sides, each within its reach.
std::optional<evidence::Join> find_join(const Searcher& searcher, const GraphSum& left,
                                        const GraphSum& right, const Reach& left_reach,
                                        const Reach& right_reach);

/// Any join by the given rules, of any length: a short one if that is quickly found, and otherwise
/// through normal forms or through small nets.
std::optional<evidence::Join> find_any_join(const Searcher& searcher, const GraphSum& left,
                                            const GraphSum& right, const RuleMask& rules = {});

/// A join at the normal forms that `normalise` reaches, if those are equal.
std::optional<evidence::Join> join_normal_forms(const Searcher& searcher, const GraphSum& left,
                                                const GraphSum& right, const RuleMask& rules);

struct Normalisation {
  Derivation steps;
  GraphSum end;
  /// Whether none of the rules applies to `end`.
  bool finished = false;
};
/// Takes steps at the oldest cells first, which is fair: no step is put off for ever. It stops
/// early at a net for which `is_goal` holds.
Normalisation normalise(const Searcher& searcher, GraphSum start, const RuleMask& rules = {},
                        const std::function<bool(const GraphSum&)>& is_goal = {});

std::optional<Step> first_step(const Rewriter& rewriter, const GraphSum& sum,
                               const RuleMask& rules);

/// `first`, then `rest`.
Derivation chained(Derivation first, const Derivation& rest);

}  // namespace joinable
