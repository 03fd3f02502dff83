// The one deadline type that every search takes.
#pragma once

#include <atomic>
#include <chrono>
#include <memory>

namespace joinable {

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
  void cancel() const { state_->cancelled = true; }

  [[nodiscard]] bool passed() const;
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
