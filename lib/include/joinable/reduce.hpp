// Reducing a net to a normal form, in place.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include "joinable/system.hpp"

namespace joinable {

struct ReduceOptions {
  std::optional<std::uint64_t> max_steps;
  std::optional<double> max_seconds;
  /// Bounds the net under reduction, not the whole process.
  std::uint64_t max_bytes = std::uint64_t{1} << 30;
  /// Told the number of steps so far, a few times a second. May be empty.
  std::function<void(std::uint64_t)> progress;
};

struct Reduction {
  NamedSum normal_form;
  std::uint64_t steps = 0;
};

/// A normal form of `net`, the same one in every run. Throws LimitError at a limit, and Error if a
/// parameter of the net has a variable.
Reduction reduce(const System& system, const NamedSum& net, const ReduceOptions& options = {});

}  // namespace joinable
