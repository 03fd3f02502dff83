// Reading families, transforms and the claims about them.
#include <gtest/gtest.h>

#include <array>
#include <map>
#include <random>
#include <utility>

#include "lib/formats/inet/schema.hpp"
#include "tests/language/reading.hpp"

namespace joinable::testing_support {
namespace {

TEST(FamilyReader, MakesAGrammarAndWritesNetsOut) {
  const Document document = read_text(
      "family f(r, a) = a ~ Add(r, @g) | r ~ P(@one, @f(a)); family g = r ~ N[_, 2, _];"
      "net one = r ~ S(Z); assert not stuck from one; assert reachable one from f;");
  ASSERT_EQ(document.families.size(), 3);
  const Alternative& second = document.families[0].alternatives.at(1);
  ASSERT_EQ(second.nonterminals.size(), 1);
  EXPECT_EQ(second.nonterminals[0].family, 0);
  EXPECT_EQ(second.net.net().cells().size(), 4);
  EXPECT_EQ(second.net.net().cells()[second.nonterminals[0].cell].ports.size(), 2);
  EXPECT_EQ(document.families[1].alternatives[0].net.net().cells()[0].parameters,
            (std::vector{Expr::variable(0), Expr::constant(2), Expr::variable(1)}));
  EXPECT_EQ(document.claims[0].text, "not stuck from one");
  EXPECT_EQ(document.families.at(document.claims[0].from.value()).name, "one");
  EXPECT_EQ(document.claims[1].from, 0);
}

TEST(FamilyReader, TransformsAreNoRulesAndAreClaimedSound) {
  const Document document = read_text(
      "values g, T; group g = A, B; family f = r ~ A | r ~ T;"
      "transform copy for X in g: X ~ D(a, b) => commute;"
      "transform share for T in f: a ~ T, b ~ T => T ~ D(a, b) or T ~ D(a, b) => a ~ T, b ~ T;");
  EXPECT_TRUE(document.system.rules.empty());
  EXPECT_EQ(document.values, (std::vector<Symbol>{{"A", 0}, {"B", 0}, {"T", 0}}));
  EXPECT_EQ(document.transforms[0].rules.size(), 2);
  EXPECT_EQ(document.transforms[1].rules.size(), 2);
  EXPECT_EQ(document.transforms[1].over.at(0).symbol, Symbol("T1", 0));
  ASSERT_EQ(document.claims.size(), 3);
  EXPECT_EQ(document.claims[2].text, "sound share");
  EXPECT_EQ(document.claims[2].operands, std::vector<std::size_t>{1});
}

constexpr const char* two_sorts =
    "symbol A: out a; symbol B: out b; symbol F(in a): out a; symbol D(out a, out a): in a; ";

TEST(FamilyReader, MistakesAreReportedAtTheirPlace) {
  const std::string typed = two_sorts;
  const std::vector<std::pair<std::string, const char*>> mistakes{
      {"^family f(r) = r ~ S(@f);", "has no member"},
      {"family f(r) = r ~ Z | r ~ S(@^g);", "no family or net is called `g`"},
      {"family f(r) = r ~ Z | ^x ~ Z;", "is not in the header"},
      {"family f(r) = r ~ N[^n];", "write `_` for any value"},
      {"family f(r) = r ~ N[^_ + 1];", "a whole parameter"},
      {"family f(r) = ^r ~ A + r ~ B;", "not a sum"},
      {"family f = r ~ Z; net n = r ~ @^f;", "is a family"},
      {"family f = r ~ Z; net ^f = r ~ Z;", "already a family"},
      {"family f = r ~ Z; assert reduces ^f f;", "one net is needed"},
      {"family f = r ~ Z; for X in ^f: X >< A => ;", "only a transform"},
      {"net n = r ~ A + r ~ B; assert stuck from ^n;", "is a sum"},
      {"A >< B => ; assert stuck^;", "expected `from`"},
      {"transform t: x ~ A => x ~ B; ^assert sound t;", "`values Z, S;`"},
      {"^transform t: x ~ A => x ~ B;", "`values Z, S;`"},
      {"values ^C; transform t: x ~ A => x ~ B;", "no cell has the symbol `C`"},
      {"assume N[n]: n > 0; family f = r ~ N[_] | r ~ ^N[0];", "outside the range"},
      {"assume N[m, n]: m < n && n < 3; family f = r ~ N[1, _] | r ~ ^N[2, _];",
       "outside the range"},
      {typed + "family f = r ~ F(@f) | r ~ ^C;", "`C` is not declared"},
      {typed + "family f = r ~ A | r ~ B; family g = ^r ~ F(@f);", "joins different sorts"},
      {typed + "assume acyclic; net n = F(x) ~ D(x, r); assert stuck from ^n;", "directed cycle"},
      {typed + "values A; family f = r ~ A | r ~ B; ^transform t for T in f: r ~ F(T) => r ~ T;",
       "joins different sorts"},
  };
  for (const auto& [text, words] : mistakes) {
    EXPECT_TRUE(fails_at_mark(text, words));
  }
  // Members may differ in their types, and a bare wire takes the type of each use.
  EXPECT_EQ(
      fault_of(typed + "values A; family id(a, b) = a ~ b; family f = r ~ @id(A) | r ~ @id(B);"
                       "transform t for T in f: r ~ T => r ~ T;"),
      "0 faults");
}

/// Two families with two ports, whose alternatives wire a few cells and nonterminals at random.
std::string random_families(std::mt19937& random) {
  const std::vector<std::pair<std::string, std::size_t>> parts{
      {"A", 1}, {"E", 1}, {"D", 3}, {"F", 2}, {"F", 2}, {"@f", 2}, {"@g", 2}, {"@g", 2}};
  std::string text;
  for (const std::string name : {"f", "g"}) {
    text += "family " + name + "(p, q) = " + (random() % 2 == 0 ? "p ~ q" : "p ~ A, q ~ E");
    std::vector<std::pair<std::string, std::size_t>> chosen;
    std::size_t ends = 2;
    for (std::size_t count = 1 + random() % 2; chosen.size() < count || ends % 2 == 1;) {
      ends +=
          chosen.emplace_back(parts[random() % (chosen.size() < count ? parts.size() : 2)]).second;
    }
    std::vector<std::string> wires;
    for (std::size_t i = 0; i < ends; ++i) {
      wires.insert(wires.begin() + static_cast<std::ptrdiff_t>(random() % (i + 1)),
                   "w" + std::to_string(i / 2));
    }
    auto wire = wires.begin() + 2;
    text += " | p ~ " + wires[0] + ", q ~ " + wires[1];
    for (const auto& [head, slots] : chosen) {
      text += ", " + *wire++ + " ~ " + head + "(";
      for (std::size_t slot = 1; slot < slots; ++slot) {
        text += (slot == 1 ? "" : ", ") + *wire++;
      }
      text += ")";
    }
    text += ";";
  }
  return text;
}

/// Whether all members count that derivations of a few levels make.
bool small_members_count(const System& system, const std::vector<Family>& families) {
  constexpr std::size_t most_kept = 12;
  std::vector<std::vector<Context>> members(families.size());
  for (int level = 0; level < 5; ++level) {
    std::vector<std::vector<Context>> next(families.size());
    for (std::size_t family = 0; family < families.size(); ++family) {
      for (const Alternative& alternative : families[family].alternatives) {
        std::vector<std::map<std::uint32_t, Context>> choices(1);
        for (const Nonterminal& nonterminal : alternative.nonterminals) {
          for (const auto& choice : std::exchange(choices, {})) {
            for (const Context& member : members[nonterminal.family]) {
              choices.emplace_back(choice).emplace(nonterminal.cell, member);
            }
          }
        }
        for (std::size_t i = 0; i < std::min(choices.size(), most_kept); ++i) {
          next[family].push_back(inet::replace_cells(alternative.net, choices[i]));
          if (!counts(system, next[family].back().net())) {
            return false;
          }
        }
      }
    }
    members = std::move(next);
  }
  return true;
}

TEST(FamilyReader, AcceptsExactlyTheFamiliesWhoseMembersAllCount) {
  std::mt19937 random(1);
  std::array<int, 3> outcomes{};
  for (int number = 0; number < 600; ++number) {
    const std::string declarations = std::string(two_sorts) + "symbol E: in a; assume acyclic;" +
                                     (number % 2 == 0 ? "ignore loops;" : "");
    const System system = system_of(declarations);
    const std::string text = random_families(random);
    const bool all_count = small_members_count(system, read_text(text).families);
    const std::vector<Diagnostic> faults = faults_of(declarations + text);
    ASSERT_EQ(faults.empty(), all_count) << text;
    ++outcomes[all_count ? 0 : faults[0].message.find("cycle") != std::string::npos ? 1 : 2];
  }
  EXPECT_GE(std::ranges::min(outcomes), 20);
}

TEST(ReplaceClaims, ResolvesNamesOrLeavesTheDocumentAsItWas) {
  Document document = read_text("A >< B => ; net n = A ~ B; net m = A ~ A; assert equal n n;");
  const std::vector<std::string> bad{"stuck from m", "stuck from nothing"};
  EXPECT_THROW(replace_claims(document, bad), InputError);
  EXPECT_EQ(document.claims.at(0).text, "equal n n");
  EXPECT_TRUE(document.families.empty());
  EXPECT_THROW(replace_claims(document, std::vector<std::string>{"confluent; terminating"}),
               InputError);

  const std::vector<std::string> good{"assert  not stuck from n;", "terminating"};
  replace_claims(document, good);
  ASSERT_EQ(document.claims.size(), 2);
  EXPECT_EQ(document.claims[0].text, "not stuck from n");
  EXPECT_EQ(document.families.at(document.claims[0].from.value()).name, "n");
  EXPECT_EQ(document.asserted, good);
}

}  // namespace
}  // namespace joinable::testing_support
