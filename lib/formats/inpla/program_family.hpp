// The family `program`: what the net statements of a program build.
#pragma once

#include "lib/formats/inpla/net_groups.hpp"
#include "lib/formats/inpla/rule_table.hpp"

namespace joinable::inpla {

/// It has one member, to be run by the rules in force at the end. The table has all definitions.
Family program_family(const Program& program, const NetGroups& nets, const RuleTable& table,
                      const Location& file);

}  // namespace joinable::inpla
