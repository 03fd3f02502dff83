// What each claim about maps means. The searches and the kernel both start from here. Where loops
// are ignored, every net is taken without its loops. Claims that are bad input throw InputError.
#pragma once

#include <array>
#include <optional>
#include <utility>
#include <vector>

#include "joinable/document.hpp"
#include "lib/morphisms/question.hpp"

namespace joinable::kernel {

/// Positions in the interfaces of two sums.
using NamePairs = std::vector<std::pair<std::uint32_t, std::uint32_t>>;

/// Does one renaming take the summands of `first` to those of `second`, and keep the `fixed` pairs?
struct RenamingQuestion {
  Sum first;
  Sum second;
  NamePairs fixed;
};

/// For `isomorphic` and `equal`. Nothing if the sums differ in their numbers of summands or of free
/// ports, or for `equal` in the names of those.
std::optional<RenamingQuestion> pose_renaming(const Document& document, const Claim& claim);
/// The pairs of ports that `fixed` stands for in two summands.
std::vector<PortPair> fixed_ports(const Context& a, const Context& b, const NamePairs& fixed);

/// A net of the document that must be no sum; `where` takes the blame if it is.
Net single_net(const Document& document, std::size_t net, const Location& where);
/// The pairs that make a morphism between two single nets internal: each free port goes to the free
/// port of the same name, or else to the port with that number. Nothing if one has neither.
std::optional<std::vector<PortPair>> internal_pairs(const NamedSum& source, const NamedSum& target,
                                                    const Net& target_net);

/// For `subnet` and the claims about one map. Nothing if `internal_pairs` gives nothing.
std::optional<MapQuestion> pose_extension(const Document& document, const Claim& claim);
/// For `pushout`: whether each of f, g, h and k extends to a morphism.
std::array<MapQuestion, 4> pose_square(const Document& document, const Claim& claim);

}  // namespace joinable::kernel
