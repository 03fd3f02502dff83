// Looks for an example among members: by size, then at random. One that is found is made small.
#pragma once

#include "checkers/provers/members/examiner.hpp"
#include "checkers/provers/members/members.hpp"

namespace joinable::members {

struct SearchPlan {
  std::uint64_t seed = 0;
  Effort effort = 0;
  /// The search ends with whichever of these two is used up first.
  std::uint64_t count = UINT64_MAX;
  Work budget = SIZE_MAX;
  /// The most cells in a random member, unless all have more.
  std::uint64_t size = 0;
};

/// Adds to `sample` as it goes, so that this is of use also after a LimitError.
void search_examples(const PreparedClaim& claim, const SearchPlan& plan, Sample& sample,
                     const Deadline& deadline);

}  // namespace joinable::members
