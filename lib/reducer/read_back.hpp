// Writes the net in a machine down as equations, in which field i is the free port `ports[i]`.
#pragma once

#include <initializer_list>
#include <span>

#include "lib/reducer/machine.hpp"

namespace joinable::reducer {

/// The whole net. `pairs` has the two sides of each equation that the machine has not solved.
Body read_back(const Machine& machine, std::span<const Value> ports, std::span<const Value> pairs);

/// A bounded part, however large the net is: first what hangs on the free ports, and an ellipsis
/// wherever something is left out.
Body read_back_near(const Machine& machine, std::span<const Value> ports,
                    std::initializer_list<std::span<const Value>> pairs);

}  // namespace joinable::reducer
