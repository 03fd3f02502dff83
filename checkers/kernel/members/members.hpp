// Checks evidence that names members of a family.
#pragma once

#include "checkers/evidence/members.hpp"
#include "checkers/kernel/kernel.hpp"
#include "joinable/document.hpp"

namespace joinable::kernel {

/// Whether the claim without its `not` is true. Throws Rejected, also if it is of another kind.
bool check_members(const Document& document, const Claim& claim,
                   const evidence::OnMembers& evidence, const Deadline& deadline);

}  // namespace joinable::kernel
