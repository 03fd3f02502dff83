// Puts the outcomes of `joinable test` into words. A failure is `refuted`, and a pass is `unknown`.
#pragma once

#include "checkers/claims/tester/tester.hpp"
#include "checkers/reports/result.hpp"

namespace joinable::tester {

Result describe(const Document& document, const Trials& trials, const OrdersOutcome& outcome,
                const Deadline& deadline = {});
Result describe(const Document& document, const Trials& trials, const StepsOutcome& outcome);
Result describe(const Document& document, const Claim& claim, const Trials& trials,
                const ClaimOutcome& outcome, const Deadline& deadline = {});

}  // namespace joinable::tester
