// Whether arguments about reducts may rely on the ranges of parameters.
#pragma once

#include <cstdint>
#include <optional>

#include "joinable/system.hpp"
#include "lib/base/deadline.hpp"

namespace joinable::kernel {

/// The first rule that is not shown to keep cells within their ranges. If there is none, every
/// reduct of a net within the ranges is within them.
std::optional<std::uint32_t> rule_that_leaves_range(const System& system, const Deadline& deadline);

}  // namespace joinable::kernel
