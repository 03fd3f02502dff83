// Random morphisms, spans and commuting squares.
#pragma once

#include <cstdint>
#include <utility>

#include "joinable/net_family.hpp"
#include "joinable/pushout.hpp"
#include "properties/sampling/dice.hpp"

namespace joinable::sampling {

/// The target is in the family if the source is, and has at most `new_cells` cells more.
Morphism random_morphism_from(Dice& dice, const NetFamily& family, const Net& source,
                              std::uint32_t new_cells);
Morphism random_morphism(Dice& dice, const NetFamily& family, std::uint32_t max_cells);
std::pair<Morphism, Morphism> random_span(Dice& dice, const NetFamily& family,
                                          std::uint32_t max_cells);
/// The square on the same span whose corner is the target of `u`.
Square followed_by(const Square& square, const Morphism& u);
Square random_commuting_square(Dice& dice, const NetFamily& family, std::uint32_t max_cells);

}  // namespace joinable::sampling
