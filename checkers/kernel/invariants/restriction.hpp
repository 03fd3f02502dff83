// The rules as they act on the reducts of a family's members.
#pragma once

#include "checkers/kernel/invariants/coloured_wires.hpp"

namespace joinable::kernel {

enum class Labelling : std::uint8_t {
  /// Cells keep their symbols, so steps and equality are those of the document.
  symbols,
  /// Each colour is a symbol. Every derivation from a member has a coloured copy of its length.
  colours
};

/// The branches that can be taken within an invariant that `check_wire_invariant` accepts. Every
/// member counts for the result. With `outputs` it assumes acyclic nets, and Rejected is thrown
/// unless those directions fit all wires and rules and the members are acyclic.
System restrict_rules(const Document& document, const evidence::WireInvariant& invariant,
                      Labelling labelling,
                      const std::optional<std::vector<std::uint32_t>>& outputs);

}  // namespace joinable::kernel
