// Random hosts for a system, and the shrinking of one that fails. RapidCheck's own runner keeps
// global state, so its generators and shrink trees are driven from here, on any thread.
#pragma once

#include <cstdint>
#include <functional>

#include "joinable/system.hpp"

namespace joinable::tester {

struct Trials {
  std::uint64_t seed = 0;
  std::uint64_t cases = 5000;
  /// The most cells in a net, but for two left sides that need more.
  std::uint32_t size = 12;
};

/// Gives the host of each case by its number. Sizes sweep from small to large again and again.
std::function<Context(std::uint64_t)> host_source(const System& system, const Trials& trials);

/// Shrinks a host until no smaller one fails. If `fails` throws LimitError, shrinking stops there.
Context shrink_host(const System& system, const Context& host,
                    const std::function<bool(const Context&)>& fails);

}  // namespace joinable::tester
