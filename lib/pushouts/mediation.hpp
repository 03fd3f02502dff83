// What a mediating morphism is bound to do.
#pragma once

#include <vector>

#include "joinable/pushout.hpp"

namespace joinable {

/// The pairs that a morphism between the corners of two squares on one span must extend in order
/// to mediate.
std::vector<PortPair> mediating_pairs(const Square& square, const Square& other);

}  // namespace joinable
