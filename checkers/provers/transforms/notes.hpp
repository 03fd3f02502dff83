// Why a transform was not proved.
#pragma once

#include <optional>
#include <vector>

#include "checkers/evidence/transforms.hpp"
#include "checkers/kernel/transforms/values.hpp"

namespace joinable {

/// A pair at which the search for a simulation ended.
struct UnclosedPair {
  enum class Cause : std::uint8_t {
    /// What differs between the two sides can be no law.
    no_law,
    /// It needs laws beyond the limits on their size and number.
    growth,
    /// Z3 gave up, or the cases of the parameters had no end.
    parameters
  };
  Cause cause = Cause::no_law;
  /// Absent if it is the transform's own pair.
  std::optional<evidence::Law> law;
  /// The rule that overlaps the law.
  std::optional<std::uint32_t> rule;
  /// What the two sides come to, at some values.
  Context left;
  Context right;
};

struct TransformNotes {
  /// A rule of a kind for which the argument does not hold.
  std::optional<std::pair<std::uint32_t, kernel::RuleFault>> faulty_rule;
  /// Two rules with a critical pair that does not join in one step, where the rules were not
  /// proved to be confluent and terminating either.
  std::optional<std::pair<std::uint32_t, std::uint32_t>> unjoined_rules;
  /// Whether the transform makes a sum, or has a member on its right side alone.
  bool is_out_of_scope = false;
  std::optional<UnclosedPair> unclosed;
};

}  // namespace joinable
