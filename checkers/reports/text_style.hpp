// Colour on a terminal.
#pragma once

#include <string>
#include <string_view>

#include "checkers/reports/markup/escape.hpp"

namespace joinable::reports {

struct TextStyle {
  bool colour = false;
  /// Also shows the evidence of claims that hold, and every step of a long derivation.
  bool verbose = false;
};

namespace ansi {
inline constexpr std::string_view bold = "1";
inline constexpr std::string_view faint = "2";
inline constexpr std::string_view red = "1;31";
inline constexpr std::string_view green = "1;32";
inline constexpr std::string_view yellow = "1;33";
inline constexpr std::string_view cyan = "36";
}  // namespace ansi

/// The only way by which text enters a report, so none of the user's can steer the terminal.
inline std::string styled(TextStyle style, std::string_view code, std::string_view text) {
  std::string safe = markup::printable(text);
  if (!style.colour || code.empty() || safe.empty()) {
    return safe;
  }
  return "\x1b[" + std::string(code) + "m" + safe + "\x1b[0m";
}

}  // namespace joinable::reports
