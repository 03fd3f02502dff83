#pragma once

#include "checkers/evidence/transforms.hpp"
#include "checkers/kernel/kernel.hpp"
#include "joinable/document.hpp"

namespace joinable::kernel {

/// Whether the claim without its `not` is true. Throws Rejected, also if it is of another kind.
inline bool check_transform(const Document& /*document*/, const Claim& /*claim*/,
                            const evidence::OnTransform& /*evidence*/,
                            const Deadline& /*deadline*/) {
  throw Rejected("the evidence is for another kind of claim");
}

}  // namespace joinable::kernel
