// Which rules fire most. The first steps are all counted. Later ones are sampled at random gaps
// that grow with the run, so compiled code counts nothing and leaves a few thousand steps in all to
// the interpreter.
#pragma once

#include <cstdint>
#include <map>
#include <utility>
#include <variant>

#include "joinable/symbol.hpp"

namespace joinable::reducer {

class Profile {
 public:
  /// The number of a rule, or the symbols of an active pair where rules have no numbers.
  using Cause = std::variant<std::uint32_t, std::pair<Symbol, Symbol>>;

  /// The step that is to be sampled next, counted from 1.
  [[nodiscard]] std::uint64_t next_sample() const { return next_sample_; }
  /// Takes that sample.
  void add(const Cause& cause) {
    counts_[cause] += next_sample_ - total_;
    total_ = next_sample_;
    // Knuth's linear congruential generator. Even gaps could fall in step with a loop of rules.
    random_ = random_ * 6364136223846793005U + 1442695040888963407U;
    next_sample_ += 1 + (total_ < exact_steps ? 0 : (random_ >> 16U) % (total_ / 512));
  }

  /// The steps of each cause, out of `total()`.
  [[nodiscard]] const std::map<Cause, std::uint64_t>& counts() const { return counts_; }
  [[nodiscard]] std::uint64_t total() const { return total_; }
  [[nodiscard]] bool is_exact() const { return next_sample_ <= exact_steps + 1; }

 private:
  static constexpr std::uint64_t exact_steps = 1024;
  std::map<Cause, std::uint64_t> counts_;
  std::uint64_t total_ = 0;
  std::uint64_t next_sample_ = 1;
  std::uint64_t random_ = 0;
};

}  // namespace joinable::reducer
