// Shrinking of rules and systems. The family must outlive the shrinks.
#pragma once

#include "joinable/net_family.hpp"
#include "properties/shrinking/edits.hpp"

namespace joinable::shrinking {

Shrinks<Rule> smaller_rules(const NetFamily& family, const RuleShapes& shapes, const Rule& rule);
Shrinks<System> smaller_systems(const NetFamily& family, const RuleShapes& shapes,
                                const System& system);

}  // namespace joinable::shrinking
