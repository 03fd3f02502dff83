// The rules whose steps may be taken at once, without trying the other orders.
#pragma once

#include <vector>

#include "checkers/kernel/kernel.hpp"
#include "joinable/document.hpp"

namespace joinable::kernel {

/// For `reachable`: a system whose one rule has the pattern on both sides, so that its steps are
/// the places where the pattern matches.
System pattern_system(const Document& document, const Claim& claim);

/// For each rule, false if it never fires on a reduct of a member, since it lacks some symbol.
std::vector<bool> rules_for_family(const Document& document, std::size_t family);

/// For each rule, whether it is conflict-free on the reducts of the members: its step leaves one
/// summand, and any step that shares a cell with it has the same result. Nor can it destroy a stuck
/// pair or a match of the pattern, if the claim looks for those. False for a rule that never fires.
std::vector<bool> conflict_free_rules(const Document& document, const Claim& claim,
                                      const Deadline& deadline);

}  // namespace joinable::kernel
