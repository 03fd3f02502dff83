// Shrinking of permutations, nets and what is made of nets. The family must outlive the shrinks.
#pragma once

#include <algorithm>

#include "joinable/ac_net.hpp"
#include "joinable/net_family.hpp"
#include "properties/shrinking/edits.hpp"

namespace joinable::shrinking {

/// `value`, unless a cell of `net` is outside its range. A morphism keeps parameters, so its target
/// speaks for its source too.
template <class T>
std::optional<T> if_in_range(const NetFamily& family, const Net& net, T value) {
  const auto is_allowed = [&](const Cell& cell) { return is_in_range(family, cell); };
  return std::ranges::all_of(net.cells(), is_allowed) ? std::optional(std::move(value))
                                                      : std::nullopt;
}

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
