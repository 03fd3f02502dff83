// Which nets and rules the generators of generators.hpp make.
#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "joinable/system.hpp"

namespace joinable {

struct NetFamily {
  std::vector<Symbol> symbols;
  /// Empty for untyped nets. Otherwise it types every symbol, and every net is well typed.
  Signature signature;
  /// No directed cycle and no loop. Needs the signature.
  bool acyclic = false;
  bool loops = true;
  /// Parameters are mostly small. These values and their neighbours are drawn often too.
  std::vector<Integer> values;
  /// The most cells in a net at RapidCheck's nominal size of 100, and in proportion at other sizes.
  std::uint32_t max_cells = 12;
  /// Conditions on the parameters of a symbol, as in `System::ranges`. A symbol is left out if no
  /// values near 0, `values` and the constants of its range meet it.
  std::map<Symbol, Expr> ranges;
};

/// The nets that count for `system`, with the constants of its guards among the values.
NetFamily family_of(const System& system);
/// A parameter with a variable is not held against the cell, or against the net.
bool is_in_range(const NetFamily& family, const Cell& cell);
bool contains(const NetFamily& family, const Net& net);

/// What a generated rule may be. It has parameters and guards if its symbols have parameters.
struct RuleShapes {
  /// Whether every left side is an active pair, or any net of up to three cells.
  bool interaction_only = false;
  /// Whether a left side may have a wire between two free ports, and whether it may have a loop.
  bool bare_wires = false;
  bool loops = false;
  /// Whether a right side may have more or fewer summands than one.
  bool sums = false;
};

}  // namespace joinable
