// Generalises a law whose accumulator would grow for ever. A leaf on the left, such as the empty
// list, becomes a free port. On the right a step is undone that consumed such a leaf, which becomes
// the same port. So Rev(Flip(r), Nil) against Flip(Rev(r, Nil)) gives, by the rule for Flip and
// Nil, the law with any accumulator y on the left and Flip of y on the right.
#pragma once

#include "checkers/provers/transforms/differences.hpp"
#include "checkers/provers/transforms/setting.hpp"

namespace joinable::transforms {

/// Pairs from which `part` comes by putting a leaf at one port and taking a step on the right. Most
/// are false, even where `part` is a law. The places of their cells mean nothing.
std::vector<Difference> with_a_leaf_freed(const Setting& setting, const Difference& part);

}  // namespace joinable::transforms
