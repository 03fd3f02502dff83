// Puts verdicts on transforms into words.
#include "checkers/reports/wording/describe.hpp"

namespace joinable {

void word_transform(const Subject& /*subject*/, Result& /*result*/) {}

}  // namespace joinable
