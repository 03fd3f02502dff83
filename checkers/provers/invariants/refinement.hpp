// Looks for an invariant without stuck pairs, or without a pattern. It starts with one colour for
// each symbol, and splits those that take part in deriving what it must not hold.
#pragma once

#include "checkers/evidence/invariants.hpp"
#include "checkers/provers/invariants/facts.hpp"

namespace joinable::invariants {

struct Refined {
  std::optional<evidence::WireInvariant> invariant;
  /// Whether it failed for want of colours to split, and not of work.
  bool is_finest = false;
};
/// Rules out the model's pattern if it has one, and otherwise stuck pairs.
Refined refine(const Model& model, Facts* facts, Effort effort, const Deadline& deadline);

/// How a cell may come to be one half of an active pair.
struct Arrival {
  Symbol symbol;
  /// The alternative or branch that builds it, then those that hand its wire on.
  std::vector<Provenance> route;
};
struct PossiblePair {
  Arrival first;
  Arrival second;
  /// Where it would be stuck. The variables are the parameters of the first, then of the second.
  Expr condition;
  /// Whether some left side has the pair, so that only its values can make it stuck.
  bool has_rule = false;
};
/// One for each two symbols that the finest invariant within a fixed effort may leave stuck.
std::vector<PossiblePair> possible_stuck_pairs(const Document& document, std::size_t family,
                                               const Deadline& deadline);

}  // namespace joinable::invariants
