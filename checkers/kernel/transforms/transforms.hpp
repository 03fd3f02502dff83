// Checks evidence for the claim `sound`.
#pragma once

#include "checkers/evidence/transforms.hpp"
#include "checkers/kernel/kernel.hpp"
#include "joinable/document.hpp"

namespace joinable::kernel {

/// Whether the claim without its `not` is true. Throws Rejected, also if it is of another kind.
bool check_transform(const Document& document, const Claim& claim,
                     const evidence::OnTransform& evidence, const Deadline& deadline);

}  // namespace joinable::kernel
