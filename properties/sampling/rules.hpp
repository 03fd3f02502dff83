// Random rules and systems.
#pragma once

#include <cstdint>

#include "joinable/net_family.hpp"
#include "properties/sampling/dice.hpp"

namespace joinable::sampling {

/// Throws Error if the family has no left side of the given shapes.
void require_left_sides(const NetFamily& family, const RuleShapes& shapes);
/// The system without rules for which the nets of the family count.
System empty_system(const NetFamily& family);
/// Whether canonical contexts of one size are in the family and agree in their types.
bool respects(const NetFamily& family, const std::vector<Context>& sides);
/// Whether the sides of the rule do, and its steps keep nets acyclic if the family is.
bool respects(const NetFamily& family, const Rule& rule);

/// `max_cells` bounds a right side, but for the cells that its ports need as partners.
Rule random_rule(Dice& dice, const NetFamily& family, const RuleShapes& shapes,
                 std::uint32_t max_cells);

}  // namespace joinable::sampling
