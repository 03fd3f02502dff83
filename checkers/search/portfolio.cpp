#include "checkers/search/portfolio.hpp"

#include <algorithm>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>

#include "joinable/error.hpp"

namespace joinable {
namespace {

class Race {
 public:
  Race(const std::vector<Attempt>& attempts, const CheckOptions& options, const Deadline& deadline)
      : attempts_(attempts),
        options_(options),
        deadline_(deadline),
        states_(attempts.size()),
        winner_(attempts.size()) {
    for (State& state : states_) {
      state.deadline = deadline.child();
    }
  }

  /// Runs the next attempt that could still win, if there is one.
  bool run_next() {
    std::unique_lock lock(mutex_);
    const std::size_t index = next_++;
    if (index >= winner_ || deadline_.passed()) {
      return false;
    }
    lock.unlock();
    if (settles(index)) {
      lock.lock();
      winner_ = std::min(winner_, index);
      for (std::size_t later = index + 1; later < states_.size(); ++later) {
        states_[later].deadline.cancel();
      }
    }
    return true;
  }

  Outcome<std::size_t> outcome() {
    if (winner_ < states_.size()) {
      if (states_[winner_].fault) {
        std::rethrow_exception(states_[winner_].fault);
      }
      return {winner_};
    }
    try {
      deadline_.enforce();
    } catch (const LimitError& limit) {
      return {std::nullopt, bound_of(limit, deadline_)};
    }
    const auto limited = std::ranges::find_if(
        states_, [](const State& s) { return s.bound.kind != Bound::Kind::effort; });
    return {std::nullopt, limited != states_.end() ? limited->bound : Bound()};
  }

 private:
  struct State {
    Deadline deadline;
    Bound bound;
    std::exception_ptr fault;
  };

  bool settles(std::size_t index) {
    State& state = states_[index];
    try {
      if (options_.progress) {
        options_.progress(attempts_[index].activity);
      }
      return attempts_[index].run(state.deadline);
    } catch (const LimitError& limit) {
      state.bound = bound_of(limit, state.deadline);
    } catch (const std::bad_alloc&) {
      state.bound = {Bound::Kind::memory};
    } catch (...) {
      state.fault = std::current_exception();
    }
    return static_cast<bool>(state.fault);
  }

  const std::vector<Attempt>& attempts_;
  const CheckOptions& options_;
  const Deadline& deadline_;
  std::vector<State> states_;
  std::mutex mutex_;
  std::size_t next_ = 0;
  std::size_t winner_;
};

}  // namespace

Outcome<std::size_t> first_success(const std::vector<Attempt>& attempts,
                                   const CheckOptions& options, const Deadline& deadline) {
  // More would only run the last rounds, which hold the most memory, side by side.
  constexpr std::size_t most_threads = 8;
  Race race(attempts, options, deadline);
  const auto work = [&race] {
    while (race.run_next()) {
    }
  };
  // The first attempt settles most claims, and is not worth starting threads for.
  if (race.run_next()) {
    std::vector<std::jthread> helpers;
    try {
      while (helpers.size() + 1 < std::min<std::size_t>(options.jobs, most_threads)) {
        helpers.emplace_back(work);
      }
    } catch (const std::system_error&) {  // NOLINT(bugprone-empty-catch): fewer threads will do.
    }
    work();
  }
  return race.outcome();
}

}  // namespace joinable
