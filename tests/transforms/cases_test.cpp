// The verdicts on transforms, and what their reports say.
#include <gtest/gtest.h>

#include <filesystem>

#include "checkers/provers/transforms/transforms.hpp"
#include "tests/support/rounds.hpp"

namespace joinable {
namespace transform_cases {
namespace {

using testing_support::Checked;
using testing_support::checked_for_rounds;

Checked last_claim(const std::string& text, unsigned rounds = 2) {
  const Document document = read_text(text);
  return checked_for_rounds(document, document.claims.back(), rounds);
}

std::string detail(const Result& result, const std::string& label) {
  const auto found = std::ranges::find(result.details, label, &Detail::label);
  return found == result.details.end() ? "" : found->text;
}

void expect_proved_with_certificate(const std::string& path) {
  const Document document = read_file(path);
  DecidedDocument decided{&document};
  for (const Claim& claim : document.claims) {
    decided.decisions.push_back(checked_for_rounds(document, claim, 3));
    EXPECT_EQ(decided.decisions.back().verdict, Verdict::proved) << path << ": " << claim.text;
  }
  for (const Result& result : testing_support::replayed(certify({decided}))) {
    EXPECT_EQ(result.verdict, Verdict::proved) << path << ": " << result.claim;
  }
}

TEST(TransformCases, EveryClaimIsProvedAndReplays) {
  std::size_t files = 0;
  for (const auto& entry :
       std::filesystem::directory_iterator(JOINABLE_SOURCE_DIR "/tests/cases/transforms")) {
    expect_proved_with_certificate(entry.path().string());
    ++files;
  }
  EXPECT_GE(files, 9U);
}

TEST(TransformCases, TheOptimisationsOfTheExamplesGetTheirVerdicts) {
  expect_proved_with_certificate(JOINABLE_SOURCE_DIR "/examples/scopes-optimisations.inet");
  expect_proved_with_certificate(JOINABLE_SOURCE_DIR "/examples/shared-recursion.inet");
}

TEST(TransformReports, AProofListsItsLawsAndACounterexampleIsAWholeProgram) {
  const Document document = read_text(R"(
    values Lit;
    Plus[k](r) >< Lit[n] => r ~ Lit[n + k];
    Over[k](r) >< Lit[n] | k > 0 => r ~ Lit[n / k];
    transform fuse: x ~ Plus[a](Plus[b](r)) => x ~ Plus[a + b](r);
    transform hoist: x ~ Plus[2](Over[2](r)) => x ~ Over[2](Plus[1](r));
    assert sound fuse; assert sound hoist;)");
  EXPECT_EQ(detail(checked_for_rounds(document, document.claims[0], 1).result, "law"),
            "x ~ Plus[a](Plus[b](y)) => x ~ Plus[a + b](y)");
  const Result broken = checked_for_rounds(document, document.claims[1], 2).result;
  ASSERT_EQ(broken.verdict, Verdict::refuted);
  EXPECT_TRUE(equal(*broken.program, read_net("Lit[-1] ~ Plus[2](Over[2](r))")));
  EXPECT_TRUE(equal(*broken.transformed, read_net("Lit[-1] ~ Over[2](Plus[1](r))")));
  EXPECT_EQ(broken.port, "r");
  EXPECT_EQ(broken.derivation->left_end, "gives Lit[0] at r");
  EXPECT_EQ(broken.derivation->right_end, "gives Lit[1] at r");
}

TEST(TransformReports, AFailedHypothesisNamesItsRule) {
  const std::string sound =
      "values A, B(); F(r) >< A => r ~ A; transform t: x ~ F(F(r)) => x ~ F(r);";
  EXPECT_EQ(last_claim(sound).verdict, Verdict::proved);
  for (const auto& [rule, fault] :
       {std::pair("rule odd: G >< A => 0;", "makes a sum"),
        std::pair("rule odd: x ~ G, y ~ H => x ~ y;", "is not connected"),
        std::pair("rule odd: G >< H, x ~ y => x ~ y;", "has a bare wire"),
        std::pair("rule odd: x ~ B => x ~ G;", "fits inside a value"),
        std::pair("rule odd: G(a) >< G(b) => a ~ H, b ~ K;", "not joined in one step")}) {
    const Checked answer = last_claim(sound + rule, 1);
    EXPECT_EQ(answer.verdict, Verdict::unknown) << rule;
    EXPECT_NE(detail(answer.result, "hypothesis").find("odd (line 1)"), std::string::npos) << rule;
    EXPECT_NE(detail(answer.result, "hypothesis").find(fault), std::string::npos) << rule;
  }
}

TEST(TransformReports, AnUnknownShowsTheLawThatWouldNotClose) {
  const Checked answer = last_claim(R"(
    symbol Z: out; symbol S(in): out; symbol Acc(out, in): in; values Z, S;
    Acc(r, y) >< Z => r ~ y;
    rule next: Acc(r, y) >< S(x) => x ~ Acc(r, S(y));
    transform t: x ~ Acc(r, Z) => x ~ r;)",
                                    1);
  EXPECT_EQ(answer.verdict, Verdict::unknown);
  EXPECT_EQ(detail(answer.result, "open law"), "x ~ Acc(y, Z) => x ~ y");
  EXPECT_NE(detail(answer.result, "open pair").find("next (line 4)"), std::string::npos);
}

TEST(TransformProofs, RulesThatTerminateMayJoinInSeveralSteps) {
  const std::string rules = R"(
    values T, F; Not(r) >< T => r ~ F; Not(r) >< F => r ~ T; Id(r) >< T => r ~ T; Id(r) >< F => r ~ F;
    T ~ Not(Not(Not(r))) => r ~ F;)";
  EXPECT_EQ(last_claim(rules + "transform t: x ~ Id(r) => x ~ r;", 3).verdict, Verdict::proved);
  EXPECT_EQ(last_claim(rules + "transform t: x ~ Not(r) => x ~ r;").verdict, Verdict::refuted);
}

TEST(TransformProofs, RangesCountOnlyWhereTheRulesKeepThem) {
  const std::string rules = R"(
    values Lit; assume Lit[n]: n >= 0;
    Abs(r) >< Lit[n] | n < 0 => r ~ Lit[-n] | _ => r ~ Lit[n];
    transform t: x ~ Abs(r) => x ~ r;)";
  EXPECT_EQ(last_claim(rules).verdict, Verdict::proved);
  EXPECT_NE(last_claim(rules + "Dec(r) >< Lit[n] => r ~ Lit[n - 1];", 1).verdict, Verdict::proved);
}

