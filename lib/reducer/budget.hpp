// The limits of one reduction, and the steps that it has taken so far.
#pragma once

#include <chrono>
#include <cstdint>
#include <optional>

#include "joinable/reduce.hpp"
#include "lib/base/deadline.hpp"
#include "lib/reducer/profile.hpp"

namespace joinable::reducer {

class Budget {
 public:
  explicit Budget(ReduceOptions options);
  explicit Budget(Deadline deadline) : deadline_(std::move(deadline)) {}
  /// Counts steps from 0 again, up to a new limit.
  void restart(std::uint64_t max_steps);

  [[nodiscard]] std::uint64_t steps() const { return steps_; }
  [[nodiscard]] const Deadline& deadline() const { return deadline_; }
  /// Counts a step that is about to be taken, or throws LimitError if it is one too many.
  void step();
  /// How many steps may be taken before the next call of `spend`. May be 0.
  [[nodiscard]] std::uint64_t allowance() const;
  void spend(std::uint64_t steps) { steps_ += steps; }
  /// Counts work that is no step, so that a long search for one keeps to the time limit.
  void tick() {
    if (++ticks_ % ticks_per_look == 0) {
      look_at_clock();
    }
  }

  /// Books memory, or throws LimitError if that would pass the limit.
  void reserve(std::uint64_t bytes);
  /// Books memory in the middle of a step. If that passes the limit, the next step is refused,
  /// which leaves a whole net to show.
  void borrow(std::uint64_t bytes) { bytes_ += bytes; }
  void release(std::uint64_t bytes) { bytes_ -= bytes; }

  void start_profile() { profile_.emplace(); }
  [[nodiscard]] const std::optional<Profile>& profile() const { return profile_; }
  /// Whether the profile asks for the cause of the step just counted.
  [[nodiscard]] bool wants_sample() const { return profile_ && steps_ >= profile_->next_sample(); }
  void sample(const Profile::Cause& cause) { profile_->add(cause); }

  /// Whether one of these limits has been met, as opposed to a fixed one such as that on integers.
  [[nodiscard]] bool is_exhausted() const { return has_refused_ || deadline_.passed(); }
  [[nodiscard]] bool is_out_of_steps() const { return is_out_of_steps_; }

 private:
  static constexpr std::uint32_t ticks_per_look = 64;
  void look_at_clock();

  ReduceOptions options_;
  Deadline deadline_;
  std::chrono::steady_clock::time_point last_report_ = std::chrono::steady_clock::now();
  std::uint64_t steps_ = 0;
  std::uint64_t bytes_ = 0;
  std::uint32_t ticks_ = 0;
  bool has_refused_ = false;
  bool is_out_of_steps_ = false;
  std::optional<Profile> profile_;
};

/// About how many bytes an integer holds outside its own object.
std::uint64_t footprint(const Integer& value);

}  // namespace joinable::reducer
