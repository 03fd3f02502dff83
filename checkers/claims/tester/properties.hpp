// The properties that `joinable test` tries on a file. A failure is `refuted`. A pass is `unknown`,
// because sampling proves nothing. Each function gives a result even if its deadline passes.
#pragma once

#include <functional>
#include <vector>

#include "checkers/provers/random_nets/trials.hpp"
#include "checkers/reports/result.hpp"
#include "joinable/double_pushout.hpp"
#include "lib/base/deadline.hpp"

namespace joinable::tester {

/// A counterexample that is found just in time still gets this long for its replay.
inline constexpr double replay_seconds = 60;

/// Different orders of reduction from one net can still meet. Throws kernel::Rejected if the
/// counterexample that it finds fails its replay.
Result test_orders(const Document& document, const Trials& trials, const Deadline& deadline);

/// How a step is taken, with and without its squares. Only tests pass anything but the library's.
using StepFunction = std::function<Reduct(const Rule&, std::size_t, const Context&, const Match&)>;
using SquaresFunction = std::function<std::vector<DoublePushout>(const Rule&, std::size_t,
                                                                 const Context&, const Match&)>;

/// A step gives an equal result on a renamed net.
Result test_renaming(const Document& document, const Trials& trials, const Deadline& deadline,
                     const StepFunction& take = joinable::apply);
/// The two squares of a step commute, and are universal unless they close a loop jointly.
Result test_squares(const Document& document, const Trials& trials, const Deadline& deadline,
                    const SquaresFunction& squares_of = double_pushouts);

/// Whether the claim is `pushout` or `isomorphic`, with or without `not`.
bool is_testable(const Claim& claim);
/// Such a claim stands against random squares or renamings. Throws InputError if it is bad input.
Result test_claim(const Document& document, const Claim& claim, const Trials& trials,
                  const Deadline& deadline);

}  // namespace joinable::tester
