// From a decision to the result that reports show. Each kind of claim has a `word_` function.
#pragma once

#include "checkers/claims/decision.hpp"
#include "checkers/reports/result.hpp"

namespace joinable {

/// The most time for a search that only makes a result easier to read.
inline constexpr double polishing_seconds = 10;

/// Takes what is left of `deadline`, or a moment. A result that is cut short has a note on that.
Result describe(const Document& document, const Claim& claim, const Decision& decision,
                const Deadline& deadline = {});
void note_cut_short(Result& result, const LimitError& limit);

/// "the time limit of 60 s", to follow "stopped at".
std::string describe(const Bound& bound);

struct Subject {
  const Document& document;
  const Claim& claim;
  const Decision& decision;
  /// For the little that wording computes, such as simpler conditions.
  Deadline deadline;
};

// These get a result with its place, claim, verdict, finding and scope, and for an unknown the
// bound as its reason. They add all else.
void word_confluence(const Subject& subject, Result& result);
void word_termination(const Subject& subject, Result& result);
void word_reduction(const Subject& subject, Result& result);
void word_family(const Subject& subject, Result& result);
void word_transform(const Subject& subject, Result& result);
void word_maps(const Subject& subject, Result& result);

}  // namespace joinable
