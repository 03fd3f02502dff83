// Looks at each critical pair by itself, for a reader. No verdict rests on it.
#pragma once

#include <vector>

#include "checkers/provers/confluence/problem.hpp"
#include "checkers/reports/result.hpp"

namespace joinable {

/// Every pair, with its join or its failure. The joins of `proof` are shown if it has them.
std::vector<ShownPair> survey_pairs(const Problem& problem, const evidence::ConfluenceProof* proof,
                                    const Deadline& deadline);

/// The label of the note that says that only some of the pairs are shown.
inline constexpr const char* open_pairs_label = "pairs";

/// Adds to an undecided result the pairs that kept it so, and what would help.
void explain_unknown(const Problem& problem, const Deadline& deadline, Result& result);

/// Says so if the witness is a ring and every pair that is none joins.
void note_rings(const Problem& problem, const Context& start, const Deadline& deadline,
                Result& result);

}  // namespace joinable
