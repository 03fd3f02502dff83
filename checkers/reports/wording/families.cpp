// Puts verdicts on the members of a family into words.
#include "checkers/reports/wording/invariants.hpp"

namespace joinable {

void word_family(const Subject& subject, Result& result) { word_invariant(subject, result); }

}  // namespace joinable
