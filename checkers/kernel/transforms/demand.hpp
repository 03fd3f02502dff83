// Which overlaps can hold the step that a value waits for. With interaction rules that step lies at
// the end of a path from the part of the value that shows: the path enters each cell at an
// auxiliary port, and leaves it at the principal one.
#pragma once

#include <vector>

#include "checkers/kernel/transforms/laws.hpp"

namespace joinable::kernel {

class DemandPaths {
 public:
  /// With `uses_types`, it speaks only of well-typed nets. The arguments must outlive it.
  DemandPaths(const System& system, std::span<const Symbol> values, bool uses_types);

  /// False only if no such path ends at the step of the overlap, whatever the context.
  [[nodiscard]] bool can_reach(const Obligation& overlap) const;

 private:
  [[nodiscard]] bool can_enter(Symbol symbol, std::size_t slot) const;

  const System& system_;
  std::span<const Symbol> values_;
  bool has_interaction_rules_;
  bool uses_types_;
  /// The types of the ports at which a path can enter a cell.
  std::vector<PortType> entries_;
};

}  // namespace joinable::kernel
