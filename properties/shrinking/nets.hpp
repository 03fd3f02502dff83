// Shrinking of permutations, nets and what is made of nets. The family must outlive the shrinks.
#pragma once

#include "joinable/ac_net.hpp"
#include "joinable/net_family.hpp"
#include "properties/shrinking/edits.hpp"

namespace joinable::shrinking {

Shrinks<PartialInjection> smaller_injections(const PartialInjection& f);
/// Renamings of the same ports that move fewer of them.
Shrinks<PartialInjection> tamer_renamings(const PartialInjection& renaming);
Shrinks<WPermutation> smaller_w_permutations(const WPermutation& sigma);

Shrinks<Net> smaller_nets(const NetFamily& family, const Net& net);
Shrinks<AcNet> smaller_ac_nets(const NetFamily& family, const AcNet& net);
/// A canonical context stays canonical.
Shrinks<Context> smaller_contexts(const NetFamily& family, const Context& context);
/// Sums with the same interface. Whether they are still in a family is for the caller to check.
Shrinks<Sum> smaller_sums(const Sum& sum);

}  // namespace joinable::shrinking
