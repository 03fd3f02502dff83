// Looks for a few rules that would make a system confluent.
#pragma once

#include <functional>
#include <span>

#include "checkers/provers/confluence/problem.hpp"

namespace joinable {

/// Offers sets of new rules with which every critical pair joins, until `accept` takes one. Each
/// rule leads from one reduct of a peak to another. Joins alone prove nothing, so `accept` must
/// find the proof, with the effort that it is given. The search is bounded by work, at some
/// milliseconds.
void search_repairs(const Problem& problem, const Deadline& deadline,
                    const std::function<bool(std::span<const Rule>, Effort)>& accept);

}  // namespace joinable
