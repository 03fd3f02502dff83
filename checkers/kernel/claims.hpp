// The kernel's one way in.
#pragma once

#include "checkers/evidence/evidence.hpp"
#include "checkers/kernel/kernel.hpp"
#include "joinable/document.hpp"

namespace joinable::kernel {

/// Evidence that is right about the rules, where the program's interpreter may do otherwise.
class Departed : public Rejected {
 public:
  using Rejected::Rejected;
};

/// Whether the claim without its `not` is true. Throws Rejected unless the evidence settles that,
/// and LimitError if it cannot be checked within the deadline.
bool check_claim(const Document& document, const Claim& claim, const evidence::Evidence& evidence,
                 const Deadline& deadline);

}  // namespace joinable::kernel
