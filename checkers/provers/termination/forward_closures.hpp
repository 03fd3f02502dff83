// Loops of a string rewriting system. This is the narrowing of chains.hpp again, because loops of
// words are often dozens of steps long, and on bytes it tries far more chains in the same time.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "lib/base/deadline.hpp"

namespace joinable::termination {

struct WordRule {
  std::string left;
  std::string right;
};

struct WordStep {
  std::uint32_t rule;
  std::uint32_t position;
};

/// The steps take `start` to a word that contains it.
struct WordLoop {
  std::string start;
  std::vector<WordStep> steps;
};

/// Reads the words from either end, and runs the rules in either direction. `budget` counts the
/// steps that each of these four searches may try.
std::optional<WordLoop> find_looping_closure(const std::vector<WordRule>& rules,
                                             std::uint64_t budget, const Deadline& deadline);

}  // namespace joinable::termination
