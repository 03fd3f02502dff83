// Finds inputs and outputs for rules that declare none, so that the arguments for acyclic nets
// apply to a family whose members are acyclic.
#pragma once

#include "checkers/kernel/invariants/restriction.hpp"

namespace joinable::invariants {

struct RestrictedRules {
  System system;
  std::optional<std::vector<std::uint32_t>> outputs;
};

/// What `kernel::restrict_rules` gives: with directions if some are found under which the members
/// are acyclic and stay so, and otherwise without.
RestrictedRules restrict_with_directions(const Document& document,
                                         const evidence::WireInvariant& invariant,
                                         kernel::Labelling labelling, const Deadline& deadline);

}  // namespace joinable::invariants
