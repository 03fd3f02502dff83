// Where a rule applies at all, whichever branch it takes. `Rule::condition` repeats all earlier
// guards, so a list of those grows with the square of the branches. These lists do not.
#pragma once

#include <cstddef>
#include <vector>

#include "joinable/rule.hpp"

namespace joinable {

/// Up to so many branches, their own conditions are cheap enough.
inline constexpr std::size_t few_branches = 24;

/// Conditions on the rule's variables, of which some hold exactly where it takes a branch.
std::vector<Expr> step_conditions(const Rule& rule);
/// The same for all its matches in `host`, in the variables of that.
std::vector<Expr> step_conditions(const Rule& rule, const Context& host);

}  // namespace joinable
