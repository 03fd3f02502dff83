// The propositions of the paper, and a few of the library's own, as RapidCheck properties.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "joinable/net_family.hpp"

namespace joinable {

struct Law {
  /// An identifier, such as "gluing_is_associative".
  std::string name;
  /// The cases without which a pass would say little, such as "new loop". The property tags them.
  std::vector<std::string> cases_of_note;
  /// Draws its values from generators, so it runs only inside a RapidCheck property. It throws
  /// where the law fails. The family needs two symbols whose principal ports can be joined.
  std::function<void(const NetFamily&)> property;
};

const std::vector<Law>& laws();

struct LawOutcome {
  bool passed = false;
  /// RapidCheck's report, which for a failure has the shrunk counterexample.
  std::string report;
  /// How many cases had each tag.
  std::map<std::string, int> seen;
};

/// Runs one law under RapidCheck, which is not safe to call from two threads at once.
LawOutcome try_law(const Law& law, const NetFamily& family, std::uint64_t seed = 0,
                   int cases = 100);

}  // namespace joinable
