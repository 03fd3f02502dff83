// Whether arguments about reducts may rely on the ranges of parameters.
#pragma once

#include <cstdint>
#include <map>
#include <optional>

#include "joinable/system.hpp"
#include "lib/base/deadline.hpp"

namespace joinable::kernel {

/// The first rule that is not shown to keep cells within their ranges. If there is none, every
/// reduct of a net within the ranges is within them.
std::optional<std::uint32_t> rule_that_leaves_range(const System& system, const Deadline& deadline);

struct KeptRanges {
  std::map<Symbol, Expr> ranges;
  /// False if Z3 could not tell of some rule, whose ranges are then left out.
  bool is_exact = true;
};
/// The largest set of the system's ranges that the rules keep. Every reduct of a net within the
/// ranges is within these.
KeptRanges kept_ranges(const System& system, const Deadline& deadline);

}  // namespace joinable::kernel
