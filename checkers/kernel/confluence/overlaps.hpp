// The kernel's own enumeration of overlaps, by which it catches a pair that a proof leaves out.
#pragma once

#include <functional>

#include "checkers/evidence/confluence.hpp"
#include "checkers/kernel/kernel.hpp"

namespace joinable::kernel {

struct Peak {
  Context net;
  Match first;
  Match second;
};

/// Visits every way to lay cells of `a` on cells of `b` so that their symbols and wires agree, the
/// empty one included. Parameters are not looked at.
void for_each_sharing(
    const Net& a, const Net& b, const Deadline& deadline,
    const std::function<void(std::vector<std::pair<std::uint32_t, std::uint32_t>>)>& visit);

/// Visits every overlap but that of a rule with itself in the same place, and those in which the
/// rules need different integers. Of an overlap of a rule with itself it visits only one of the two
/// readings. No left side may have a bare wire.
void for_each_overlap(const System& system, const Deadline& deadline,
                      const std::function<void(const evidence::Overlap&)>& visit);

Peak peak_of(const System& system, const evidence::Overlap& overlap);

}  // namespace joinable::kernel
