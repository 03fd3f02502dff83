// Closes one instance of a pair. Both sides are reduced, known laws are tried on the left, and what
// still differs becomes laws of its own.
#pragma once

#include "checkers/kernel/transforms/laws.hpp"
#include "checkers/provers/transforms/trace.hpp"

namespace joinable::transforms {

/// For each rule, false if it fires again in what it makes. Such a rule is used only for a few
/// rounds, since it may run for ever, or for as long as a parameter says.
RuleMask rules_without_recursion(const Setting& setting);

struct ClosingAttempt {
  std::optional<evidence::PairClosing> closing;
  /// The two sides, reduced.
  Graph left;
  Graph right;
};

/// `demand` has the level of the pair's own laws. New laws are entered in the table.
ClosingAttempt close_instance(const Setting& setting, LawTable& table, const RuleMask& eager_rules,
                              const kernel::Obligation& pair, const Valuation& values,
                              const Demand& demand, Effort effort);

}  // namespace joinable::transforms
