// Constants, groups, schemas, shorthands, named nets and ranges, case by case.
#include <gtest/gtest.h>

#include "tests/language/reading.hpp"

namespace joinable::testing_support {
namespace {

std::string expanded(std::string_view text) { return print(system_of(text)); }

TEST(Tables, AConstantIsItsIntegerWhereverItStands) {
  EXPECT_EQ(expanded("x ~ A[N, n] | n < M => x ~ A[M * n, N]; const N = M - 5; const M = 2;"),
            "x ~ A[-3, n] | n < 2 => x ~ A[2 * n, -3];\n");
}

TEST(Tables, ASchemaMakesARuleForEachChoiceAndNamesIt) {
  const auto instances = [](const std::string& rule) {
    std::string text;
    for (const Rule& made : system_of("group g = A, h, A;\ngroup h = B(x), C[n];\n" + rule).rules) {
      EXPECT_EQ(made.info().where.line, 3);
      text += made.info().name + " " + made.info().instance + "; ";
    }
    return text;
  };
  EXPECT_EQ(instances("rule e for X in g: E >< X => commute;"), "e X = A; e X = B; e X = C; ");
  EXPECT_EQ(instances("rule for X, Y in g: X >< Y => commute;"),
            " X = A, Y = B;  X = A, Y = C;  X = B, Y = C; ");
  EXPECT_EQ(instances("for X in h, Y in h: X >< Y => commute;"),
            " X = B, Y = B;  X = B, Y = C;  X = C, Y = B;  X = C, Y = C; ");
  EXPECT_EQ(instances("rule for for X, Y, Z in g: a ~ X, Y >< Z => a ~ Y, X >< Z;"),
            "for X = A, Y = B, Z = C; ");
}

TEST(Tables, WhatASchemaBringsMeetsNoNameOfTheUsers) {
  EXPECT_EQ(expanded("group g = L[n](a); for X in g: F[n](a) >< X => a ~ G[n](X);"),
            "F[n](a) >< L[n1](a1) => a ~ G[n](L[n1](a1));\n");
  EXPECT_EQ(expanded("x ~ A[_, _0] => x ~ B[_0];"), "x ~ A[_0_1, _0] => x ~ B[_0];\n");
  EXPECT_TRUE(fails_at_mark("x ~ A[_] => x ~ B[^_0];", "is not bound"));
}

TEST(Tables, CommuteGivesEachCellOfOneSymbolItsOwnParameters) {
  EXPECT_EQ(expanded("B[i](a) >< B[j](b) => commute B[i + 1], B[j + 2];"),
            "B[i](a) >< B[j](b) => a ~ B[j + 2](w), b ~ B[i + 1](w);\n");
}

TEST(Tables, NoWordIsReserved) {
  for (const std::string word : {"const", "group", "family", "values", "transform", "allow", "for",
                                 "in", "or", "from", "commute", "annihilate", "acyclic"}) {
    const System system = system_of(
        filled("$ ~ A => $ ~ B; $(x) >< A => $(x) ~ B; rule $: $ ~ B => $ ~ C; rule $ ~ C => $ ~ D;"
               "net $ = x ~ A; assert equal $ $;",
               word));
    ASSERT_EQ(system.rules.size(), 4) << word;
    EXPECT_EQ(print(system.rules[2]), filled("rule $: $ ~ B => $ ~ C;", word));
    EXPECT_EQ(system.rules[1].branches()[0].right[0].net().cells()[0].symbol.name(), word);
  }
}

TEST(Tables, RangesAreConjoinedAndHoldWhereTheyAreDefined) {
  const System system = system_of(
      "assume G[a, b]: 6 / a > 1; assume G[_, n]: n > 0; assume G[2, n]: n < 5; x ~ G[0, 0] => x ~ "
      "H;");
  for (const System& read :
       {system, system_of(print(system)), system_of(print(System{.ranges = system.ranges}))}) {
    const auto counts_cell = [&](const std::string& cell) {
      return counts(read, context_of("x ~ " + cell).net());
    };
    EXPECT_TRUE(counts_cell("G[1, 9]"));
    EXPECT_TRUE(counts_cell("G[2, 4]"));
    EXPECT_FALSE(counts_cell("G[2, 9]"));
    EXPECT_FALSE(counts_cell("G[0, 1]"));
    EXPECT_FALSE(counts_cell("G[1, 0]"));
  }
}

TEST(Tables, MistakesAreReportedAtTheirPlace) {
  const std::vector<std::pair<const char*, const char*>> mistakes{
      {"net a = r ~ S(@^a);", "the net `a` uses itself"},
      {"net a = r ~ S(@b); net b = r ~ @^a; net c = r ~ @b;", "uses itself, by way of `b`"},
      {"net a = r ~ @^b;", "no net is called `b`"},
      {"net a = x ~ y; net b = r ~ @^a(Z);", "needs a header"},
      {"net a(x, y) = x ~ y; net b = r ~ @^a;", "takes 1 argument, not 0"},
      {"net a = x ~ A + x ~ B; A >< B => C ~ @^a;", "is a sum"},
      {"net a(x, ^y) = x ~ A;", "is in the header, but is no free port"},
      {"net a(x) = x ~ A(^y);", "is not in the header"},
      {"const A = B; const B = ^A;", "the constant `A` uses itself"},
      {"const A = ^1 / 0; net n = r ~ N[1 / A];", "divides by zero"},
      {"const A = 1; const ^A = 2;", "already a constant"},
      {"group g = A, ^g; for X in g: X >< X => annihilate;", "the group `g` uses itself"},
      {"group g = A(x); ^A >< B => ;", "0 auxiliary ports here, but 1"},
      {"group g = A[^1];", "with all its values"},
      {"for X in ^g: X >< X => annihilate;", "no group is called `g`"},
      {"A(x) >< B => ^annihilate;", "`A` has 1 and `B` has 0"},
      {"group g = A(x), B; for X in g: X >< C(y) => ^annihilate;", "for X = B: `annihilate`"},
      {"A(x, x) >< B => ^commute;", "is for an active pair"},
      {"x ~ A(B) => ^commute;", "is for an active pair"},
      {"A[i](x) >< B => commute ^C[i];", "not written on the left"},
      {"A[i](x) >< B => commute ^A[i, i];", "2 parameters here, but 1"},
      {"A[i](x) >< A[j](y) => commute ^A[i];", "both cells are `A`"},
      {"group g = A, B(x), C(x); for X in g: E >< ^X => ;", "for X = B: the right side drops `X`"},
      {"group g = A(x); for X in g: D(a, b) >< X => a ~ X, b ~ ^X;", "twice on the right"},
      {"group g = A; for X, ^Y in g: X >< B => ;", "does not stand on the left"},
      {"group g = A(x); for X in g: ^X(y) >< B => y ~ B;", "without arguments"},
      {"assume N[n]: n > 0; net a = r ~ S(^N[0]);", "`N[0]` is outside the range"},
      {"assume ^M[n]: n > 0; net a = r ~ N[0];", "no cell has the symbol `M`"},
      {"assume ^N[m, n]: n > 0; net a = r ~ N[0];", "2 parameters here, but 1"},
      {"allow ^no-such;", "no warning has the code `no-such`"},
      {"symbol E: in; symbol A: out; symbol B: in; symbol C: in; group g = A, B, C; "
       "for X in g: ^E >< X => commute;",
       "for X = B: this wire joins two inputs"},
  };
  for (const auto& [text, words] : mistakes) {
    EXPECT_TRUE(fails_at_mark(text, words));
  }
}

std::string chain_of_nets(int length, const std::string& term) {
  std::string text;
  for (int i = length; i > 0; --i) {
    text += "net n" + std::to_string(i) + " = r ~ " + filled(term, std::to_string(i - 1)) + ";\n";
  }
  return text + "net n0 = r ~ Z;";
}

TEST(Tables, ExpansionHasLimitsAndDoesNotRecurse) {
  EXPECT_EQ(
      read_text(chain_of_nets(10, "P(@n$, @n$)")).nets[0].value.summands[0].net().cells().size(),
      2047);
  EXPECT_EQ(fault_of(chain_of_nets(300, "P(@n$, @n$)")),
            "282:1 this is past the limit of 1000000 wires for the named nets that one net uses");
  EXPECT_EQ(print(read_text(chain_of_nets(10'000, "@n$")).nets[0].value), "r ~ Z");
  std::string group = "group g = A0";
  for (int i = 1; i < 200; ++i) {
    group += ", A" + std::to_string(i);
  }
  EXPECT_TRUE(fails_at_mark(group + "; ^for X in g, Y in g, Z in g: a ~ X, Y >< Z => a ~ X;",
                            "the limit of 1000000 rules"));
}

}  // namespace
}  // namespace joinable::testing_support
