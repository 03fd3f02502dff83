// Random members of a family.
#pragma once

#include "lib/families/grammar.hpp"
#include "properties/sampling/dice.hpp"

namespace joinable::sampling {

/// A member of about `size` cells and no more, or else a smallest one. Throws Error if the grammar
/// is empty.
Member random_member(Dice& dice, const families::Grammar& grammar, std::uint64_t size);

}  // namespace joinable::sampling
