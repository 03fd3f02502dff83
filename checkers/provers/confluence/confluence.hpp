// Decides confluence by all the methods of this folder.
#pragma once

#include <variant>

#include "checkers/provers/confluence/problem.hpp"
#include "checkers/search/portfolio.hpp"

namespace joinable {

using ConfluenceAnswer = std::variant<evidence::ConfluenceProof, evidence::Divergence>;

/// The methods that can prove it, and none if some overlaps are not listed.
std::vector<Method<ConfluenceAnswer>> proof_methods(const Problem& problem);

/// The methods that can refute it.
std::vector<Method<ConfluenceAnswer>> refutation_methods(const Problem& problem);

/// The methods of `further` come last in each round.
Outcome<ConfluenceAnswer> decide_confluence(const Problem& problem, const CheckOptions& options,
                                            const Deadline& deadline,
                                            std::vector<Method<ConfluenceAnswer>> further = {});

/// The cheapest search for a counterexample alone.
std::optional<evidence::Divergence> refute_briefly(const Problem& problem,
                                                   const Deadline& deadline);

/// The plainest criteria alone, at a low effort: for rules that are only a suggestion, on which
/// little time may be spent. Effort 1 tries only those that gain most from Z3.
std::optional<evidence::ConfluenceProof> prove_briefly(const Problem& problem, Effort effort,
                                                       const Deadline& deadline);

/// Tries only the proofs, and none beyond `last_effort`.
Outcome<evidence::ConfluenceProof> prove_confluence(const Problem& problem,
                                                    const CheckOptions& options,
                                                    const Deadline& deadline,
                                                    Effort last_effort = highest_effort);

}  // namespace joinable
