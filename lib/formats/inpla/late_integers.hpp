// Finds the `int` ports that Inpla may read before an integer is there.
#pragma once

#include <vector>

#include "lib/formats/inpla/net_groups.hpp"
#include "lib/formats/inpla/rule_table.hpp"

namespace joinable::inpla {

/// One warning for each such port, without its source line. The table has all the definitions.
std::vector<Diagnostic> find_late_integers(const Program& program, const RuleTable& table,
                                           const NetGroups& nets);

}  // namespace joinable::inpla
