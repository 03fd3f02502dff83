// The kernel's one way in.
#pragma once

#include "checkers/evidence/evidence.hpp"
#include "checkers/kernel/kernel.hpp"
#include "joinable/document.hpp"

namespace joinable::kernel {

/// Whether the claim without its `not` is true. Throws Rejected unless the evidence settles that,
/// and LimitError if it cannot be checked within the deadline.
bool check_claim(const Document& document, const Claim& claim, const evidence::Evidence& evidence,
                 const Deadline& deadline);

}  // namespace joinable::kernel
