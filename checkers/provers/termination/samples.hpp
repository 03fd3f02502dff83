// Values for the variables of rules, for searches that need concrete nets.
#pragma once

#include <vector>

#include "checkers/search/options.hpp"
#include "joinable/system.hpp"
#include "lib/base/deadline.hpp"

namespace joinable::termination {

/// Each has a constant for every variable of a rule.
using Samples = std::vector<std::vector<Expr>>;

/// For each of `rules`, by its position in the system, a few samples for each branch, within the
/// ranges if there are such. They are drawn from small numbers and from the neighbours of the
/// rule's own constants. From effort 1, Z3 serves the branches that none of those takes.
std::vector<Samples> sample_values(const System& system, std::span<const std::uint32_t> rules,
                                   Effort effort, const Deadline& deadline);

}  // namespace joinable::termination
