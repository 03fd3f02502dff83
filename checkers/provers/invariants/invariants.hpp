// Proves claims about all members of a family, by an invariant of their reducts.
#pragma once

#include <vector>

#include "checkers/evidence/evidence.hpp"
#include "checkers/search/portfolio.hpp"
#include "joinable/document.hpp"

namespace joinable {

/// For a claim with `from`. The methods refer to the document and the claim.
std::vector<Method<evidence::Evidence>> invariant_methods(const Document& document,
                                                          const Claim& claim);

/// The finest invariant of a family that the effort allows. Once `kernel::check_wire_invariant` has
/// accepted it, `kernel::ColouredWires::occurs` says which patterns it rules out.
std::optional<evidence::WireInvariant> find_invariant(const Document& document, std::size_t family,
                                                      Effort effort, const Deadline& deadline);

}  // namespace joinable
