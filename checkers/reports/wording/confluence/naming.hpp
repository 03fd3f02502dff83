// Gives the wires and variables of a fork the names that its two rules have for them.
#pragma once

#include "checkers/reports/result.hpp"

namespace joinable {

/// Two derivations from `start`, laid out for reading. If `start` has variables, they are numbered
/// through the parameters of its cells.
Diagram named_diagram(const System& system, const Context& start, const Derivation& left,
                      const Derivation& right, const Deadline& deadline);

/// Names for the parameters of the cells of `start`, in order. One for which neither first step has
/// a variable is named from `fallback`, or left empty if that is.
std::vector<std::string> parameter_names(const System& system, const Context& start,
                                         const Derivation& left, const Derivation& right,
                                         const std::string& fallback);

}  // namespace joinable
