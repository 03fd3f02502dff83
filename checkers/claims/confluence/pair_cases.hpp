// Which case of a critical pair a report shows, given the joins that were found for it.
#pragma once

#include <utility>
#include <vector>

#include "checkers/claims/confluence/notes.hpp"
#include "checkers/provers/confluence/problem.hpp"

namespace joinable {

/// Each join, with the values for which it holds.
using ValidJoins = std::vector<std::pair<evidence::Join, Expr>>;
ValidJoins with_validity(const Problem& problem, const CriticalPair& pair,
                         const std::vector<evidence::Join>& joins);

bool has_equal_sides(const Problem& problem, const Fork& fork);

/// For joins that cover all values.
SurveyedPair joined(const CriticalPair& pair, ValidJoins joins);
/// The pair with the branches of `fork`, which is its peak or an instance of that.
SurveyedPair still_open(const Problem& problem, const CriticalPair& pair,
                        SurveyedPair::Finding finding, const Fork& fork, const ValidJoins& joins);
/// For a search that ended on no open instance, when Z3 can help no more: branches that `joins`
/// leave, and whose sides differ. If there are none, the pair joins after all.
SurveyedPair with_open_branches(const Problem& problem, const CriticalPair& pair,
                                SurveyedPair::Finding finding, const ValidJoins& joins);

}  // namespace joinable
