// Proves claims about all members of a family, by an invariant of their reducts.
#pragma once

#include <vector>

#include "checkers/evidence/evidence.hpp"
#include "checkers/search/portfolio.hpp"
#include "joinable/document.hpp"

namespace joinable {

/// For a claim with `from`. The methods refer to the document and the claim.
inline std::vector<Method<evidence::Evidence>> invariant_methods(const Document& /*document*/,
                                                                 const Claim& /*claim*/) {
  return {};
}

}  // namespace joinable
