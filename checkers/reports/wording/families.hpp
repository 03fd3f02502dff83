// Puts examples among the members of a family into words.
#pragma once

#include "checkers/reports/wording/describe.hpp"

namespace joinable {

/// "Halve >< Num[0]", for a cell of `net` and its partner.
std::string describe_pair(const Document& document, const Net& net, std::uint32_t cell);

}  // namespace joinable
