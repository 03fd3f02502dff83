// The search for loops among the rules that rewrite words.
#pragma once

#include "checkers/evidence/termination.hpp"
#include "checkers/search/effort.hpp"
#include "joinable/system.hpp"
#include "lib/base/deadline.hpp"

namespace joinable::termination {

/// Looks only at the rules whose sides are each one row of cells between two free ports, with no
/// parameters.
std::optional<evidence::Loop> find_word_loop(const System& system,
                                             std::span<const std::uint32_t> rules, Effort effort,
                                             const Deadline& deadline);

}  // namespace joinable::termination
