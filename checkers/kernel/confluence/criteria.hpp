// What each criterion of confluence asks of the joins, once its other hypotheses are checked.
#pragma once

#include <functional>
#include <vector>

#include "checkers/evidence/confluence.hpp"
#include "checkers/kernel/kernel.hpp"

namespace joinable::kernel {

/// Says whether a join, whose steps are known to be possible, has the right shape.
using JoinTest = std::function<bool(const evidence::Join&)>;

struct JoinRequirements {
  /// For each test, the joins that pass it must cover a pair.
  std::vector<JoinTest> tests;
  /// A pair of two of these rules needs no join. Empty if there are none.
  std::vector<bool> exempt;
};

/// The tests refer to `system` and `criterion`.
JoinRequirements requirements_of(const System& system, const evidence::Criterion& criterion,
                                 const Deadline& deadline);

/// Whether a join, each side starting with its step of the pair, is a decreasing diagram. `strict`
/// marks the rules that lower the measure.
bool is_decreasing(const System& system, std::span<const std::uint32_t> labels,
                   const std::vector<bool>& strict, const evidence::Join& join);

}  // namespace joinable::kernel
