// The one deadline type that every search takes.
#pragma once

#include <atomic>
#include <chrono>
#include <cstddef>
#include <limits>
#include <memory>

namespace joinable {

/// The least time for each stage that follows a search, such as wording. Together they stay within
/// a second.
inline constexpr double grace_seconds = 0.25;

/// A point in time, and a flag by which another thread can end the work sooner. Copies share it.
class Deadline {
 public:
  /// A deadline that never passes by itself.
  Deadline() : state_(std::make_shared<State>()) {}
  static Deadline after(double seconds);

  /// Passes when this one does, and can be cancelled without touching it.
  [[nodiscard]] Deadline child() const;
  /// A child that passes some seconds earlier, but names the same limit.
  [[nodiscard]] Deadline sooner(double seconds) const;
  /// Passes when `count` such limits in a row have, of which this is the first.
  [[nodiscard]] Deadline repeated(std::size_t count) const;
  /// For work that follows: what is left of this one, but from `least` to `most` seconds.
  [[nodiscard]] Deadline rest(double least, double most = std::numeric_limits<double>::max()) const;
  void cancel() const { state_->cancelled = true; }

  [[nodiscard]] bool passed() const;
  [[nodiscard]] double seconds_left() const;
  /// Throws LimitError("the time limit of N s") once the deadline has passed.
  void enforce() const;

 private:
  using Clock = std::chrono::steady_clock;
  struct State {
    Clock::time_point end = Clock::time_point::max();
    double seconds = 0;
    std::atomic<bool> cancelled = false;
    std::shared_ptr<const State> parent;
  };
  std::shared_ptr<State> state_;
};

}  // namespace joinable
