// What the invariants prove of the families that users write, and what they must not.
#include <gtest/gtest.h>

#include <filesystem>

#include "checkers/claims/decision.hpp"
#include "checkers/reports/wording/describe.hpp"
#include "joinable/check.hpp"
#include "tests/invariants/proving.hpp"
#include "tests/support/nets.hpp"

namespace joinable {
namespace {

using testing_support::prove_by_invariant;

bool holds_by_invariant(const std::string& text, Effort effort = 1) {
  const Document document = read_text(text);
  return prove_by_invariant(document, document.claims.at(0), effort).has_value();
}

/// Whether the claim, which is true as written, speaks of all members.
bool is_universal(const Claim& claim) {
  return claim.negated == (claim.kind == ClaimKind::stuck || claim.kind == ClaimKind::reachable);
}

TEST(Invariants, ProveTheTrueClaimsOfTheCasesAndNoFalseOne) {
  std::size_t proofs = 0;
  for (const char* folder : {"tests/cases/families", "tests/cases/programs"}) {
    for (const auto& entry :
         std::filesystem::directory_iterator(testing_support::source_path(folder))) {
      const Document document = read_file(entry.path());
      for (const Claim& claim : document.claims) {
        if (claim.from) {
          EXPECT_EQ(prove_by_invariant(document, claim, is_universal(claim) ? 3 : 1).has_value(),
                    is_universal(claim))
              << entry.path() << ": " << claim.text;
          proofs += is_universal(claim) ? 1 : 0;
        }
      }
    }
  }
  EXPECT_GE(proofs, 20);
}

TEST(Invariants, SurviveTheirCertificate) {
  const Document document = read_text(
      "Down(r) >< N[n] | n > 0 => Down(r) ~ N[n - 1] | n == 0 => r ~ N[0];"
      "Up(r) >< N[n] => r ~ N[n + 1]; Up(r) >< Bad => r ~ A; Up(r) >< Bad => r ~ B;"
      "family f(r) = r ~ N[0] | @f ~ Up(r) | @f ~ Down(r); net bad = x ~ Bad;"
      "assert not stuck from f; assert not reachable bad from f;"
      "assert terminating from f; assert confluent from f;");
  std::vector<Answer> answers;
  answers.reserve(document.claims.size());
  for (const Claim& claim : document.claims) {
    answers.push_back(check(document, claim));
  }
  const auto replayed = replay_certificate(write_certificate(document, answers));
  ASSERT_EQ(replayed.at(0).answers.size(), 4);
  for (const Answer& answer : replayed[0].answers) {
    EXPECT_EQ(answer.verdict, Verdict::proved);
    EXPECT_EQ(answer.reason, Reason::invariant);
  }
}

TEST(Invariants, FollowWiresThroughTheHostAndTheGrammar) {
  const std::string rules = "Link(a, b) >< Link(c, d) => a ~ c, b ~ d; A >< A => ;";
  const auto family = [&](const std::string& end) {
    return rules + "family wire(a, b) = a ~ b | a ~ @wire(w), w ~ @wire(b);" +
           "family f(r) = r ~ A, Link(A, x) ~ Link(y, " + end + "), x ~ @wire(y);" +
           "assert not stuck from f;";
  };
  EXPECT_TRUE(holds_by_invariant(family("A")));
  EXPECT_FALSE(holds_by_invariant(family("B")));
}

TEST(Invariants, TakeEverySummandAndAnyLeftSide) {
  const std::string rest =
      "family f(r) = r ~ A | r ~ S(@f); net p = x ~ S(B);"
      "assert not reachable p from f;";
  EXPECT_TRUE(holds_by_invariant("x ~ A => x ~ A + x ~ C;" + rest));
  EXPECT_FALSE(holds_by_invariant("x ~ A => x ~ A + x ~ B;" + rest));
  EXPECT_TRUE(holds_by_invariant("x ~ A, y ~ C => x ~ B, y ~ C;" + rest));
  EXPECT_FALSE(holds_by_invariant("x ~ A, y ~ S(z) => x ~ B, y ~ S(z);" + rest));
  EXPECT_TRUE(holds_by_invariant("x ~ A => x ~ A, w ~ S(w); x ~ A, w ~ S(w) => x ~ C;" + rest));
  EXPECT_TRUE(holds_by_invariant("x ~ y, z ~ C => x ~ B, y ~ B, z ~ C;" + rest));
  EXPECT_FALSE(holds_by_invariant("x ~ y, z ~ A => x ~ B, y ~ B, z ~ A;" + rest));
}

TEST(Invariants, RelyOnARangeOnlyWhereTheRulesKeepIt) {
  const auto with = [](const std::string& step) {
    return "assume N[n]: n > 0; Step(r) >< N[n] => r ~ N[" + step + "];" +
           "Inv(r) >< N[n] => r ~ N[1 + 9 / n]; family f(r) = r ~ N[_] | @f ~ Step(Inv(r));" +
           "assert not stuck from f;";
  };
  EXPECT_TRUE(holds_by_invariant(with("n + 1"), 2));
  EXPECT_FALSE(holds_by_invariant(with("n - 1")));
}

TEST(Invariants, AssumeNoCycleThatAMemberHas) {
  const std::string rules = "Add(r, y) >< S(x) => r ~ S(w), Add(w, y) ~ x;";
  const std::string open = "family open(a, b) = a ~ b | a ~ S(w), w ~ @open(b);";
  EXPECT_TRUE(holds_by_invariant(
      rules + open + "family f(r) = Add(r, Z) ~ @open(Z); assert terminating from f;", 2));
  EXPECT_FALSE(holds_by_invariant(
      rules + open + "family f(r) = Add(x, r) ~ @open(x); assert terminating from f;"));
}

TEST(Invariants, SayWhichPairsAreLeftAndHowTheyMightArise) {
  const Document document = read_text(
      "rule pass: Id(r) >< Box(x) => r ~ x;\n"
      "Half(r) >< N[n] | n > 0 => r ~ N[n / 2];\n"
      "family f(r) = Id(Half(r)) ~ Box(True)\n"
      "  | Half(r) ~ N[0] | Half(r) ~ N[1];\n"
      "assert not stuck from f;");
  std::string text;
  for (const Detail& detail : describe(document, document.claims[0], Decision()).details) {
    text += detail.label + ": " + detail.text + "\n";
  }
  EXPECT_EQ(text,
            "not ruled out: N[n] ~ Half(x), which no branch takes when n == 0\n"
            "the first is built by f (line 4)\n"
            "the second is built by f (line 4)\n"
            "not ruled out: Half(x) ~ True, which has no rule\n"
            "the first is built by f (line 3); its wire is handed on by pass (line 1)\n"
            "the second is built by f (line 3); its wire is handed on by pass (line 1)\n");
}

}  // namespace
}  // namespace joinable