TEST(TransformProofs, ADemandPathMayRunAgainstTheArrows) {
  // Back gives the value at its input, so a value waits for a step that only an input leads to.
  const Checked answer = last_claim(R"(
    symbol A: in; symbol B: in; symbol K: out; symbol Back(in): in; symbol Other(in): in; values A, B;
    Back(r) >< K => r ~ A; Other(r) >< K => r ~ B;
    transform t: x ~ Back(r) => x ~ Other(r);)");
  EXPECT_EQ(answer.verdict, Verdict::refuted);
}

TEST(TransformCounterexamples, ANetThatLoopsLosesItsValueAndASlowOneDoesNot) {
  const std::string start = "values A; F(r) >< A => r ~ A; transform t: x ~ F(r) => x ~ G(r);";
  EXPECT_EQ(last_claim(start + "G(r) >< A => G(r) ~ A;").verdict, Verdict::refuted);
  // It gives the value after more steps than a run of the search takes.
  EXPECT_NE(last_claim(start + "G(r) >< A => W[5000](r) ~ A;" +
                           "W[n](r) >< A | n > 0 => W[n - 1](r) ~ A | _ => r ~ A;",
                       1)
                .verdict,
            Verdict::refuted);
}

TEST(TransformCounterexamples, OneOrderOfStepsThatMissesTheValueIsNone) {
  const std::string choice = R"(
    values A, B; F(r) >< A => r ~ A; Any(r) >< A => r ~ B; Any(r) >< A => r ~ A;)";
  EXPECT_EQ(last_claim(choice + "transform t: x ~ F(r) => x ~ Any(r);", 1).verdict,
            Verdict::unknown);
  EXPECT_EQ(last_claim(choice + "transform t: x ~ Any(r) => x ~ F(r);").verdict, Verdict::refuted);
}

TEST(TransformCounterexamples, TheRandomSearchAloneFindsThemAndSaysWhatItTried) {
  const Document document = read_file(JOINABLE_SOURCE_DIR "/tests/cases/transforms/lists.inet");
  const TransformTest sound = test_transform(document, document.claims[0], 1, 50, 8, {});
  EXPECT_FALSE(sound.counterexample);
  EXPECT_GE(sound.programs_with_values, 50U);
  EXPECT_TRUE(test_transform(document, document.claims[4], 1, 200, 8, {}).counterexample);
}

}  // namespace
}  // namespace transform_cases
}  // namespace joinable
