// Ranges narrow the critical pairs only where every rule keeps them.
#include <gtest/gtest.h>

#include "checkers/provers/confluence/criteria.hpp"
#include "tests/confluence/checking.hpp"

namespace joinable::testing_support {
namespace {

/// The two rules disagree on a count of zero or less.
constexpr const char* takers = R"(
    rule take: Take(r) >< Many[n] | n == 1 => r ~ None | _ => r ~ Many[n - 1];
    rule quick: Take(r) >< Many[n] | n > 1 => r ~ Many[n - 1] | _ => r ~ None;)";

std::string within(const std::string& range, const std::string& more = "") {
  return "assume Many[n]: " + range + ";" + takers + more;
}

TEST(Ranges, NarrowAProofOnlyIfTheKernelFindsThemKept) {
  const System kept = system_of(within("n > 0"));
  const evidence::ConfluenceProof proof = prove_in_one_step(Problem(kept, {}), 0, {}).value();
  EXPECT_NO_THROW(kernel::check_confluence(kept, proof, {}));
  for (const std::string& text : {std::string(takers), within("n > -1"),
                                  within("n > 0", "Drop(r) >< Many[n] => r ~ Many[n - 1];")}) {
    EXPECT_THROW(kernel::check_confluence(system_of(text), proof, {}), kernel::Rejected) << text;
  }
}

TEST(Ranges, StayLeftWhenTheRuleThatLeavesThemIsDropped) {
  // Only `down` leaves the range. Its sides are joined by `up`, but its reducts must still meet.
  const System system = system_of(
      "assume N[n]: n > 0; rule down: r ~ A => r ~ N[0]; rule up: r ~ N[0] => r ~ A;"
      "r ~ N[0] => r ~ B; r ~ N[0] => r ~ C;");
  const evidence::Revision drop_down{{}, {{0, {{}, {Step{1, 0, 0, {{0}}}}}}}};
  EXPECT_NO_THROW(kernel::revise(system, drop_down, {}));
  EXPECT_THROW(kernel::check_confluence(system, {{drop_down}, evidence::DecreasingDiagrams{}}, {}),
               kernel::Rejected);
}

TEST(Ranges, HoldAtTheStartOfACounterexample) {
  const Result inside = decision_on(within("n != 0 && n != 1")).result;
  EXPECT_EQ(print(inside.witness.value().start), "Take(r) ~ Many[-1]");

  for (const std::string step : {"1", "3"}) {
    const std::string text =
        within("n > 0", "rule drop: Drop(r) >< Many[n] => r ~ Many[n - " + step + "];");
    const Result reached = decision_within_rounds(text, 2).result;
    EXPECT_TRUE(counts(system_of(text), reached.witness.value().start.summands.at(0).net()));
    EXPECT_TRUE(reached.details.at(0).text.starts_with("rule drop can leave the ranges"));
  }
}

TEST(Ranges, ThatARuleLeavesStillAllowAProofForAllValues) {
  const Result result = decision_on(
                            "assume N[n]: n > 0; group g = F(r), G(r);"
                            "rule lower for X in g: X >< N[n] => commute N[n - 1];")
                            .result;
  EXPECT_EQ(result.verdict, Verdict::proved);
  EXPECT_TRUE(result.details.at(0).text.starts_with("rule lower for X = F can leave"));
}

}  // namespace
}  // namespace joinable::testing_support
