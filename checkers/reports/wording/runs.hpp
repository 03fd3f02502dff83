// What `reduce` says of a run besides its normal form.
#pragma once

#include <string>
#include <vector>

#include "joinable/document.hpp"
#include "lib/reducer/profile.hpp"

namespace joinable {

/// For the active pairs that no rule handles, and for a vicious circle.
std::vector<Diagnostic> normal_form_warnings(const System& system, const NetDefinition& net,
                                             const Sum& normal_form);

struct BusyRule {
  std::string name;
  std::uint64_t steps = 0;
  bool is_estimate = false;
  /// The name with its share of the steps.
  std::string text;
};
/// The few that fired most, the busiest first. Pairs of symbols are named as in Inpla.
std::vector<BusyRule> busiest_rules(const System& system, const reducer::Profile& profile);

}  // namespace joinable
