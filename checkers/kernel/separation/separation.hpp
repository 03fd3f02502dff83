// Checks evidence that two sums never meet.
#pragma once

#include "checkers/evidence/separation.hpp"
#include "checkers/kernel/kernel.hpp"

namespace joinable::kernel {

/// Throws Rejected unless the evidence shows that `left` and `right` have no common reduct.
void check_separation(const System& system, const Sum& left, const Sum& right,
                      const evidence::Separation& separation, const Deadline& deadline);
/// Throws Rejected unless the evidence shows that `target` is no reduct of `from`.
void check_unreachable(const System& system, const Sum& from, const Sum& target,
                       const evidence::Separation& separation, const Deadline& deadline);

}  // namespace joinable::kernel
