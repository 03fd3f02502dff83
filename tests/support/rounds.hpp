// Bounds a check by work, so that a test examines the same on every machine.
#pragma once

#include <stdexcept>

#include "tests/support/deciding.hpp"

namespace joinable::testing_support {

/// Runs the first `rounds` rounds of every method to their end, and no later one. Throws if time
/// ran out first.
inline Checked checked_for_rounds(const Document& document, const Claim& claim, unsigned rounds) {
  std::stop_source stop;
  const std::string too_far = "round " + std::to_string(rounds + 1);
  const auto watch = [&](const std::string& activity) {
    if (activity.ends_with(too_far)) {
      stop.request_stop();
    }
  };
  Checked result = checked(document, claim,
                           {.timeout_seconds = 600, .progress = watch, .stop = stop.get_token()});
  if (result.verdict == Verdict::unknown && result.bound.kind == Bound::Kind::time) {
    throw std::runtime_error("time ran out before the rounds did");
  }
  return result;
}

}  // namespace joinable::testing_support
