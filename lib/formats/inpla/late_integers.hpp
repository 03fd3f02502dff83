// Finds the `int` ports that Inpla may read before an integer is there.
#pragma once

#include <vector>

#include "lib/formats/inpla/program.hpp"

namespace joinable::inpla {

/// One warning for each such port, without its source line.
std::vector<Diagnostic> find_late_integers(const Program& program);

}  // namespace joinable::inpla
