// Cells that wait for each other for good.
#pragma once

#include "joinable/net.hpp"

namespace joinable {

/// A cell on a cycle that leaves each cell by its principal port and enters the next by an
/// auxiliary one, or null.
const Cell* find_vicious_circle(const Net& net);

}  // namespace joinable
