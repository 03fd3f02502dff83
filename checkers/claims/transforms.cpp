// The claim `sound`.
#include "checkers/claims/decision.hpp"

namespace joinable {

Decision decide_sound(const Question& /*question*/) { return {}; }

}  // namespace joinable
