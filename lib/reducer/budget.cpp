#include "lib/reducer/budget.hpp"

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

namespace joinable::reducer {

Budget::Budget(ReduceOptions options)
    : options_(std::move(options)),
      deadline_(options_.max_seconds ? Deadline::after(*options_.max_seconds) : Deadline()) {}

void Budget::restart(std::uint64_t max_steps) {
  options_.max_steps = max_steps;
  steps_ = 0;
  has_refused_ = is_out_of_steps_ = false;
}

void Budget::step() {
  reserve(0);
  if (steps_ == options_.max_steps) {
    has_refused_ = is_out_of_steps_ = true;
    throw LimitError("the limit of " + std::to_string(steps_) + (steps_ == 1 ? " step" : " steps"));
  }
  tick();
  ++steps_;
}

std::uint64_t Budget::allowance() const {
  constexpr std::uint64_t batch = 1 << 14;
  if (bytes_ > options_.max_bytes) {
    return 0;
  }
  std::uint64_t last = options_.max_steps.value_or(UINT64_MAX);
  if (profile_) {
    last = std::min(last, std::max(steps_, profile_->next_sample() - 1));
  }
  return std::min(batch, last - steps_);
}

void Budget::reserve(std::uint64_t bytes) {
  if (bytes_ > options_.max_bytes || bytes > options_.max_bytes - bytes_) {
    has_refused_ = true;
    constexpr std::uint64_t mebibyte = 1 << 20;
    const std::uint64_t limit = options_.max_bytes;
    throw LimitError("the memory limit of " + (limit % mebibyte == 0
                                                   ? std::to_string(limit / mebibyte) + " MiB"
                                                   : std::to_string(limit) + " bytes"));
  }
  bytes_ += bytes;
}

void Budget::look_at_clock() {
  deadline_.enforce();
  if (!options_.progress) {
    return;
  }
  const auto now = std::chrono::steady_clock::now();
  if (now - last_report_ >= std::chrono::milliseconds(200)) {
    last_report_ = now;
    options_.progress(steps_);
  }
}

std::uint64_t footprint(const Integer& value) {
  if (value.to_int64()) {
    return 0;
  }
  // Bounds of 2^128, 2^256 and so on, from below and from above.
  static const auto bounds = [] {
    std::vector<std::pair<Integer, Integer>> result;
    Integer bound = Integer(std::int64_t{1} << 32) * Integer(std::int64_t{1} << 32);
    for (unsigned bits = 128; bits < Integer::max_bits; bits *= 2) {
      bound = bound * bound;
      result.emplace_back(0 - bound, bound);
    }
    return result;
  }();
  constexpr std::uint64_t overhead = 64;
  std::uint64_t bytes = 16;
  for (const auto& [low, high] : bounds) {
    if (low < value && value < high) {
      break;
    }
    bytes *= 2;
  }
  return overhead + bytes;
}

}  // namespace joinable::reducer
