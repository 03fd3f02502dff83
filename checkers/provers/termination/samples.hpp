// Values for the variables of a rule, for searches that need concrete nets.
#pragma once

#include <vector>

#include "joinable/rule.hpp"

namespace joinable::termination {

/// Constants for all variables, at most `per_branch` lists of them for which each branch is taken.
/// They are drawn from small numbers and from the neighbours of the rule's own constants.
std::vector<std::vector<Expr>> sample_values(const Rule& rule, std::size_t per_branch);

}  // namespace joinable::termination
