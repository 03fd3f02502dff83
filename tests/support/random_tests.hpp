// Tries and words a property, as `joinable test` does.
#pragma once

#include "checkers/reports/wording/tests.hpp"

namespace joinable::tester {

inline Result test_orders(const Document& document, const Trials& trials,
                          const Deadline& deadline) {
  return describe(document, trials, try_orders(document.system, trials, deadline));
}

inline Result test_renaming(const Document& document, const Trials& trials,
                            const Deadline& deadline, const StepFunction& take = joinable::apply) {
  return describe(document, trials, try_renaming(document.system, trials, deadline, take));
}

inline Result test_squares(const Document& document, const Trials& trials, const Deadline& deadline,
                           const SquaresFunction& squares_of = double_pushouts) {
  return describe(document, trials, try_squares(document.system, trials, deadline, squares_of));
}

inline Result test_claim(const Document& document, const Claim& claim, const Trials& trials,
                         const Deadline& deadline) {
  return describe(document, claim, trials, try_claim(document, claim, trials, {}, deadline));
}

}  // namespace joinable::tester
