// Neither the choice of names nor printing a document changes a verdict.
#include <gtest/gtest.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <random>

#include "joinable/check.hpp"
#include "lib/formats/inet/printer.hpp"
#include "tests/language/reading.hpp"

namespace joinable::testing_support {
namespace {

void expect_all_proved(const Document& document, const std::string& text) {
  for (const Claim& claim : document.claims) {
    EXPECT_EQ(check(document, claim, {.timeout_seconds = 600, .jobs = 1}).verdict, Verdict::proved)
        << claim.text << " in " << text;
  }
}

/// Gives names to `$a`, `?a` and `#a`, which stand for wires, variables and symbols. They are those
/// that the program makes, and the words of the language.
std::string with_random_names(const std::string& pattern, std::mt19937& random) {
  const std::vector<std::string> ours{"_0", "_1", "_0_1", "v0", "v1", "w",  "w1",      "l",
                                      "x",  "x0", "x1",   "n",  "n1", "or", "commute", "for"};
  std::map<char, std::vector<std::string>> unused{{'$', ours}, {'?', ours}, {'#', ours}};
  unused['#'].insert(unused['#'].end(), {"T", "T1", "_", "`@n`", "net", "values"});
  std::map<std::string, std::string> names;
  std::string text;
  for (std::size_t i = 0; i < pattern.size(); ++i) {
    if (!unused.contains(pattern[i])) {
      text += pattern[i];
      continue;
    }
    std::vector<std::string>& pool = unused[pattern[i]];
    std::string& name = names[pattern.substr(i++, 2)];
    if (name.empty()) {
      // The smaller of two draws favours the names that the reader makes.
      const auto drawn = std::min(random() % pool.size(), random() % pool.size());
      name = pool[drawn];
      pool.erase(pool.begin() + static_cast<std::ptrdiff_t>(drawn));
    }
    text += name;
  }
  return text;
}

TEST(Verdicts, DoNotDependOnNames) {
  std::mt19937 random(1);
  for (const std::string pattern : {
           "$a ~ #a[_, ?a] => $a ~ #b(); $a ~ #a[1, 2] => $a ~ #c(); assert not confluent;",
           "$a ~ #a[?a, _, _, ?b] => $a ~ #b[?a + ?b]; net s = $b ~ #a[1, 2, 3, 4];"
           "net t = $b ~ #b[5]; assert reduces s t;",
           "group g = #a[?a]($a), #b($b, $c); for X in g: #c[?a]($a, $b) >< X => commute;"
           "net s = #c[1]($a, $b) ~ #a[2]($c); assert reduces s t; assert confluent;"
           "net t = $a ~ #a[2]($d), $b ~ #a[2]($e), $c ~ #c[1]($d, $e);",
           "net n($a, $b) = $a ~ #a($c, #a($c, $b)); net s = $c ~ @n(@n($a)), $b ~ $b;"
           "net t = $c ~ #a($b, #a($b, #a($d, #a($d, $a)))), $e ~ $e; assert equal s t;",
           "#a($a, $b) >< #a($c, $d) => $a ~ #b(), $b ~ $d, $c ~ #c(); assert not confluent;"
           "assert terminating;",
       }) {
    for (int number = 0; number < 12; ++number) {
      const std::string text = with_random_names(pattern, random);
      const Document document = read_text(text);
      expect_all_proved(number % 2 == 0 ? document : read_text(print(document)), text);
    }
  }
}

TEST(Verdicts, DoNotDependOnNamesInAri) {
  for (const std::string x : {"r", "x1", "x2", "X", "w", "|a b|"}) {
    const std::string text =
        filled("(format TRS)(fun f 2)(fun w1 1)(rule (f Y $) (w1 (f $ Y)))", x);
    const Document document = read_text(text, "t.ari");
    const Rule again = read_text(print(document)).system.rules.at(0);
    const Rule& rule = document.system.rules[0];
    EXPECT_TRUE(equal(again.left(), rule.left())) << text;
    EXPECT_TRUE(equal(again.branches()[0].right[0], rule.branches()[0].right[0])) << text;
  }
}

TEST(PrintedDocument, KeepsTheVerdictsOfTablesAndOfMaps) {
  for (const char* folder : {"tests/cases/tables", "tests/cases/claims"}) {
    for (const auto& file : std::filesystem::directory_iterator(source_path(folder))) {
      const Document document = read_file(file.path());
      const Document again = read_text(print(document));
      ASSERT_EQ(again.claims.size(), document.claims.size());
      expect_all_proved(again, file.path());
    }
  }
}

TEST(PrintedDocument, HoldsIncludesFamiliesTransformsAndMaps) {
  const std::map<std::string, std::string> files{
      {"main.inet",
       "include \"lib.inet\"; for X in g: E >< X => commute;"
       "net a = S(x) ~ P(@wrap(x), o), l ~ l; net b = P(S(y), o) ~ S(y), l ~ l;"
       "map f: a -> b = {o -> o, 1 -> 6}; assert not isomorphism f; assert sound t from a;"
       "transform t for X in g, T in wrap: T(X) ~ E => keep(X) ~ E;"},
      {"lib.inet",
       "const K = 2; group g = N[n], S(x); values g; assume N[n]: n >= K; allow no-rules;"
       "net wrap(out, in) = S(in) ~ out; family nat(r) = r ~ N[_] | r ~ @wrap(@nat);"}};
  const std::string text =
      print(read_file("main.inet", [&](const std::string& path) { return files.at(path); }));
  EXPECT_EQ(text, R"(allow no-rules;

assume N[v0]: v0 >= 2;
E >< N[n] => ;
E >< S(x) => x ~ E;

net a = S(w) ~ P(S(w), o), l ~ l;
net b = P(S(w), o) ~ S(w), l ~ l;
net wrap(out, in) = out ~ S(in);
map f: a -> b = {o -> o, 1 -> 6};

family nat(r) = r ~ N[_]
  | r ~ S(@nat);
values N[v0](), S(x0);
transform t for T in wrap: T(N[n]) >< E => keep(N[n]) ~ E
  or T(S(x)) >< E => keep(S(x)) ~ E;

assert not isomorphism f;
assert sound t from a;
)");
  EXPECT_EQ(print(read_text(text)), text);
}

TEST(PrintedDocument, RenumbersThePortsThatMapsName) {
  const Document document = read_text(
      "net a = x ~ S(y), o ~ P(x, z), z ~ Z; net b = o ~ P(S(y), Z);"
      "map good: a -> b = {1 -> 4, 6 -> 6}; map bad: a -> b = {1 -> 1};"
      "assert isomorphism good; assert not morphism bad;");
  const std::string text = print(document);
  EXPECT_NE(text.find("map good: a -> b = {4 -> 4, 6 -> 6};"), std::string::npos) << text;
  expect_all_proved(document, text);
  expect_all_proved(read_text(text), text);
}

}  // namespace
}  // namespace joinable::testing_support
