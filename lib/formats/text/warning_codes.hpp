// The codes of the warnings that a .inet file can draw, and so may name after `allow`.
#pragma once

#include <algorithm>
#include <array>
#include <string_view>

#include "joinable/document.hpp"

namespace joinable {

inline constexpr auto warning_codes = std::to_array<std::string_view>({
    "similar-symbol", "repeated-name",      "no-rules",          "unhandled-pair",
    "vicious-circle", "unreachable-branch", "no-branch-applies", "division-by-zero",
    "no-wildcard",    "unused-variable",    "wire-named-as-net", "constant-in-shape",
    "empty-schema",   "symbol-as-wire",     "empty-range",       "unclaimed-transform",
    "unknown-symbol", "not-a-value",        "no-free-port",      "never-applies",
    "leaves-range",   "makes-cycle",        "nothing-tested",
});

/// Whether `allow` silences the warnings with this code in this file.
inline bool is_allowed(const Document& document, std::string_view code, std::string_view file) {
  return std::ranges::any_of(document.allowed, [&](const auto& allowed) {
    return allowed.first == code && allowed.second == file;
  });
}

}  // namespace joinable
