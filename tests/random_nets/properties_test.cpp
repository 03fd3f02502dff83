#include <gtest/gtest.h>

#include <algorithm>
#include <filesystem>

#include "checkers/provers/random_nets/forks.hpp"
#include "checkers/provers/random_nets/random_peaks.hpp"
#include "tests/support/nets.hpp"
#include "tests/support/random_tests.hpp"

namespace joinable::tester {
namespace {

using testing_support::source_path;

std::vector<std::string> case_files(const std::string& folder, const std::string& prefix) {
  std::vector<std::string> paths;
  for (const auto& entry :
       std::filesystem::directory_iterator(source_path("tests/cases/" + folder))) {
    if (entry.path().filename().string().starts_with(prefix)) {
      paths.push_back(entry.path().string());
    }
  }
  std::ranges::sort(paths);
  EXPECT_FALSE(paths.empty());
  return paths;
}

Result orders_in(const std::string& text, Trials trials = {.cases = 300}) {
  return test_orders(read_text(text), trials, Deadline());
}

std::string detail(const Result& result, const std::string& label) {
  const auto found = std::ranges::find(result.details, label, &Detail::label);
  return found == result.details.end() ? "" : found->text;
}

void expect_pass(const Result& result) {
  EXPECT_EQ(result.verdict, Verdict::unknown) << result.claim << ": " << result.reason;
  EXPECT_EQ(result.finding, "no counterexample found");
}

TEST(Orders, RefuteEveryBrokenCaseWithASmallNet) {
  for (const char* folder : {"plain", "parameters", "sums"}) {
    for (const std::string& path : case_files(folder, "no-")) {
      SCOPED_TRACE(path);
      const Document document = read_file(path);
      for (const std::uint64_t seed : {0, 1, 2}) {
        const Result result = test_orders(document, {.seed = seed}, Deadline());
        ASSERT_EQ(result.verdict, Verdict::refuted);
        EXPECT_LE(result.witness->start.summands.at(0).net().cells().size(), 4U);
        EXPECT_EQ(detail(result, "repeat"), "with --seed " + std::to_string(seed));
      }
    }
  }
}

TEST(AllProperties, PassEverySoundCase) {
  for (const char* folder : {"plain", "parameters", "sums", "prover"}) {
    for (const std::string& path : case_files(folder, "yes-")) {
      SCOPED_TRACE(path);
      const Document document = read_file(path);
      const Trials trials{.cases = 100};
      expect_pass(test_orders(document, trials, Deadline()));
      expect_pass(test_renaming(document, trials, Deadline()));
      expect_pass(test_squares(document, trials, Deadline()));
    }
  }
}

TEST(Orders, ShrinkParametersToWhereTheRulesDisagree) {
  const Result result = test_orders(
      read_file(source_path("tests/cases/parameters/no-one-value.inet")), {}, Deadline());
  ASSERT_TRUE(result.witness);
  EXPECT_NE(print(result.witness->start).find("Num[1000003]"), std::string::npos);
}

TEST(Orders, ReplayEndsThatOnlyAConstantKeepsFromMatching) {
  const Result result = orders_in("x ~ A[0] => x ~ A[1]; x ~ A[0] => x ~ A[2];");
  EXPECT_EQ(result.verdict, Verdict::refuted);
  EXPECT_EQ(result.reason, "two normal forms");
}

TEST(Orders, KeepToTheNetsThatCount) {
  const Document document =
      read_file(source_path("tests/cases/prover/no-acyclic-still-apart.inet"));
  const Result result = test_orders(document, {}, Deadline());
  ASSERT_TRUE(result.witness);
  const Net& start = result.witness->start.summands.at(0).net();
  EXPECT_TRUE(counts(document.system, start));
  EXPECT_EQ(start.cells().size(), 3U);
}

TEST(Orders, KeepToTheRangesAlsoWhenShrinking) {
  const std::string rules = "x ~ A[n] | n < 9 || n > 100 => x ~ B; x ~ A[n] => x ~ C;";
  expect_pass(orders_in("assume A[n]: n >= 9 && n <= 100;" + rules));
  EXPECT_EQ(print(orders_in("assume A[n]: n >= 9;" + rules).witness.value().start), "x ~ A[101]");
}

TEST(Orders, FollowLongReductionsToTheirEnds) {
  const std::string countdown =
      "r ~ Count[n, k] | n > 0 => r ~ Count[n - 1, k];\n"
      "r ~ Go => r ~ Count[400, 0];\n";
  EXPECT_EQ(orders_in(countdown + "r ~ Go => r ~ Count[401, 1];").verdict, Verdict::refuted);
  expect_pass(orders_in(countdown + "r ~ Go => r ~ Count[401, 0];"));
}

TEST(Orders, DoNotTakeEndlessGrowthForDivergence) {
  const Result result = orders_in("x ~ A => x ~ S(A); x ~ A => x ~ S(S(A));", {.cases = 30});
  expect_pass(result);
  EXPECT_NE(detail(result, "unfinished"), "");
}

TEST(Orders, SurviveNumbersThatOutgrowTheirLimit) {
  expect_pass(orders_in("x ~ A[n] => x ~ A[n * n + 2];", {.cases = 10}));
}

TEST(AllProperties, TakeStepsWhereThereAreTooManyToList) {
  std::string left = "x ~ A";
  std::string right = "x ~ B";
  for (const char* name : {"a", "b", "c", "d", "e", "f", "g", "h", "i"}) {
    left += std::string(", ") + name + " ~ A";
    right += std::string(", ") + name + " ~ B";
  }
  const Document document = read_text(left + " => " + right + ";");
  const Trials trials{.cases = 10};
  EXPECT_EQ(detail(test_orders(document, trials, Deadline()), "never fired"), "");
  EXPECT_EQ(test_renaming(document, trials, Deadline()).reason,
            "tried 2 steps in 2 random nets (seed 0)");
}

TEST(Renaming, FollowsBareWires) {
  expect_pass(
      test_renaming(read_text("x ~ A, y ~ z => x ~ B, y ~ N(z);"), {.cases = 200}, Deadline()));
}

TEST(Orders, StartWhereTheDerivationsPart) {
  const Result result = orders_in(
      "rule go: x ~ Go => x ~ B; rule one: x ~ B => x ~ C;\n"
      "rule two: x ~ B => x ~ D;",
      {.seed = 3});
  ASSERT_TRUE(result.witness);
  EXPECT_EQ(result.witness->left.size(), 1U);
  EXPECT_EQ(result.cause.find("go"), std::string::npos) << result.cause;
}

TEST(Orders, CallOnlyNormalFormsNormal) {
  const Result result = orders_in("x ~ A => x ~ B; x ~ A => x ~ C; x ~ B => x ~ B;");
  ASSERT_TRUE(result.witness);
  const std::vector ends{result.witness->left_end, result.witness->right_end};
  EXPECT_EQ(std::ranges::count(ends, "a normal form"), 1);
}

TEST(Orders, RestOnNoIllTypedStep) {
  const Document document = read_text(
      "symbol T: out; symbol U: out; symbol E: in; symbol N(in): out;\n"
      "x ~ T, y ~ z => x ~ U, y ~ N(z);\n");
  const Context host = testing_support::context_of("T ~ E");
  EXPECT_FALSE(ForkFinder(document.system).survey(host, 1, Deadline()).fork);
  // Nets with a wire that the rule may lie on do fork.
  EXPECT_EQ(test_orders(document, {}, Deadline()).verdict, Verdict::refuted);
}

TEST(Orders, NameTheRulesThatNeverFired) {
  const Result result = orders_in(
      "rule live: x ~ A[n] => x ~ B;\n"
      "rule dead: x ~ A[n] | n * n < 0 => x ~ C;");
  expect_pass(result);
  EXPECT_EQ(detail(result, "never fired"), "dead (line 2)");
  EXPECT_NE(result.reason.find("300 random nets"), std::string::npos) << result.reason;
  EXPECT_NE(orders_in("x ~ A => x ~ B;").reason.find("every rule fired"), std::string::npos);
}

TEST(Orders, BearOutAFileThatDeniesConfluence) {
  const Result result = orders_in("x ~ A => x ~ B; x ~ A => x ~ C; assert not confluent;");
  EXPECT_EQ(result.claim, "not confluent");
  EXPECT_EQ(result.verdict, Verdict::proved);
  EXPECT_TRUE(result.witness);
}

TEST(Orders, DoNotBearOutADenialWithoutAWitness) {
  const Result result =
      orders_in("x ~ A => x ~ B; x ~ A => x ~ C; x ~ B => x ~ C; assert not confluent;");
  EXPECT_EQ(result.verdict, Verdict::unknown);
  EXPECT_FALSE(result.witness);
}

TEST(AllProperties, AreUndecidedAndNoPassOnceTheDeadlineHasPassed) {
  const Document document = read_text("x ~ A => x ~ B; net N = x ~ A; assert isomorphic N N;");
  const Deadline passed;
  passed.cancel();
  EXPECT_EQ(test_orders(document, {}, passed).finding, "undecided");
  EXPECT_EQ(test_renaming(document, {}, passed).finding, "undecided");
  EXPECT_EQ(test_squares(document, {}, passed).finding, "undecided");
  EXPECT_EQ(test_claim(document, document.claims[0], {}, passed).finding, "undecided");
  EXPECT_THROW(find_random_peak(document.system, 0, 1, passed), LimitError);
}

TEST(RandomPeak, IsTheSameForTheSameSeed) {
  const System system = read_file(source_path("tests/cases/plain/no-erase-shortcut.inet")).system;
  const auto first = find_random_peak(system, 7, 2, Deadline());
  const auto second = find_random_peak(system, 7, 2, Deadline());
  ASSERT_TRUE(first && second);
  EXPECT_EQ(first->start.net(), second->start.net());
  EXPECT_EQ(first->left, second->left);
  EXPECT_EQ(first->right, second->right);
}

TEST(Renaming, CatchesAStepThatLooksAtPortNumbers) {
  const auto by_parity = [](const Rule& rule, std::size_t branch, const Context& host,
                            const Match& match) {
    const bool is_odd = host.net().cells()[match.cells[0]].ports[0] % 2 == 1;
    return is_odd ? Reduct{Expr::constant(1), {host}} : apply(rule, branch, host, match);
  };
  const Result result = test_renaming(read_text("x ~ A => x ~ B;"), {}, Deadline(), by_parity);
  ASSERT_EQ(result.verdict, Verdict::refuted);
  EXPECT_LE(result.derivation->start.summands.at(0).net().cells().size(), 2U);
}

TEST(Squares, CatchAReductWithAWireToSpare) {
  const auto padded = [](const Rule& rule, std::size_t branch, const Context& host,
                         const Match& match) {
    std::vector<DoublePushout> steps = double_pushouts(rule, branch, host, match);
    Square& right = steps.at(0).right;
    const Port fresh = right.corner().fresh_port();
    const Morphism pad = inclusion(right.corner(), {}, Net({{fresh, fresh + 1}}, {}, {}));
    right = {right.f(), right.g(), compose(pad, right.h()), compose(pad, right.k())};
    return steps;
  };
  const Result result = test_squares(read_text("x ~ A => x ~ B;"), {}, Deadline(), padded);
  ASSERT_EQ(result.verdict, Verdict::refuted);
  EXPECT_NE(result.reason.find("right square is no pushout"), std::string::npos) << result.reason;
  EXPECT_EQ(result.derivation->start.summands.at(0).net().cells().size(), 1U);
}

TEST(Squares, NoteLoopsClosedJointlyWithoutFailing) {
  const Result cut =
      test_squares(read_text("Par(a, b) >< Times(c, d) => a ~ c, b ~ d;"), {}, Deadline());
  expect_pass(cut);
  EXPECT_NE(detail(cut, "note").find("close a loop"), std::string::npos);
  EXPECT_EQ(detail(test_squares(read_text("x ~ A => x ~ B;"), {}, Deadline()), "note"), "");
}

TEST(Claims, StandAsWrittenAndFailWhenTurnedRound) {
  int tested = 0;
  for (const std::string& path : case_files("claims", "")) {
    const Document document = read_file(path);
    for (Claim claim : document.claims) {
      if (is_testable(claim)) {
        SCOPED_TRACE(path + ": " + claim.text);
        expect_pass(test_claim(document, claim, {.cases = 200}, Deadline()));
        claim.negated = !claim.negated;
        EXPECT_EQ(test_claim(document, claim, {.cases = 200}, Deadline()).verdict,
                  Verdict::refuted);
        ++tested;
      }
    }
  }
  EXPECT_GE(tested, 9);
}

TEST(Claims, OnSumsStandAgainstRenamings) {
  const Document document = read_text(
      "net A = x ~ P, y ~ Q + x ~ P, y ~ P;\n"
      "net B = u ~ P, v ~ P + u ~ Q, v ~ P;\n"
      "assert isomorphic A B;");
  expect_pass(test_claim(document, document.claims[0], {}, Deadline()));
}

}  // namespace
}  // namespace joinable::tester
