// The family `program` of an Inpla file: what is proved, what is refuted and what is left out.
#include <array>

#include <gtest/gtest.h>

#include "lib/formats/inpla/inpla.hpp"
#include "tests/invariants/proving.hpp"
#include "tests/support/deciding.hpp"

namespace joinable {
namespace {

Document inpla_program(const std::string& text) {
  Document document = read_text(text, "test.in");
  replace_claims(document, std::array<std::string, 1>{"not stuck from program"});
  return document;
}

bool is_proved_not_stuck(const std::string& text) {
  const Document document = inpla_program(text);
  return testing_support::prove_by_invariant(document, document.claims[0], 1).has_value();
}

std::string member_of(const std::string& text) {
  const Family family = read_text(text, "test.in").families.at(0);
  return print_inpla({family.ports, {family.alternatives.at(0).net}});
}

std::string omissions_of(const std::string& text) {
  std::string all;
  for (const Diagnostic& each : std::vector(read_text(text, "test.in").families.at(0).omissions)) {
    all += std::to_string(each.where.line) + ": " + each.message;
  }
  return all;
}

std::string exceptions_of(const std::string& text) {
  return read_text(text, "test.in").families.at(0).excluded_runs;
}

TEST(InplaProgram, JoinsStatementsAtTheirNamesUntilANameIsUsedUpOrFreed) {
  EXPECT_EQ(member_of("x ~ A; f(r) ~ x;"), "A ~ f(r)");
  EXPECT_EQ(member_of("r ~ A; free r; r ~ B; r1 ~ C; r.s ~ D; r_s ~ E;"),
            "r ~ A, r2 ~ B, r1 ~ C, r_s1 ~ D, r_s ~ E");
  EXPECT_EQ(member_of("x ~ A; x ~ Eraser; x ~ 1 + 2;"), "A ~ Eraser, x ~ 3");
}

TEST(InplaProgram, IsProvedOnlyWithEveryRuleThatFires) {
  const std::vector<std::string> rules{
      "sort(r) >< [] => r ~ [];",
      "sort(r) >< x:xs => put(r, x) ~ w, sort(w) ~ xs;",
      "put(r, int x) >< [] => r ~ [x];",
      "put(r, int x) >< (int y):ys | x <= y => r ~ x:y:ys | _ => r ~ y:w, put(w, x) ~ ys;",
      "make(r) >< (int n) | n > 0 => r ~ v:w, make(w) ~ n - 1 where v = rand(9) | _ => r ~ [];",
      "first(r) >< (int x):xs | x > 0 => odd(r) ~ xs | _ => r ~ xs;",
      "first(r) >< [] => r ~ [];",
      "odd(r) >< xs => r ~ xs;"};
  for (std::size_t dropped = 0; dropped <= rules.size(); ++dropped) {
    std::string text;
    for (std::size_t i = 0; i < rules.size(); ++i) {
      text += i == dropped ? "" : rules[i];
    }
    EXPECT_EQ(is_proved_not_stuck(text + "make(sort(first(r))) ~ 1000000;"),
              dropped == rules.size())
        << dropped;
  }
}

TEST(InplaProgram, TakesEveryBranchOfARandomChoice) {
  const std::string coin = "toss(r) >< Go | rand(2) == 0 => r ~ Z | _ => r ~ S; f() >< Z => ;";
  EXPECT_FALSE(is_proved_not_stuck(coin + "toss(f()) ~ Go;"));
  EXPECT_TRUE(is_proved_not_stuck(coin + "f() >< S => ; toss(f()) ~ Go;"));
  const Document document = inpla_program(coin + "toss(f()) ~ Go;");
  EXPECT_EQ(decide(document, document.claims[0], {}).verdict, Verdict::unknown);
}

TEST(InplaProgram, MindsWhenRulesAreDefined) {
  const std::string rule = "f(r) >< Z => r ~ A;\n";
  EXPECT_TRUE(is_proved_not_stuck("x ~ Z;" + rule + "f(r) ~ x;"));
  EXPECT_FALSE(is_proved_not_stuck("f(r) ~ Z;\n" + rule));
  EXPECT_EQ(omissions_of("f(r) ~ Z;\n" + rule),
            "1: this net may reach f >< Z before its rule on line 2 is defined");
  // By the last rule the first net would be stuck, and in Inpla it is not.
  const std::string replaced = rule + "f(Eraser) ~ Z;\nf(r) >< Z => r ~ B, g() ~ B;";
  EXPECT_TRUE(is_proved_not_stuck(replaced));
  EXPECT_EQ(exceptions_of(replaced), "those of 1 net whose rules are replaced later (line 2)");
  EXPECT_FALSE(is_proved_not_stuck("f(r) >< Z => r ~ B, g() ~ B; f(r) ~ Z;" + rule));
}

TEST(InplaProgram, ProvesNothingWhereInplaFailsAndTheRulesWouldWait) {
  const std::string pass = "f(r, int x) >< Z => r ~ x; g(r) >< (int n) => r ~ n;\n";
  EXPECT_TRUE(is_proved_not_stuck(pass + "f(g(r), 1) ~ Z;"));
  EXPECT_EQ(omissions_of(pass + "f(g(r), A) ~ Z;"),
            "2: this net may put A into the int port x on line 1");
  EXPECT_EQ(exceptions_of(pass + "f(g(r), x) ~ Z;"),
            "runs in which a rule fires before its integer is there");
  EXPECT_TRUE(is_proved_not_stuck("Merger(r) ~ ([1], [2]);"));
  EXPECT_EQ(omissions_of("Merger(r) ~ ([1], A);"),
            "1: this net may give Merger A in place of a list");
  EXPECT_EQ(omissions_of("r ~ 1 / 0;"), "1: this net may divide by zero");
}

TEST(InplaProgram, CallsNoPairStuckThatAWildcardTakes) {
  const Document document =
      inpla_program("f(r) >< x => r ~ F(x); g(r) >< x => r ~ G(x); f(a) ~ g(b);");
  const auto checked = testing_support::checked(document, document.claims[0]);
  EXPECT_EQ(checked.verdict, Verdict::unknown);
  EXPECT_EQ(checked.result.details.at(0).text,
            "test.in:1: this net may reach f >< g, whose rule depends on which is on the left");
}

TEST(InplaProgram, MakesNoNameThatMeetsTheProgramsOwn) {
  const System system =
      read_text("f(x1, x1', w1) >< x => x1 ~ x, x1' ~ P(w, w1), w ~ Eraser;", "test.in").system;
  EXPECT_EQ(read_text(print(system)).system.rules.size(), system.rules.size());
  EXPECT_EQ(member_of("w1 ~ P(x, x);"), "w1 ~ P(w2, w2)");
}

}  // namespace
}  // namespace joinable
