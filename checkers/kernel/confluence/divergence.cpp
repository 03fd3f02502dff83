// Checks that two nets never meet, and with that a counterexample to confluence.
#include <algorithm>
#include <unordered_set>

#include "checkers/kernel/confluence/confluence.hpp"
#include "checkers/kernel/reducts.hpp"
#include "checkers/kernel/separation/separation.hpp"

namespace joinable::kernel {
namespace {

using Fingerprints = std::unordered_set<std::string>;

Fingerprints all_reducts(const System& system, const Sum& start, std::size_t most,
                         const Deadline& deadline, const Sum& origin) {
  Fingerprints seen;
  for_each_reduct(
      system, start, most, false, deadline,
      [&](const Sum& /*reduct*/, const std::string& print) { seen.insert(print); }, origin);
  return seen;
}

}  // namespace

void check_apartness(const System& system, const Sum& left, const Sum& right, bool right_reduces,
                     const evidence::Apartness& apartness, const Deadline& deadline,
                     const Sum& origin) {
  if (apartness.invariant) {
    (right_reduces ? check_separation : check_unreachable)(system, left, right,
                                                           *apartness.invariant, deadline);
    return;
  }
  const Fingerprints of_left = all_reducts(system, left, apartness.reducts, deadline, origin);
  const Fingerprints of_right =
      right_reduces ? all_reducts(system, right, apartness.reducts, deadline, origin)
                    : Fingerprints{fingerprint(right, deadline)};
  require(
      std::ranges::none_of(of_left, [&](const std::string& net) { return of_right.contains(net); }),
      "the two nets have a common reduct");
}

void check_divergence(const System& system, const evidence::Divergence& divergence,
                      const Deadline& deadline) {
  require_counts(system, divergence.start);
  require(has_one_typing(system, {divergence.start}, divergence.left, {divergence.start},
                         divergence.right, deadline),
          "the two derivations give a free port different types");
  check_apartness(system, run(system, {divergence.start}, divergence.left, deadline),
                  run(system, {divergence.start}, divergence.right, deadline), true,
                  divergence.apartness, deadline, {divergence.start});
}

}  // namespace joinable::kernel
