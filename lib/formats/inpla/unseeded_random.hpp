// The numbers of the GNU C library's `rand` when it is never seeded, which is how Inpla calls it:
// a lagged Fibonacci generator, started from a linear congruential one.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace joinable::inpla {

class UnseededRandom {
 public:
  UnseededRandom() {
    state_[0] = 1;
    for (std::size_t at = 1; at < long_lag; ++at) {
      state_[at] = static_cast<std::uint32_t>(std::uint64_t{16807} * state_[at - 1] % INT32_MAX);
    }
    for (std::size_t discarded = 0; discarded < 10 * long_lag; ++discarded) {
      next();
    }
  }
  std::int64_t next() {
    const std::uint32_t sum = state_[(at_ + short_lag) % long_lag] += state_[at_];
    at_ = (at_ + 1) % long_lag;
    return sum >> 1;
  }

 private:
  static constexpr std::size_t long_lag = 31;
  static constexpr std::size_t short_lag = 3;
  std::array<std::uint32_t, long_lag> state_{};
  std::size_t at_ = 0;
};

}  // namespace joinable::inpla
