// Shrinking a member within its family.
#pragma once

#include "lib/families/grammar.hpp"
#include "properties/shrinking/edits.hpp"

namespace joinable::shrinking {

/// Members with fewer cells, fewer nodes or simpler values. They refer to the grammar.
Shrinks<Member> smaller_members(const families::Grammar& grammar, const Member& member);

}  // namespace joinable::shrinking
