// What a failed `reduces` or `yields` shows besides its evidence.
#pragma once

#include <cstdint>

#include "lib/graph/graph.hpp"

namespace joinable {

/// Where one derivation takes the first net of the claim.
struct ReductionNotes {
  GraphSum reached;
  std::uint64_t steps = 0;
  /// Whether no step can change `reached`.
  bool finished = false;
  /// Whether garbage is left out of it.
  bool is_visible_part = false;
};

}  // namespace joinable
