// The searches for proofs of termination and for loops.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "checkers/evidence/termination.hpp"
#include "checkers/search/options.hpp"
#include "joinable/system.hpp"
#include "lib/base/deadline.hpp"

namespace joinable {

struct RuleRemoval {
  std::vector<evidence::Round> rounds;
  /// The rules that the rounds remove, sorted. It may hold rules that were not wanted.
  std::vector<std::uint32_t> removed;
};

/// Removes rules in rounds until all of `wanted`, a subset of `rules`, are gone or no order is
/// found. No infinite derivation by `rules` from a net that counts uses a removed rule infinitely
/// often. A rule with two summands copies redexes, so nothing is removed unless all such rules are.
RuleRemoval remove_rules(const System& system, std::span<const std::uint32_t> rules,
                         std::span<const std::uint32_t> wanted, Effort effort,
                         const Deadline& deadline);

/// A net that counts and on which `rules` run for ever. Small nets are tried first.
std::optional<evidence::Loop> find_loop(const System& system, std::span<const std::uint32_t> rules,
                                        Effort effort, const Deadline& deadline);

/// Makes a loop of steps after which their start, which stays as it is, comes back with any
/// parameters. It adds a recurrent set if those are not its own.
std::optional<evidence::Loop> close_loop(const System& system, const evidence::Loop& loop,
                                         Effort effort, const Deadline& deadline);

}  // namespace joinable
