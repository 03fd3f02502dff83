// Says in words why two nets never meet.
#pragma once

#include <span>
#include <string>

#include "checkers/evidence/separation.hpp"

namespace joinable {

/// The method, in a few words.
std::string reason(const evidence::Separation& separation);
/// The argument, in a sentence or two. It calls the two nets "left" and "right", and the free ports
/// by the given names.
std::string explain(const evidence::Separation& separation, std::span<const std::string> ports);

}  // namespace joinable
