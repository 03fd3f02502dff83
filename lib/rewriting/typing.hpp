// The parts of typing nets that typing families needs too.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "joinable/system.hpp"

namespace joinable {

/// What is wrong with a wire between ports of these types and symbols: "joins two inputs: ...".
std::optional<std::string> wire_fault(const PortType& x, Symbol x_of, const PortType& y,
                                      Symbol y_of);

/// Which positions of the interface a path from the input at `position` reaches.
std::vector<bool> reached_from(const Signature& signature, const Context& side,
                               std::size_t position);

}  // namespace joinable
