// Decides claims with `from` by looking at members: a smallest example, or all of a finite family.
#pragma once

#include "checkers/evidence/evidence.hpp"
#include "checkers/search/portfolio.hpp"
#include "joinable/document.hpp"

namespace joinable::members {

/// The method refers to the document and the claim.
Method<evidence::Evidence> member_method(const Document& document, const Claim& claim,
                                         std::uint64_t seed, const Deadline& deadline);

struct Sample {
  /// An `Example` or a `DivergingMember`, shrunk.
  std::optional<evidence::OnMembers> example;
  std::uint64_t members = 0;
  /// Those whose reducts were too many, or whose run was too long, to tell.
  std::uint64_t unsettled = 0;
  /// False if the deadline passed.
  bool is_complete = true;
};

/// Tries `count` members or all there are: half of them by size, and the others at random with up
/// to `size` cells. Stops early, and without throwing, when the deadline passes.
Sample sample_members(const Document& document, const Claim& claim, std::uint64_t seed,
                      std::uint64_t count, std::uint32_t size, const Deadline& deadline);

}  // namespace joinable::members
