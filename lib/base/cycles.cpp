// To follow one cycle is to wait for memory at every step, so several walks take turns. Each marks
// the stretch that it covers, and ends where a stretch began: its own, or another of the same
// cycle.
#include "lib/base/cycles.hpp"

#include <utility>

#include "joinable/error.hpp"
#include "lib/base/partition.hpp"

namespace joinable {

Cycles find_cycles(std::vector<std::uint32_t> next) {
  constexpr std::size_t walks_at_once = 16;
  // An entry with this bit has been passed, and holds the number of its stretch instead.
  constexpr std::uint32_t passed = 1U << 31U;
  if (next.size() >= passed) {
    throw LimitError("the limit of 2^31 ports");
  }
  struct Walk {
    std::uint32_t at;
    std::uint32_t stretch;
  };
  std::vector<Walk> walks;
  // For each stretch, the one that follows it.
  std::vector<std::uint32_t> following;
  for (std::uint32_t start = 0; start < next.size() || !walks.empty();) {
    for (; start < next.size() && walks.size() < walks_at_once; ++start) {
      if ((next[start] & passed) == 0) {
        const auto stretch = static_cast<std::uint32_t>(following.size());
        following.push_back(stretch);
        walks.push_back({std::exchange(next[start], passed | stretch), stretch});
      }
    }
    for (std::size_t i = 0; i < walks.size();) {
      Walk& walk = walks[i];
      if ((next[walk.at] & passed) == 0) {
        walk.at = std::exchange(next[walk.at], passed | walk.stretch);
        __builtin_prefetch(&next[walk.at]);
        ++i;
      } else {
        following[walk.stretch] = next[walk.at] & ~passed;
        walk = walks.back();
        walks.pop_back();
      }
    }
  }

  Partition joined(following.size());
  for (std::uint32_t stretch = 0; stretch < following.size(); ++stretch) {
    joined.merge(stretch, following[stretch]);
  }
  Cycles cycles{std::move(next)};
  std::vector<std::uint32_t> numbers(following.size());
  for (std::uint32_t stretch = 0; stretch < numbers.size(); ++stretch) {
    const std::uint32_t root = joined.find(stretch);
    numbers[stretch] = root == stretch ? cycles.count++ : numbers[root];
  }
  for (std::uint32_t& entry : cycles.of) {
    entry = numbers[entry & ~passed];
  }
  return cycles;
}

}  // namespace joinable
