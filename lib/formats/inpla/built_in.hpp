// The rules of Inpla's built-in agents. `Merger` has none that is an interaction rule, so the
// translation and the run each deal with it.
#pragma once

#include <optional>

#include "lib/formats/inpla/program.hpp"

namespace joinable::inpla {

/// The rule that the built-in agent `first` has for `second`. With `copies_integers`, Dup copies an
/// integer that sits right in a port at once, as Inpla's does; the result is the same.
std::optional<Definition> built_in_rule(Symbol first, Symbol second, const Agents& agents,
                                        bool copies_integers);

/// The agents that the built-in rules of `agent` have on either side, apart from the instances of
/// Dup and Eraser.
std::vector<Symbol> built_in_companions(Symbol agent, const Agents& agents);

/// Whether some built-in rule has `agent` first.
bool has_built_in_rules(Symbol agent);

}  // namespace joinable::inpla
