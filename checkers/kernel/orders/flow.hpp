// A rule on acyclic nets read as two circuits, and as trees where no cell has two outputs.
#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <vector>

#include "checkers/kernel/orders/orders.hpp"

namespace joinable::kernel {

/// Wires are numbered from 0. Inputs and outputs are in the order of the ports.
struct Gate {
  Symbol symbol;
  std::vector<std::uint32_t> inputs;
  std::vector<std::uint32_t> outputs;
  std::span<const Expr> parameters;
};

/// Each gate comes after those that feed it. Loops are left out.
struct Flow {
  std::size_t wire_count = 0;
  std::vector<std::uint32_t> inputs;
  std::vector<Gate> gates;
  std::vector<std::uint32_t> outputs;
};

struct RuleFlow {
  Flow left;
  Flow right;
};

/// Nothing if a side has a cycle or is ill-typed, or if the left side has a bare wire.
std::optional<RuleFlow> read_flow(const Signature& signature, const RuleCase& item, bool mirrored);

/// A free input if it has no symbol. Otherwise a cell, with the earlier trees at its inputs.
struct Tree {
  std::optional<Symbol> symbol;
  std::vector<std::uint32_t> children;
  /// Empty unless the symbol is keyed.
  std::vector<Expr> parameters;
};

/// The subtrees of a rule, each once. Those up to `left` are the subtrees of the left side.
struct RuleTrees {
  std::vector<Tree> trees;
  std::uint32_t left = 0;
  /// The tree at the free output, if there is one, and those that end in a cell without outputs.
  std::vector<std::uint32_t> rights;
};

/// Nothing unless the rule has a flow, no cell of it has two outputs, and its left side is one
/// tree. Only the parameters of the `keyed` symbols tell trees apart.
std::optional<RuleTrees> read_trees(const Signature& signature, const RuleCase& item, bool mirrored,
                                    const std::set<Symbol>& keyed);

}  // namespace joinable::kernel
