// How a budget of counted work grows with the effort of a search.
#pragma once

#include <algorithm>
#include <cstdint>

#include "checkers/search/options.hpp"

namespace joinable {

/// `base` times five for each level of effort.
inline std::uint64_t scaled(std::uint64_t base, Effort effort) {
  for (Effort level = std::min(effort, 8U); level > 0; --level) {
    base *= 5;
  }
  return base;
}

}  // namespace joinable
