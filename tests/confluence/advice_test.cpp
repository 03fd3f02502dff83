// What a report says besides the verdict: open pairs, conditions, advice and repairs.
#include <gtest/gtest.h>

#include <algorithm>

#include "checkers/claims/confluence/survey.hpp"
#include "checkers/reports/wording/confluence/pairs.hpp"
#include "tests/confluence/checking.hpp"

namespace joinable::testing_support {
namespace {

ShownPair first_open_pair(const std::string& text, const Deadline& deadline = {}) {
  const System system = system_of(text);
  const Problem problem(system, {});
  const std::vector<SurveyedPair> pairs = deadline.passed()
                                              ? survey_pairs(problem, nullptr, 1, deadline)
                                              : survey_open_pairs(problem, deadline).pairs;
  return ForkPresenter(system, {}, deadline).shown(pairs.at(0));
}

Deadline passed_deadline() {
  Deadline passed = Deadline().child();
  passed.cancel();
  return passed;
}

constexpr const char* countdown =
    "r ~ F[n] | n > 0 => r ~ Down[n]; r ~ F[n] | n > 0 => r ~ Z;"
    "r ~ Down[n] | n > 0 => r ~ Down[n - 1] | _ => r ~ Z;";

TEST(OpenPairs, ThatNeedInductionShowValuesThatNoJoinCovers) {
  const ShownPair pair = first_open_pair(countdown);
  EXPECT_EQ(pair.status, PairStatus::open);
  EXPECT_TRUE(pair.summary.starts_with("joins in 24 cases")) << pair.summary;
  EXPECT_TRUE(pair.cases.at(0).condition.starts_with("n >")) << pair.cases[0].condition;
  EXPECT_TRUE(pair.cases[0].values.starts_with("n == "));
}

TEST(OpenPairs, ShowTheirConditionAndTheBoundOfTheSearch) {
  const ShownPair pair = first_open_pair(
      "const FAR = 1000000000;"
      "x ~ A[i, m] | i == 0 && m == 1 => x ~ C[FAR] | i == 0 && m > 1 => x ~ B | i == 0 => x ~ "
      "C[0];"
      "x ~ A[i, m] | m <= 1 => x ~ C[FAR]; x ~ C[i] => x ~ C[i + 1];");
  EXPECT_TRUE(pair.summary.starts_with("no join was found within")) << pair.summary;
  EXPECT_EQ(pair.cases.at(0).condition, "i == 0 && m <= 0");
  EXPECT_EQ(pair.cases[0].values, "i == 0 && m == 0");
}

TEST(OpenPairs, ThatWereNotSearchedSaySo) {
  const ShownPair pair = first_open_pair(countdown, passed_deadline());
  EXPECT_TRUE(pair.summary.starts_with("not searched")) << pair.summary;
  EXPECT_EQ(pair.cases.at(0).condition, "n > 0");
}

TEST(OpenPairs, ShowBranchesWhoseSidesDiffer) {
  const ShownPair pair = first_open_pair(
      "x ~ A[n] | n > 5 => x ~ B | n > 2 => x ~ C[n] | _ => x ~ D; x ~ A[n] | n > 4 => x ~ B;",
      passed_deadline());
  const Diagram& shown = pair.cases.at(0);
  EXPECT_EQ(shown.values, "n == 5");
  EXPECT_NE(print(shown.left.at(0).result, shown.variables),
            print(shown.right.at(0).result, shown.variables));
}

TEST(OpenPairs, PassOverManyBranchesThatAgreeAndOmitALongCondition) {
  std::string rule = "r ~ F[n]";
  for (int value = 0; value < 26; ++value) {
    rule += " | n == " + std::to_string(2 * value) + " => r ~ K[" + std::to_string(value) + "]";
  }
  const ShownPair pair = first_open_pair(rule + " | n > 99 => r ~ Down[n];" + rule +
                                         " | n > 99 => r ~ Z;"
                                         "r ~ Down[n] | n > 0 => r ~ Down[n - 1] | _ => r ~ Z;");
  EXPECT_EQ(pair.cases.at(0).left.at(0).step.branch, 26);
  EXPECT_TRUE(pair.cases[0].condition.starts_with("n >")) << pair.cases[0].condition;

  const ShownPair unsearched = first_open_pair(
      rule + " | _ => r ~ Y; r ~ F[n] | n < 0 || n % 2 == 1 => r ~ Z;", passed_deadline());
  EXPECT_EQ(unsearched.cases.at(0).condition, "");
  EXPECT_EQ(unsearched.cases[0].values, "n == 1");
}

TEST(OpenPairs, AreNotThoseWhoseSidesAreAlwaysEqual) {
  for (const char* rule : {"x ~ A => x ~ B;", "x ~ A[n] | n > 0 => x ~ B[n] | _ => x ~ C;"}) {
    EXPECT_EQ(first_open_pair(std::string(rule) + rule, passed_deadline()).summary,
              "both steps give the same net");
  }
}

TEST(Conditions, LoseImpliedPartsAlsoWhenTheTimeIsUp) {
  const Rule rule =
      system_of("x ~ A[i] | i > 0 && i != 0 && i * i != 49 && i > 3 && i != 2 && i != 9 => x ~ B;")
          .rules[0];
  EXPECT_EQ(print(ConditionSimplifier(passed_deadline()).simplified(rule.branches()[0].guard),
                  rule.info().variables),
            "i * i != 49 && i > 3 && i != 9");
}

TEST(Conditions, AreShortenedAndKeepTheirMeaning) {
  ConditionSimplifier simplifier({});
  for (const auto& [text, expected] : std::vector<std::pair<std::string, std::string>>{
           {"i == 0 && !(i == 0 && m == 1) && !(i == 0 && m > 1)", "i == 0 && m <= 0"},
           {"!(i < m) && !(i > m)", "i == m"},
           {"i > 0 && i - 1 > 0 && !(i - 1 - 1 > 0)", "i == 2"},
           {"i > 3 || i > 7 && m == 2", "i > 3"},
           {"i > m || i == m && m > i", "i > m"},
           {"i > 0 || i <= 0", "1"},
           {"i % 2 == 0 && m > i", "i % 2 == 0 && m > i"}}) {
    const Rule rule = system_of("x ~ A[i, m] | " + text + " => x ~ B;").rules[0];
    const Expr& guard = rule.branches()[0].guard;
    const Expr shorter = simplifier.simplified(guard);
    EXPECT_EQ(print(shorter, rule.info().variables), expected);
    for (std::int64_t both_values = 0; both_values < 144; ++both_values) {
      const std::vector<Integer> values{both_values / 12 - 3, both_values % 12 - 3};
      ASSERT_EQ(evaluate(shorter, values) == 0, evaluate(guard, values) == 0) << text;
    }
  }
}

bool helps_with(const Result& result, std::string_view words) {
  return std::ranges::any_of(
      result.help, [&](const std::string& help) { return help.find(words) != std::string::npos; });
}

TEST(Advice, OnAssumptionsLeadsToAProof) {
  const std::string loops = case_text("plain/no-eta-loops");
  EXPECT_TRUE(helps_with(decision_on(loops).result, "`ignore loops;`"));
  EXPECT_EQ(decision_on(loops + "ignore loops;").verdict, Verdict::proved);

  const std::string rings = case_text("plain/no-associativity-ring");
  const Result result = decision_on(rings).result;
  EXPECT_TRUE(helps_with(result, "`assume acyclic;`"));
  EXPECT_EQ(decision_on(rings + result.details.at(0).text + "assume acyclic;").verdict,
            Verdict::proved);
}

TEST(Advice, OnAssumptionsIsWithheldWhereItWouldNotHelp) {
  const std::string ring =
      "symbol N(in): out; symbol M(in): out; r ~ N(N(x)) => r ~ x;"
      "w ~ N(N(w)) => w ~ M(w);";
  // Only a ring fails, but a rule makes that ring.
  const std::string makes_ring = ring + "symbol Z: out; r ~ Z => r ~ Z, w ~ N(N(w));";
  for (const std::string& text :
       {makes_ring, case_text("plain/no-amb"),
        case_text("plain/no-eta-loops") + "x ~ A => x ~ B(C); x ~ A => x ~ C;"}) {
    const Result result = decision_on(text).result;
    EXPECT_EQ(result.verdict, Verdict::refuted);
    EXPECT_FALSE(helps_with(result, "acyclic") || helps_with(result, "ignore loops")) << text;
  }
}

TEST(Advice, IsNotGivenOnAProvedNotConfluent) {
  for (const std::string& text : {case_text("plain/no-eta-loops"), string_rules("a>b a>c")}) {
    const Result result = decision_on(text + "assert not confluent;").result;
    EXPECT_EQ(result.verdict, Verdict::proved);
    EXPECT_TRUE(result.help.empty() && result.repair.empty());
  }
}

/// The statements of the repair, with which the file must be proved.
std::string repair_of(const std::string& text) {
  const Result result = decision_on(text).result;
  EXPECT_EQ(result.verdict, Verdict::refuted);
  std::string statements;
  for (const std::string& statement : result.repair) {
    statements += statement;
  }
  if (!statements.empty()) {
    EXPECT_EQ(decision_on(text + "\n" + statements).verdict, Verdict::proved) << statements;
  }
  return statements;
}

TEST(Repairs, CompleteAMonoid) {
  EXPECT_EQ(
      repair_of("symbol M(in, in): out; symbol U: out; assume acyclic;"
                "r ~ M(M(x, y), z) => r ~ M(x, M(y, z)); r ~ M(x, U) => r ~ x; // no newline"),
      "r ~ M(x, M(U, z)) => r ~ M(x, z);");
}

TEST(Repairs, FollowRulesThatGrowWhateverTheSymbolsAreCalled) {
  std::string names = "FGM";
  do {
    const auto renamed = [&](std::string text) {
      for (char& letter : text) {
        const std::size_t role = std::string_view("FGM").find(letter);
        letter = role == std::string_view::npos ? letter : names[role];
      }
      return text;
    };
    const std::string repair = repair_of(
        renamed("symbol F(in): out; symbol G(in): out; symbol M(in, in): out; assume acyclic;"
                "r ~ F(M(x, y)) => r ~ M(F(x), F(y)); r ~ F(F(x)) => r ~ G(x);"));
    EXPECT_EQ(std::ranges::count(repair, ';'), 2) << names;
    EXPECT_NE(repair.find(renamed("r ~ G(M(x, y)) => r ~ M(G(x), G(y));")), std::string::npos)
        << repair;
  } while (std::ranges::next_permutation(names).found);
}

TEST(Repairs, MayNeedSeveralRules) {
  EXPECT_EQ(std::ranges::count(repair_of(string_rules("ab>c bd>e a>f")), ';'), 2);
}

TEST(Repairs, LeaveOutRulesThatLaterOnesMakeNeedless) {
  EXPECT_EQ(repair_of("symbol M(in, in): out; symbol U: out; symbol I(in): out; assume acyclic;"
                      "r ~ M(M(x, y), z) => r ~ M(x, M(y, z)); r ~ I(M(x, y)) => r ~ M(I(y), I(x));"
                      "r ~ M(U, x) => r ~ x; r ~ M(x, U) => r ~ x; r ~ I(I(x)) => r ~ x;"),
            "r ~ I(U) => r ~ U;");
}

TEST(Repairs, HoldForAllValuesThatFail) {
  EXPECT_EQ(repair_of("r ~ A[n] => r ~ B; r ~ A[n] | n > 2 => r ~ C[n](B) | _ => r ~ B;"),
            "r ~ C[n](B) | n > 2 => r ~ B;");
}

TEST(Repairs, UseNoNameThatTheFileGivesToAConstant) {
  EXPECT_EQ(repair_of("const n1 = 4; r ~ F(G(x)) => r ~ H(x); r ~ G(A[_]) => r ~ B; "
                      "r ~ F(B) => r ~ B;"),
            "r ~ H(A[n2]) => r ~ B;");
}

TEST(Repairs, AreNotOfferedWithoutAProof) {
  // Every pair joins already, and no rule of a repair is left to find.
  EXPECT_EQ(repair_of(case_text("plain/no-locally-confluent")), "");
  // With one rule between Q and R every pair joins, but the rules then have the fault of the system
  // above.
  EXPECT_EQ(repair_of(case_text("plain/no-locally-confluent") + "x ~ P => x ~ Q; x ~ P => x ~ R;"),
            "");
  // Completion makes ever longer rules.
  EXPECT_EQ(repair_of(string_rules("aba>bab")), "");
}

}  // namespace
}  // namespace joinable::testing_support
