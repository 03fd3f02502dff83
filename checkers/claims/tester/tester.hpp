// The properties that `joinable test` tries on a file. Sampling proves nothing, so an outcome is a
// failure or a count of what was tried. Each function gives one even if its deadline passes.
#pragma once

#include <functional>
#include <optional>

#include "checkers/claims/decision.hpp"
#include "checkers/evidence/confluence.hpp"
#include "checkers/provers/random_nets/random_peaks.hpp"
#include "joinable/double_pushout.hpp"
#include "properties/universality.hpp"

namespace joinable::tester {

/// A counterexample that is found just in time still gets a moment for its replay.
inline Deadline replay_deadline(const Deadline& deadline) {
  return deadline.rest(2 * grace_seconds);
}

/// The limit that has passed, unless all cases were tried.
std::optional<Bound> bound_unless(bool is_complete, const Deadline& deadline);

struct OrdersOutcome {
  PeakSearch search;
  /// Replayed by the kernel.
  std::optional<evidence::Divergence> divergence;
  std::optional<Bound> stopped;
};
/// Different orders of reduction from one net can still meet. Throws kernel::Rejected if the
/// counterexample that it finds fails its replay.
OrdersOutcome try_orders(const System& system, const Trials& trials, const Deadline& deadline);

struct StepFault {
  Context host;
  Step step;
  /// The renaming of the host on which the step gives another result.
  std::optional<Net> renamed;
  /// Or else the square at fault. Without a rival, it does not commute.
  std::optional<Square> square;
  bool is_left_square = false;
  std::optional<Rival> rival;
};

struct StepsOutcome {
  enum class Property : std::uint8_t { renaming, squares };
  Property property = Property::renaming;
  std::uint64_t nets = 0;
  std::uint64_t steps = 0;
  std::optional<StepFault> fault;
  std::optional<Bound> stopped;
  /// The steps in which a side of the rule and its context close a loop together, and the one of
  /// them with the smallest host.
  std::uint64_t loop_cases = 0;
  std::optional<std::pair<Context, Step>> smallest_loop_case;
};

/// How a step is taken, with and without its squares. Only tests pass anything but the library's.
using StepFunction = std::function<Reduct(const Rule&, std::size_t, const Context&, const Match&)>;
using SquaresFunction = std::function<std::vector<DoublePushout>(const Rule&, std::size_t,
                                                                 const Context&, const Match&)>;

/// A step gives an equal result on a renamed net.
StepsOutcome try_renaming(const System& system, const Trials& trials, const Deadline& deadline,
                          const StepFunction& take = joinable::apply);
/// The two squares of a step commute, and are universal unless they close a loop jointly.
StepsOutcome try_squares(const System& system, const Trials& trials, const Deadline& deadline,
                         const SquaresFunction& squares_of = double_pushouts);

struct ClaimOutcome {
  /// What settles the claim, or the bound at which deciding it exactly stopped. If there is none,
  /// the fields below say what was tried.
  std::optional<Decision> decision;
  /// Renamings, squares, members or programs, by the kind of the claim.
  std::uint64_t tried = 0;
  std::optional<Bound> stopped;
  /// For a claim with `from`: the members on which the work ran out.
  std::uint64_t unsettled = 0;
  /// For `sound`: the programs that gave a value and had a place for the transform.
  std::uint64_t with_values = 0;
  /// For `pushout`: whether the maps form a commuting square, and a square that tells against it.
  bool commutes = false;
  std::optional<Rival> rival;
  /// For `isomorphic`: renamings of the two nets, of which the claim is false.
  std::vector<NetDefinition> renamed;
  /// Whether the trial contradicts the exact verdict, which is a fault of ours.
  bool contradicts_checker = false;
  /// For a claim on programs against which nothing was found.
  std::vector<Diagnostic> caveats;
};

bool is_testable(const Claim& claim);
/// Throws InputError if the claim is bad input. `deadline` is `options.timeout_seconds` away.
ClaimOutcome try_claim(const Document& document, const Claim& claim, const Trials& trials,
                       const CheckOptions& options, const Deadline& deadline);

}  // namespace joinable::tester
