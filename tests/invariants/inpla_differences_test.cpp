// Where Inpla's run differs from the rules, no verdict on `program` may overlook it. Inpla 0.13.4
// fails on each program here that is given to `fails_for`, and completes those of
// `is_always_proved`.
#include <array>
#include <filesystem>
#include <optional>
#include <string>

#include <gtest/gtest.h>

#include "checkers/kernel/claims.hpp"
#include "checkers/kernel/interpreter/departures.hpp"
#include "checkers/provers/invariants/invariants.hpp"
#include "checkers/provers/members/members.hpp"
#include "tests/support/deciding.hpp"
#include "tests/support/nets.hpp"

namespace joinable {
namespace {

using testing::AssertionFailure;
using testing::AssertionResult;
using testing::AssertionSuccess;

/// Freeing one end of a wire ends the reader's trial run, which leaves the rest to the analysis.
const std::string untried = "t1 ~ (t, 1), t2 ~ (t, 2); free ifce;\n";

Document asking(const std::string& claim, const std::string& text) {
  Document document = read_text(text, "test.in");
  replace_claims(document, std::array{claim + " from program"});
  return document;
}

/// "proved", "refuted", or else all that stood in the way. It is bounded by effort, not by time.
std::string outcome(const std::string& text, const std::string& claim = "not stuck",
                    Effort last_effort = 1) {
  const Document document = asking(claim, text);
  const Claim& asked = document.claims[0];
  std::string obstacles;
  for (const auto* list :
       {&document.families[0].omissions, &document.families[0].interpreter->faults}) {
    for (const Diagnostic& each : *list) {
      obstacles += each.message + "; ";
    }
  }
  auto methods = invariant_methods(document, asked);
  methods.push_back(members::member_method(document, asked, 0, {}));
  for (Effort effort = 0; effort <= last_effort; ++effort) {
    for (const auto& method : methods) {
      const auto found = method.first_effort <= effort ? method.attempt(effort, {}) : std::nullopt;
      if (!found) {
        continue;
      }
      const auto departure = kernel::find_departure(document, asked, *found, {});
      if (!departure) {
        return kernel::check_claim(document, asked, *found, {}) != asked.negated ? "proved"
                                                                                 : "refuted";
      }
      EXPECT_THROW(kernel::check_claim(document, asked, *found, {}), kernel::Rejected);
      obstacles += departure->message + "; ";
    }
  }
  return "unknown: " + obstacles;
}

AssertionResult is_open(const std::string& text, const std::string& reason,
                        const std::string& claim = "not stuck") {
  // The search for an order takes long to give up.
  const std::string found = outcome(text, claim, claim == "terminating" ? 0 : 1);
  return found.starts_with("unknown") && found.find(reason) != std::string::npos
             ? AssertionSuccess()
             : AssertionFailure() << found;
}

/// Both with and without the trial run.
AssertionResult fails_for(const std::string& text, const std::string& reason) {
  const std::string tried = outcome(text);
  return tried == "proved" ? AssertionFailure() << "proved after a trial run"
                           : is_open(untried + text, reason);
}

AssertionResult is_always_proved(const std::string& text) {
  const std::string both = outcome(text) + ", " + outcome(untried + text);
  return both == "proved, proved" ? AssertionSuccess() : AssertionFailure() << both;
}

TEST(InplaDifferences, NoStoredFaultIsProved) {
  std::size_t count = 0;
  for (const auto& entry :
       std::filesystem::directory_iterator(testing_support::source_path("tests/cases/faults"))) {
    if (entry.path().extension() == ".in") {
      EXPECT_TRUE(is_open(load_file(entry.path()), "; ")) << entry.path();
      ++count;
    }
  }
  EXPECT_GE(count, 4);
}

TEST(InplaDifferences, TheVerdictNamesTheLineAndTheDifference) {
  const Document document = asking("not stuck", untried + "r << Div(1, 0);");
  EXPECT_EQ(testing_support::checked(document, document.claims[0]).result.reason,
            "on line 2, the rule built-in _Div >< (int m) may divide by zero");
}

TEST(InplaDifferences, ReplayWithdrawsAProofThatInplaDoesNotBearOut) {
  const std::string rule = untried + "f(r, int b) >< (int a) => r ~ a / b;";
  const Document good = asking("not stuck", rule + "f(r, 2) ~ 1;");
  EXPECT_EQ(testing_support::replayed(certify({{&good, {decide(good, good.claims[0], {})}}}))
                .at(0)
                .verdict,
            Verdict::proved);
  const Document bad = asking("not stuck", rule + "f(r, 0) ~ 1;");
  Document rules_alone = bad;
  rules_alone.families[0].interpreter.reset();
  const Decision of_the_rules = decide(rules_alone, rules_alone.claims[0], {});
  ASSERT_EQ(of_the_rules.verdict, Verdict::proved);
  const Result withdrawn = testing_support::replayed(certify({{&bad, {of_the_rules}}})).at(0);
  EXPECT_EQ(withdrawn.verdict, Verdict::unknown);
  EXPECT_NE(withdrawn.reason.find("divide by zero"), std::string::npos) << withdrawn.reason;
}

TEST(InplaDifferences, AWildcardAgentOnTheRightMustBeTheNewerAgent) {
  const std::string rule = "Id(r) >< y => r ~ y;";
  EXPECT_TRUE(fails_for(rule + "Z ~ Id(r);", "only with Id on the left"));
  EXPECT_EQ(outcome(rule + "Id(r) ~ Z;"), "proved");
  EXPECT_TRUE(is_always_proved(rule + "[1] ~ Id(r);"));
  EXPECT_TRUE(is_always_proved("z ~ Z;" + rule + "Z ~ Id(r);"));
  EXPECT_TRUE(fails_for("p ~ %Id; z ~ Z;" + rule + "Z ~ Id(r);", "only with Id on the left"));
  EXPECT_EQ(outcome(rule + "Z ~ Id(r);", "terminating"), "proved");
}

TEST(InplaDifferences, ADivisorMattersIfItMayBeZero) {
  EXPECT_TRUE(fails_for("r << Div(1, 0);", "may divide by zero"));
  EXPECT_TRUE(fails_for("r << Mod(1, 0);", "may divide by zero"));
  EXPECT_TRUE(is_always_proved("r << Div(9, 2);"));
  EXPECT_TRUE(is_always_proved(
      "g(r, int a) >< (int b) | b == 0 => r ~ a | _ => g(r, b) ~ a % b; g(r, 12) ~ 8;"));
  const std::string unused = "f(r) >< (int n) => r ~ ";
  EXPECT_TRUE(fails_for(unused + "n where k = 1 / n; f(r) ~ 0;", "unused"));
  EXPECT_TRUE(fails_for(unused + "n && k where k = 1 / n; f(r) ~ 0;", "unused"));
  EXPECT_TRUE(is_always_proved(unused + "j where k = 1 / n j = k + 1; f(r) ~ 1;"));
  const std::string later = "f(r) ~ 0; f(r) >< (int n) => r ~ n;";
  EXPECT_TRUE(fails_for(unused + "1 / n;" + later, "replaced later"));
  EXPECT_TRUE(is_always_proved(unused + "n / 2;" + later));
}

TEST(InplaDifferences, ARandomDivisorMustNeverBeZero) {
  const auto rule = [](const std::string& rest) {
    return "f(r) >< (int n) " + rest + "; f(r) ~ 0;";
  };
  EXPECT_TRUE(fails_for(rule("=> r ~ 10 / (rand(2) - 1)"), "some random numbers"));
  EXPECT_TRUE(fails_for(rule("| rand(2) == 1 => r ~ 1 / n | _ => r ~ 1"), "some random numbers"));
  EXPECT_TRUE(fails_for("r ~ 10 / (rand(2) - 1);", "some random numbers"));
  EXPECT_TRUE(is_open(rule("=> r ~ 10 / (rand(3) - 1)"), "some random numbers"));
  EXPECT_TRUE(is_always_proved(rule("=> r ~ 10 / (rand(2) + 1)")));
}

TEST(InplaDifferences, AnIntegerThatWrapsMattersIfTheProofNeedsItsValue) {
  const std::string product =
      "F(r, int a) >< (int n) | n == 0 => P(r) ~ a | _ => F(r, a * 1000000000) ~ n - 1;";
  const std::string positive = "P(r) >< (int m) | m > 0 => r ~ Yes | _ => Q(r) ~ Z;";
  EXPECT_TRUE(fails_for(product + positive + "F(r, 5) ~ 2;", "wraps at 63 bits"));
  EXPECT_TRUE(is_always_proved(product + positive + "F(r, 4) ~ 2;"));
  EXPECT_TRUE(is_always_proved(product + positive + "Q(r) >< Z => r ~ No; F(r, 5) ~ 2;"));
  EXPECT_TRUE(
      fails_for("f(r) >< (int n) | n * n * n > 0 => r ~ A | _ => r ~ B, g() ~ B;"
                "f(r) ~ 2000000;",
                "wraps at 63 bits"));
  EXPECT_EQ(
      outcome(untried + "c(r, int s) >< (int n) | n > 0 => c(r, s + s) ~ n - 1 | n == 0 => r ~ s"
                        "                       | _ => r ~ Z, g() ~ Z; c(r, 1) ~ 1000000;"),
      "proved");
}

TEST(InplaDifferences, ANumberThatIsCutShortMattersIfTheProofNeedsItsValue) {
  const std::string test = "f(r) >< (int n) | n > 0 => r ~ A | _ => r ~ B, g() ~ B;";
  EXPECT_EQ(outcome(test + "h(r) >< (int n) => f(r) ~ n * 1073741824; h(r) ~ 1;"), "unknown: ");
  EXPECT_EQ(outcome(test + "f(r) ~ 1000000000 * 1000000000 * 5;"), "unknown: ");
  EXPECT_TRUE(is_always_proved(test + "h(r) >< (int n) => f(r) ~ n * 1073741823; h(r) ~ 1;"));
  EXPECT_TRUE(is_always_proved(test + "f(r) ~ 5000000000;"));
  EXPECT_TRUE(is_always_proved("h(r) >< (int n) => r ~ n * 1073741824; h(r) ~ 1;"));
  EXPECT_TRUE(fails_for("h(r) >< (int n) => r ~ n % 4294967296; h(r) ~ 1;", "cut short"));
}

TEST(InplaDifferences, ALateIntegerMattersIfItIsRead) {
  const std::string late = "f(r, x) ~ Z, x ~ 0;";
  EXPECT_TRUE(fails_for("f(r, int x) >< Z | x == 0 => r ~ A | _ => r ~ B, g() ~ B;" + late,
                        "before an integer is in its port x"));
  EXPECT_EQ(outcome("f(r, int x) >< Z => r ~ x;" + late), "proved");
}

TEST(InplaDifferences, WhatInplaMiscompilesMattersOnceItIsReached) {
  const std::string net = "; f(r) ~ 0;";
  const std::string left = "f(r) >< (int n) ";
  EXPECT_TRUE(fails_for(
      "g(r) >< (int n) | n == 1 => r ~ A | _ => r ~ B, h() ~ B;" + left + "=> g(r) ~ !n" + net,
      "negates"));
  EXPECT_TRUE(is_always_proved(left + "| !n => r ~ A | _ => r ~ B; r ~ A;"));
  EXPECT_TRUE(fails_for("(int n) >< f(r) => r ~ n" + net, "has its agent second"));
  EXPECT_TRUE(fails_for(left + "=> r ~ (*R)A" + net, "reuses"));
  EXPECT_TRUE(is_open(left + "=> r ~ (*L)A((*L)B)" + net, "reuses"));
  EXPECT_TRUE(is_always_proved(left + "| n == 0 => r ~ (*L)A | _ => r ~ (*L)B" + net));
  EXPECT_TRUE(fails_for(left + "=> r ~ (k, k) where k = n" + net, "lost its value"));
  EXPECT_TRUE(fails_for(left + "=> Eraser ~ k, r ~ k + 1 where k = 5" + net, "lost its value"));
  EXPECT_TRUE(is_always_proved(left + "=> r ~ (k, k) where k = n + 1" + net));
  EXPECT_TRUE(fails_for(left + "=> r ~ k where k = 1 k = 1 / n" + net, "again"));
}

TEST(InplaDifferences, WhatInplaRefusesOrConfusesIsNotProved) {
  EXPECT_TRUE(fails_for("f(r, a) >< Z => r ~ a + a; f(r, 1) ~ Z;", "lacks `int`"));
  EXPECT_TRUE(is_always_proved("f(r, a) >< Z => r ~ a + 1; f(r, 1) ~ Z;"));
  EXPECT_TRUE(fails_for("r ~ A(1, 2, 3, 4, 5, 6);", "more than 5 ports"));
  EXPECT_TRUE(is_always_proved("r ~ A(1, 2, 3, 4, 5);"));
  EXPECT_TRUE(fails_for("f(r) >< A => r ~ B; f(r) >< A(x) => r ~ x, g() ~ B; f(s) ~ A;",
                        "another number of ports"));
  EXPECT_TRUE(is_open("f(r) >< Z => r ~ A; f ~ Z; f(r) ~ Z;", "confuses it with the agent"));
  EXPECT_TRUE(is_open("r ~ S(A); prnat r;", "not a unary number"));
}

TEST(InplaDifferences, AProgramMustFitInplasTables) {
  const auto repeated = [](int count, const std::string& before, const std::string& after) {
    std::string text;
    for (int at = 0; at < count; ++at) {
      text.append(before).append(std::to_string(at)).append(after);
    }
    return text;
  };
  EXPECT_TRUE(fails_for("r ~ [" + repeated(300, "", ", ") + "0];", "too long"));
  EXPECT_TRUE(is_always_proved("r ~ [" + repeated(200, "", ", ") + "0];"));
  EXPECT_TRUE(fails_for("f(r) >< Z => r ~ [" + repeated(100, "", ", ") + "0]; r ~ Z;", "too long"));
  EXPECT_TRUE(fails_for(repeated(256, "r ~ ", "; free r;"), "no room for another name"));
  EXPECT_TRUE(is_always_proved(repeated(250, "r ~ ", "; free r;")));
  EXPECT_TRUE(fails_for(repeated(223, "Eraser ~ A", ";"), "more agents"));
  EXPECT_TRUE(is_always_proved(repeated(200, "Eraser ~ A", ";")));
}

TEST(InplaDifferences, BuiltInCodeMustFollowTheRules) {
  const std::string three = "f(r, a, b) >< Z => r ~ (a, b);";
  EXPECT_TRUE(fails_for(three + "%f ~ (p, Z), p ~ (r, 1, 2);", "Inpla's own code"));
  EXPECT_EQ(outcome(three + "%f ~ ((r, 1, 2), Z);"), "proved");
  const std::string two = "f(r, a) >< Z => r ~ a;";
  EXPECT_TRUE(is_always_proved(two + "%f ~ (p, Z), p ~ (r, 1);"));
  EXPECT_TRUE(fails_for("%f ~ ((r, 1), x);" + two, "Inpla's own code"));
  EXPECT_TRUE(
      fails_for("Dup(a, b) >< (int n) => a ~ Z, b ~ Z; f() >< P(x) => g() ~ x;"
                "g() >< Z => ; Dup(f(), Eraser) ~ P(1);",
                "is skipped"));
}

TEST(InplaDifferences, ANameIsNewOnlyOnceInplaHasForgottenIt) {
  const std::string kept = "x ~ A; y ~ B(x);";
  EXPECT_TRUE(fails_for(kept + "x ~ C;", "a third time"));
  EXPECT_TRUE(is_always_proved(kept + "free y; x ~ C;"));
  EXPECT_TRUE(is_always_proved("x ~ A; Eraser ~ x; x ~ C;"));
  EXPECT_TRUE(fails_for("x ~ A; y ~ B(x); free x; x ~ C;", "a third time"));
  EXPECT_TRUE(fails_for("x ~ A; x ~ B, y ~ C(x);", "miscompiles"));
  EXPECT_TRUE(fails_for("x ~ A; y ~ B(w), x ~ w;", "miscompiles"));
  EXPECT_TRUE(is_always_proved("x ~ A; x ~ w, y ~ B(w);"));
  EXPECT_TRUE(is_open("x ~ P(y); Eraser ~ x, y ~ A;", "another name of the same net"));
  EXPECT_TRUE(is_always_proved("x ~ A, y ~ B; Eraser ~ x, Eraser ~ y;"));
  EXPECT_TRUE(is_open("a ~ P(w), b ~ Q(w); free a; Eraser ~ b;", "after a `free`"));
}

TEST(InplaDifferences, ANameMayBeGoneLongBeforeItsNetEnds) {
  const std::string rules =
      "go(r) >< Z => spin(r) ~ 100000000;"
      "spin(r) >< (int n) | n > 0 => spin(r) ~ n - 1 | _ => r ~ Z;"
      "two(r, a) >< Z => go(r) ~ a; keep(r, a) >< Z => r ~ (a, w), go(w) ~ Z;";
  EXPECT_EQ(outcome(rules + "x ~ Z; two(r, x) ~ Z; x ~ A;"), "proved");
  EXPECT_TRUE(is_open(rules + "x ~ Z; keep(r, x) ~ Z; x ~ A;", "a third time"));
}

TEST(InplaDifferences, ARefutationMustHoldOfInplasRun) {
  const auto coin = [](const std::string& drawn) {
    return "f(r) >< Z | rand(2) == " + drawn + " => r ~ A, g() ~ B | _ => r ~ A; f(r) ~ Z;";
  };
  EXPECT_TRUE(is_open(coin("0"), "other numbers"));
  EXPECT_TRUE(is_open(untried + coin("0"), "draws random numbers"));
  EXPECT_TRUE(is_open(untried + "f(r) >< Z => r ~ 1 / rand(2); f(r) ~ Z;", "draws random"));
  EXPECT_EQ(outcome("f(r) >< Z => r ~ rand(2), g() ~ B; f(r) ~ Z;"), "refuted");
  EXPECT_EQ(outcome(untried + coin("0") + "h() ~ C;"), "refuted");

  const std::string cube = "f(r) >< (int n) | n * n * n > 0 => r ~ A, g() ~ B | _ => r ~ A;";
  EXPECT_TRUE(is_open(cube + "f(r) ~ 2000000;", "wraps"));
  EXPECT_EQ(outcome(untried + cube + "f(r) ~ 2;"), "refuted");

  const std::string rest = "g() >< L => ; A(Eraser) ~ A(g());";
  EXPECT_TRUE(is_open(untried + "A(x) >< A(y) => x ~ L, y ~ R;" + rest, "the other way"));
  EXPECT_EQ(outcome(untried + "A(x) >< A(y) => x ~ R, y ~ R;" + rest), "refuted");
  EXPECT_TRUE(is_open(untried + "h() >< x:xs => g() ~ x, Eraser ~ xs; g() >< L => ;"
                                "Merger(h()) ~ ([L], [R]);",
                      "Merger"));
}

TEST(InplaDifferences, TerminationAndConfluenceMindThemToo) {
  // The product wraps below 0, and then the rule fires for ever.
  const std::string product =
      "s(r) >< (int n) | n * 1000000000 * 1000000000 > 0 => r ~ Z | _ => s(r) ~ n; s(r) ~ ";
  EXPECT_TRUE(is_open(product + "5;", "wraps", "terminating"));
  EXPECT_EQ(outcome(untried + product + "3;", "terminating"), "proved");
  const std::string doubling = "d(r) >< (int n) | n > 0 => d(r) ~ ";
  EXPECT_TRUE(is_open(doubling + "2 * n | _ => r ~ Z; d(r) ~ 1;", "wraps", "terminating"));
  EXPECT_EQ(outcome(doubling + "n | _ => r ~ Z; d(r) ~ 1;", "terminating"), "refuted");
  EXPECT_TRUE(is_open("f() >< Z => f() ~ Z; f() ~ Z; f() >< Z => ;", "leave out", "terminating"));

  const std::string pair =
      "A(r, int a) >< A(s, int b) | a * 1000000000 * 1000000000 > 0 => r ~ L, s ~ L | _ => r ~ L, "
      "s ~ R;";
  EXPECT_TRUE(is_open(pair + "A(r, 5) ~ A(s, 5);", "wraps", "confluent"));
  EXPECT_EQ(outcome(untried + pair + "A(r, 2) ~ A(s, 2);", "confluent"), "proved");
  EXPECT_EQ(outcome("r << Merger([1], [2]);", "confluent"), "refuted");
  EXPECT_EQ(outcome("f() ~ Z;", "confluent"), "proved");
}

}  // namespace
}  // namespace joinable
