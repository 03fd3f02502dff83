// The cycles of a large permutation.
#pragma once

#include <cstdint>
#include <vector>

namespace joinable {

struct Cycles {
  /// For each number, that of its cycle.
  std::vector<std::uint32_t> of;
  std::uint32_t count = 0;
};

/// `next` must be a permutation of the numbers below its size, which is less than 2^31.
Cycles find_cycles(std::vector<std::uint32_t> next);

}  // namespace joinable
