// The members of a family, smallest first.
#pragma once

#include <functional>
#include <optional>

#include "lib/base/deadline.hpp"
#include "lib/families/grammar.hpp"

namespace joinable::families {

struct MemberLimits {
  /// In cells; see `Production::size`.
  std::uint64_t max_size = Grammar::max_size;
  /// How many ways to fill in the `_` are tried for each derivation tree.
  std::size_t valuations = 16;
};

/// Calls `visit` on members by increasing size until it returns false, and says whether it got
/// through all within the limits. The order is the same in every run. A net comes once for each of
/// its derivations. Throws LimitError at a derivation of more than `Grammar::max_size` nodes.
bool for_each_member(const Grammar& grammar, const MemberLimits& limits,
                     const std::function<bool(const Member&)>& visit);

/// The values to take for the variables of an alternative.
using Valuations = std::function<std::vector<Tuple>(std::size_t family, std::uint32_t alternative)>;

/// Text that two members of a family share if either may stand for the other, or nothing to stop.
using MemberKey = std::function<std::optional<std::string>(std::size_t family, const Member&)>;

/// For each family of the document, one derivation of each net that it makes with those values, or
/// one for each `key`; empty for a family that the root does not use. Nothing if there are over
/// `max_count` in all.
std::optional<std::vector<std::vector<Member>>> all_members(const Grammar& grammar,
                                                            const Valuations& valuations,
                                                            std::size_t max_count,
                                                            const Deadline& deadline = {},
                                                            const MemberKey& key = {});

/// The first `count` ways to give values to the variables of an alternative.
std::vector<Tuple> first_valuations(const Production& production, std::size_t count);

}  // namespace joinable::families
