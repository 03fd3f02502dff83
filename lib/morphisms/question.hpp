// The one question behind all claims about maps.
#pragma once

#include <vector>

#include "joinable/morphism.hpp"

namespace joinable {

/// Do the given pairs extend to a morphism of this kind?
struct MapQuestion {
  Net source;
  Net target;
  MorphismKind kind = MorphismKind::any;
  std::vector<PortPair> given;
};

}  // namespace joinable
