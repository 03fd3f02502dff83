#include "lib/base/deadline.hpp"

#include <algorithm>
#include <sstream>

#include "joinable/error.hpp"

namespace joinable {
namespace {

/// Keeps the clock's arithmetic far from overflow.
constexpr double thirty_years = 1e9;

}  // namespace

Deadline Deadline::after(double seconds) {
  const std::chrono::duration<double> length(std::min(seconds, thirty_years));
  Deadline deadline;
  deadline.state_->seconds = seconds;
  deadline.state_->end = Clock::now() + std::chrono::duration_cast<Clock::duration>(length);
  return deadline;
}

Deadline Deadline::child() const {
  Deadline deadline;
  deadline.state_->end = state_->end;
  deadline.state_->seconds = state_->seconds;
  deadline.state_->parent = state_;
  return deadline;
}

Deadline Deadline::sooner(double seconds) const {
  Deadline deadline = child();
  deadline.state_->end -=
      std::chrono::duration_cast<Clock::duration>(std::chrono::duration<double>(seconds));
  return deadline;
}

Deadline Deadline::repeated(std::size_t count) const {
  const double later = state_->seconds * static_cast<double>(std::max<std::size_t>(count, 1) - 1);
  return sooner(-std::min(later, thirty_years));
}

Deadline Deadline::rest(double least, double most) const {
  const double left = seconds_left();
  Deadline deadline = after(std::max(least, std::min(left, most)));
  if (left <= most) {
    deadline.state_->seconds = state_->seconds;
  }
  return deadline;
}

double Deadline::seconds_left() const {
  return passed() ? 0 : std::chrono::duration<double>(state_->end - Clock::now()).count();
}

bool Deadline::passed() const {
  for (const State* state = state_.get(); state != nullptr; state = state->parent.get()) {
    if (state->cancelled) {
      return true;
    }
  }
  return state_->end != Clock::time_point::max() && Clock::now() >= state_->end;
}

void Deadline::enforce() const {
  if (passed()) {
    std::ostringstream bound;
    bound << "the time limit of " << state_->seconds << " s";
    throw LimitError(bound.str());
  }
}

}  // namespace joinable
