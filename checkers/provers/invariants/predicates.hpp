// Guesses the conditions on parameters that are worth keeping track of.
#pragma once

#include "checkers/provers/invariants/model.hpp"
#include "checkers/search/options.hpp"

namespace joinable::invariants {

/// For each label, the parameters that a rule, a pattern or a range tests, or from which such a
/// parameter is computed. All lists are empty if numbers are drawn at random.
std::vector<std::vector<Id>> tested_parameters(const Model& model);

/// Conditions in the variables 0 and 1, to be tried on the parameters of any symbol.
struct PredicateTemplates {
  /// Each list runs from the strongest to the weakest, and each entry implies those after it.
  std::vector<std::vector<Expr>> unary;
  std::vector<Expr> binary;
};
/// Bounds near the constants of the document, and the comparisons in its guards and ranges.
PredicateTemplates guess_predicates(const Model& model, Effort effort);

}  // namespace joinable::invariants
