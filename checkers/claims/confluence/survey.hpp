// Looks at each critical pair by itself, for a reader. No verdict rests on it.
#pragma once

#include <vector>

#include "checkers/claims/confluence/notes.hpp"
#include "checkers/provers/confluence/problem.hpp"

namespace joinable {

/// Every pair, with its join or its failure; of more than `most`, first those that do not join in
/// one step. The joins of `proof` are taken if it has them.
std::vector<SurveyedPair> survey_pairs(const Problem& problem,
                                       const evidence::ConfluenceProof* proof, std::size_t most,
                                       const Deadline& deadline);

/// A few of the pairs that kept the claim undecided. Each of them has been searched.
ConfluenceNotes survey_open_pairs(const Problem& problem, const Deadline& deadline);

}  // namespace joinable
