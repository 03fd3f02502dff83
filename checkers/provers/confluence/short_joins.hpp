// Lists the joins of a pair that differ in the rules they use.
#pragma once

#include <vector>

#include "checkers/search/join.hpp"

namespace joinable {

/// Joins of at most `max_steps` steps on each side, shortest first. One whose rules, side by side,
/// contain those of another as a subsequence is left out: no labelling prefers it.
std::vector<evidence::Join> short_joins(const Searcher& searcher, const GraphSum& left,
                                        const GraphSum& right, std::size_t max_steps,
                                        std::size_t most);

}  // namespace joinable
