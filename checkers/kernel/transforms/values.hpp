// Values: finite trees of the cells that `values` names, each with its principal port toward the
// root.
#pragma once

#include <optional>
#include <span>

#include "checkers/kernel/kernel.hpp"

namespace joinable::kernel {

/// The value that a net shows at a position of its interface, as a net with that one free port.
std::optional<Context> value_at(std::span<const Symbol> values, const Context& net,
                                std::uint32_t position);

/// Whether some connected part of the net could lie inside a value, whatever its parameters.
bool fits_inside_value(std::span<const Symbol> values, const Net& net);

/// Whether some reduct of `net` shows `value` at the position. False also if `work` is too little
/// to tell, or the rules do not act locally.
bool surely_gives(const System& system, const Context& net, std::uint32_t position,
                  const Context& value, std::size_t work, const Deadline& deadline);
/// Whether no reduct of `net` shows `value` at the position. False also if `work` is too little to
/// tell. The rules must have no sums.
bool never_gives(const System& system, std::span<const Symbol> values, const Context& net,
                 std::uint32_t position, const Context& value, std::size_t work,
                 const Deadline& deadline);

/// Why the argument by simulation does not hold for a rule.
enum class RuleFault : std::uint8_t { sum, bare_wire, disconnected, inside_value };
std::optional<RuleFault> fault_of(const Rule& rule, std::span<const Symbol> values);

}  // namespace joinable::kernel
