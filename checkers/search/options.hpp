// What every search is told, and how it says that it gave up.
#pragma once

#include <cstdint>
#include <string>

#include "joinable/check_options.hpp"
#include "joinable/error.hpp"
#include "lib/base/deadline.hpp"

namespace joinable {

/// How hard a search tries, from 0 up. Level 0 takes about a millisecond on a small system and
/// starts no solver; each further level may take about five times as long as the one before,
/// starting from some 30 ms. Work is counted in steps and never in time, so the answer at a level
/// is the same on every machine.
using Effort = unsigned;

/// What ended a search without an answer.
struct Bound {
  enum class Kind : std::uint8_t {
    /// Every method was tried at its highest effort.
    effort,
    time,
    cancelled,
    memory,
    /// A fixed limit, such as that on the size of an integer.
    capacity,
    /// No method applies, since a hypothesis of each fails. The notes of the decision say which.
    hypothesis,
    /// A certificate holds no evidence for the claim.
    not_recorded
  };
  Kind kind = Kind::effort;
  /// For `time` and `capacity`, the message of the LimitError.
  std::string limit;
};

inline Bound bound_of(const LimitError& limit, const Deadline& deadline) {
  return {deadline.passed() ? Bound::Kind::time : Bound::Kind::capacity, limit.what()};
}

}  // namespace joinable
