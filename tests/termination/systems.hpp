// Short ways to write rule systems, and searches whose evidence is always put before the kernel.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>
#include <sstream>
#include <string>
#include <vector>

#include "checkers/kernel/termination/termination.hpp"
#include "checkers/provers/termination/termination.hpp"
#include "checkers/reports/wording/termination.hpp"
#include "tests/support/nets.hpp"

namespace joinable::testing_support {

using Indices = std::vector<std::uint32_t>;

inline System terms(const std::string& text) {
  return read_text("(format TRS)" + text, "terms.ari").system;
}

/// Rules such as "ab>ba aa>" over a to d, on strings, or without `acyclic` on rings as well.
inline System strings(const std::string& rules, bool acyclic = true) {
  std::string text = acyclic ? "assume acyclic;" : "";
  for (const char letter : std::string("abcd")) {
    text += std::string("symbol ") + letter + "(in): out;";
  }
  std::istringstream words(rules);
  for (std::string rule; words >> rule;) {
    const auto side = [](const std::string& word) {
      std::string net = "y ~ ";
      for (const char letter : word) {
        net += {letter, '('};
      }
      return net + "x" + std::string(word.size(), ')');
    };
    const std::size_t arrow = rule.find('>');
    text += side(rule.substr(0, arrow)) + " => " + side(rule.substr(arrow + 1)) + ";";
  }
  return system_of(text);
}

inline Indices first(std::size_t count) {
  Indices indices(count);
  std::iota(indices.begin(), indices.end(), 0);
  return indices;
}
inline Indices all_rules(const System& system) { return first(system.rules.size()); }

/// How the first `wanted` rules terminate relative to the rest, or "" if that is not shown.
inline std::string proof(const System& system, Effort effort, std::size_t wanted = SIZE_MAX) {
  const Indices goal = first(std::min(wanted, system.rules.size()));
  const RuleRemoval removal = remove_rules(system, all_rules(system), goal, effort, {});
  const std::vector<bool> removed =
      kernel::check_rounds(system, all_rules(system), removal.rounds, {});
  Indices confirmed = all_rules(system);
  std::erase_if(confirmed, [&](auto rule) { return !removed[rule]; });
  EXPECT_EQ(removal.removed, confirmed);
  return std::ranges::includes(confirmed, goal) ? describe(removal.rounds) : "";
}

inline std::optional<evidence::Loop> loop(const System& system, Effort effort) {
  std::optional<evidence::Loop> found = find_loop(system, all_rules(system), effort, {});
  if (found) {
    kernel::check_loop(system, *found, {});
  }
  return found;
}

inline bool accepts(const System& system, const evidence::Order& order,
                    const Indices& removed = {0}) {
  try {
    kernel::check_rounds(system, all_rules(system), std::vector<evidence::Round>{{order, removed}},
                         {});
    return true;
  } catch (const kernel::Rejected&) {
    return false;
  }
}

template <class Evidence, class Edit>
Evidence edited(Evidence evidence, const Edit& edit) {
  edit(evidence);
  return evidence;
}

}  // namespace joinable::testing_support
