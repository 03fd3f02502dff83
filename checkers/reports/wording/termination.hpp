// Names the methods of a proof of termination.
#pragma once

#include <span>
#include <string>

#include "checkers/evidence/termination.hpp"

namespace joinable {

/// "weights, then a matrix interpretation". Each method is named once.
std::string describe(std::span<const evidence::Round> rounds);

}  // namespace joinable
