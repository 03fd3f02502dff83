// Decides confluence by all the methods of this folder.
#pragma once

#include <variant>

#include "checkers/provers/confluence/problem.hpp"
#include "checkers/search/portfolio.hpp"

namespace joinable {

using ConfluenceAnswer = std::variant<evidence::ConfluenceProof, evidence::Divergence>;

/// The methods that can prove it, and none if some left side has overlaps that we do not enumerate.
std::vector<Method<ConfluenceAnswer>> proof_methods(const Problem& problem);

Outcome<ConfluenceAnswer> decide_confluence(const Problem& problem, const CheckOptions& options,
                                            const Deadline& deadline);

/// The one search that is left where the critical pairs are too many to list.
std::optional<evidence::Divergence> refute_without_pairs(const System& system,
                                                         const CheckOptions& options,
                                                         const Deadline& deadline);

}  // namespace joinable
