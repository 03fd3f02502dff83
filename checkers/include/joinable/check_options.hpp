// What a caller may set when it asks for a verdict.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <stop_token>
#include <string>

namespace joinable {

/// About a claim as it is written, with its `not`.
enum class Verdict : std::uint8_t { proved, refuted, unknown };

/// What decides claims about maps.
enum class Engine : std::uint8_t { native, z3 };

struct CheckOptions {
  /// For each claim, with the replay of its evidence.
  double timeout_seconds = 60;
  /// Threads for one claim. The answer does not depend on their number.
  unsigned jobs = 1;
  std::uint64_t seed = 0;
  Engine engine = Engine::native;
  /// Whether a verdict on confluence lists the critical pairs, and how many at most.
  bool show_pairs = false;
  std::size_t most_pairs = SIZE_MAX;
  /// Told now and then, from any thread, what a long search is doing. May be empty.
  std::function<void(const std::string&)> progress;
  /// Lets another thread end the check, whose verdict is then unknown.
  std::stop_token stop;
};

}  // namespace joinable
