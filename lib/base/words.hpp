// Small pieces of English for messages.
#pragma once

#include <cstddef>
#include <string>

namespace joinable {

/// "1 rule", "2 rules".
inline std::string counted(std::size_t count, const std::string& noun) {
  return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

}  // namespace joinable
