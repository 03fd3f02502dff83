// What Inpla programs print. The expected texts are Inpla's, except where a test says otherwise.
#include <gtest/gtest.h>

#include "lib/formats/inpla/inpla.hpp"
#include "lib/formats/read.hpp"

namespace joinable {
namespace {

struct ProgramRun {
  std::string output;
  std::uint64_t steps = 0;
};

ProgramRun run_program(const std::string& text) {
  ProgramRun run;
  reducer::Budget budget({.max_steps = 1'000'000});
  try {
    run_inpla({"test.in", text}, load_file,
              {.print = [&](std::string_view more) { run.output += more; }}, budget);
  } catch (const InputError& error) {
    const Diagnostic& fault = error.diagnostics().front();
    run.output += std::to_string(fault.where.line) + ": " + fault.message;
  }
  run.steps = budget.steps();
  return run;
}

std::string output_of(const std::string& text) { return run_program(text).output; }

TEST(InplaRun, DrawsNoNumberWhereAConditionIsCutShort) {
  const auto run = [](const std::string& guard) {
    return output_of("f(r) >< (int n) | " + guard +
                     " => r ~ A | _ => r ~ B; f(a) ~ 0; x ~ rand(1000); a x;");
  };
  EXPECT_EQ(run("(n > 0) && (rand(n) == 0)"), "B 383\n");
  EXPECT_EQ(run("(n == 0) || ((rand(9) >= 0) && (rand(n) == 0))"), "A 383\n");
  EXPECT_EQ(run("(n == 0) && (rand(9) >= 0)"), "A 886\n");
  EXPECT_EQ(run("(rand(9) >= 0) || (rand(n) == 0)"), "A 886\n");
}

TEST(InplaRun, DropsAnIntPortWhateverItHolds) {
  EXPECT_EQ(
      output_of("len(r, int n) >< [] => r ~ n; len(r, int n) >< (int x):xs => len(r, n + 1) ~ xs;"
                "len(r, 0) ~ [A, y, 7]; r;"),
      "3\n");
}

TEST(InplaRun, ComputesWithGuardsBindingsAndConstants) {
  EXPECT_EQ(output_of("const Low = -3;"
                      "sign(r) >< (int n) => if n < Low then r ~ Far else if n < 0 then r ~ Near"
                      "  else r ~ Big(a, b) where a = n * n b = a % 7;"
                      "a << sign(-4), b << sign(-1), c << sign(5); a b c;"
                      "let k = 7; m = -k / 2 in d ~ (m, not k, k and 2) end; {j = 2} e ~ j; d e;"),
            "Far Near Big(25,4)\n(-3,0,1) 2\n");
  EXPECT_EQ(output_of("f(r) >< (int a, int b) | a > 0 => | b > 0 => r ~ A | _ => r ~ B"
                      "                       | b > 0 => r ~ C | _ => r ~ D;"
                      "f(p) ~ (1,1), f(q) ~ (1,0), f(r) ~ (0,1), f(s) ~ (0,0); p q r s;"),
            "A B C D\n");
}

TEST(InplaRun, BindsLogicTighterThanEquality) {
  EXPECT_EQ(output_of("x ~ (2 == 2 && 3 == 3), y ~ (1 || 0 && 0); x y;"), "0 0\n");
}

TEST(InplaRun, HasTheBuiltInAgents) {
  EXPECT_EQ(output_of("a << Sub(9, 2), b << Div(9, 2), c << Mod(9, 2), d << Mul(9, 2); a b c d;"),
            "7 4 1 18\n");
  EXPECT_EQ(output_of("a << Append([1], [2, 3]), z << Zip([A, B, C], [1, 2]); a z;"),
            "[1,2,3] [(A,1),(B,2)]\n");
  EXPECT_EQ(output_of("twice(r) >< (int n) => r ~ 2 * n; Map(m, %twice) ~ [1, 2]; m;"
                      "%Sub ~ ((d, 5), 1); d; [h | t] ~ [A, B]; h t;"),
            "[2,4]\n4\nA [B]\n");
  EXPECT_EQ(output_of("r << Merger([1, 2], [3, 4]); r;"), "[1,2,3,4]\n");
}

TEST(InplaRun, CountsInteractionsAsInplaDoes) {
  const ProgramRun run = run_program("Dup(a, b) ~ [1, P(2, Q), 3]; a; Eraser ~ b;");
  EXPECT_EQ(run.output, "[1,P(2,Q),3]\n");
  EXPECT_EQ(run.steps, 6 + 9);
}

TEST(InplaRun, PrefersAWrittenRuleThenABuiltInThenAWildcard) {
  EXPECT_EQ(output_of("Append(r, y) >< x => r ~ Other(x, y); Append(r, y) >< [] => r ~ Mine(y);"
                      "Append(a, 1) ~ [], Append(b, 2) ~ [A], Append(c, 3) ~ K(L); a b c;"),
            "Mine(1) [A:Mine(2) Other(K(L),3)\n");
}

TEST(InplaRun, UsesEachRuleFromItsDefinitionOn) {
  EXPECT_EQ(output_of("f(r) >< Z => r ~ Old; f(a) ~ Z, f(b) ~ Z; Z >< f(r) => r ~ New;"
                      "f(c) ~ Z; a b c; exit; not even read"),
            "Old Old New\n");
}

TEST(InplaRun, OrientsAnAsymmetricRuleAsInplaDoes) {
  EXPECT_EQ(output_of("A(x) >< A(y) => x ~ L, y ~ R; A(p) ~ A(q), A(r) ~ A(s); p q r s;"),
            "R L R L\n");
}

TEST(InplaRun, DrawsTheSameRandomNumbers) {
  EXPECT_EQ(output_of("x ~ [rand(100), rand(100), (rand(100), rand(100))]; x;"),
            "[15,77,(83,86)]\n");
}

TEST(InplaRun, PrintsOpenAndLongTerms) {
  EXPECT_EQ(output_of("x ~ y; x y z; p ~ f(w, w, g(), 1:rest); p; prnat z;"),
            "y <EMPTY> <NON-DEFINED>\nf(<a1>,<a1>,g(),[1,rest...)\n<NOT-DEFINED>\n");
  EXPECT_EQ(output_of("up(r) >< (int n) | n < 40 => r ~ n % 2:w, up(w) ~ n + 1 | _ => r ~ [];"
                      "up(r) ~ 0; r;"),
            "[0,1,0,1,0,1,0,1,0,1,0,1,0,1,0,1,0,1,0,1,0,1,0,1,0,1,0,1,0,1,0,...]\n");
}

TEST(InplaRun, KeepsUsesUpAndFreesGlobalNames) {
  EXPECT_EQ(output_of("x ~ A; y ~ B(x); ifce; free x; y; free y; ifce;"),
            "x y \n\nConnections:\nx ->A\ny ->B(x)\n\n"
            "Error: `x' cannot be freed because it is referred to by `y'.\nB(A)\n<NO-INTERFACE>\n");
  EXPECT_EQ(output_of("r ~ S(x); x ~ S(Z); x; prnat r; r ~ s; r s;"),
            "<NON-DEFINED>\n2\n<NON-DEFINED> S(S(Z))\n");
  EXPECT_EQ(output_of("r ~ S(P(x, 1, Z)); memstat;"), "Using 3 agent nodes and 2 name nodes.\n\n");
}

// Inpla refuses the first, wraps in the second, and computes with garbage in the third.
TEST(InplaRun, GoesBeyondInpla) {
  EXPECT_EQ(output_of("turn(r) >< (a, b, c, d, e, f, int g) => r ~ W(g + 1, a, b, c, d, e, f);"
                      "turn(r) >< W(a, b, c, d, e, f, g) => r ~ (g, f, e, d, c, b, a);"
                      "turn(turn(turn(turn(r)))) ~ (1, 2, 3, 4, 5, 6, 7); r;"),
            "(1,2,3,4,5,6,9)\n");
  EXPECT_EQ(output_of("r << Mul(4611686018427387904, 4); r;"), "18446744073709551616\n");
  EXPECT_EQ(output_of("add(r, int a) >< (int b) => r ~ a + b;"
                      "add(r, x) ~ 1, add(s, y) ~ 2; r; x ~ 10, y ~ 20; r s;"),
            "<EMPTY>\n11 22\n");
}

TEST(InplaRun, ReportsFaultsAtTheirStatementAfterEarlierOutput) {
  EXPECT_EQ(output_of("x ~ A; x;\nf(r) ~ [1];"),
            "A\n2: there is no rule for the active pair f(r) ~ [1]");
  EXPECT_EQ(output_of("r << Div(1, 0);"), "1: a built-in rule divides by zero for _Div(r,0) ~ 1");
  EXPECT_EQ(output_of("f(r, int a) >< Z => r ~ a + 1;\nf(r, Z) ~ Z;"),
            "2: the rule on line 1 finds an agent in an int port of f(r,Z) ~ Z");
  EXPECT_EQ(output_of("x ~ A; y ~ B(x); z ~ C(x);"),
            "1: `x` already occurs twice in earlier nets, and a wire has two ends");
  EXPECT_EQ(output_of("x ~ S(A); prnat x;"), "1: `x` is not a unary number of S and Z");
}

TEST(InplaRun, HandlesDeepTerms) {
  constexpr std::size_t depth = 20'000;
  std::string term;
  for (std::size_t level = 0; level < depth; ++level) {
    term += "S(";
  }
  term += "Z" + std::string(depth, ')');
  EXPECT_EQ(output_of("make(r) >< Z => r ~ " + term + "; make(Dup(a, b)) ~ Z; prnat a; b; free b;"),
            std::to_string(depth) + "\n" + term + "\n");
}

}  // namespace
}  // namespace joinable
