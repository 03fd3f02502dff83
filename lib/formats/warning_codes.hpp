// The codes of the warnings that a .inet file can draw, and so may name after `allow`.
#pragma once

#include <array>
#include <string_view>

namespace joinable {

inline constexpr auto warning_codes = std::to_array<std::string_view>({
    "similar-symbol",
    "repeated-name",
    "no-rules",
    "unhandled-pair",
    "vicious-circle",
    "unreachable-branch",
    "no-branch-applies",
    "division-by-zero",
});

}  // namespace joinable
