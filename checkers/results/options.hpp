// What a caller may set when it asks for a verdict.
#pragma once

#include <cstdint>
#include <functional>
#include <string>

namespace joinable {

enum class Engine : std::uint8_t { native, z3 };

struct CheckOptions {
  /// For each claim.
  double timeout_seconds = 60;
  unsigned jobs = 1;
  std::uint64_t seed = 0;
  Engine engine = Engine::native;
  /// Whether a verdict on confluence lists every critical pair.
  bool show_pairs = false;
  /// Told now and then, from any thread, what a long search is doing. May be empty.
  std::function<void(const std::string&)> progress;
};

/// How hard a search tries, from 0 up. Level 0 takes about a millisecond on a small system and
/// starts no solver; each further level may take about five times as long as the one before,
/// starting from some 30 ms. Work is counted in steps and never in time, so the answer at a level
/// is the same on every machine.
using Effort = unsigned;

}  // namespace joinable
