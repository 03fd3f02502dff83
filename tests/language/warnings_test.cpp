#include "checkers/claims/warnings/warnings.hpp"

#include <gtest/gtest.h>

#include <map>

#include "checkers/claims/warnings/guard_warnings.hpp"
#include "tests/language/reading.hpp"

namespace joinable::testing_support {
namespace {

std::vector<Diagnostic> all_warnings(const Document& document) {
  std::vector<Diagnostic> all = document.warnings;
  for (const auto& more :
       {find_warnings(document), guard_warnings(document, {.timeout_seconds = 6000})}) {
    all.insert(all.end(), more.begin(), more.end());
  }
  return all;
}

/// The codes of the warnings, separated by spaces.
std::string warnings_on(std::string_view text) {
  std::string codes;
  for (const Diagnostic& warning : all_warnings(read_text(text))) {
    codes += (codes.empty() ? "" : " ") + warning.code;
  }
  return codes;
}

/// Each text draws just that warning, unless it is allowed.
void expect_warnings(const std::vector<std::pair<std::string, std::string>>& expected) {
  for (const auto& [text, code] : expected) {
    EXPECT_EQ(warnings_on(text), code) << text;
    if (!code.empty()) {
      EXPECT_EQ(warnings_on(text + filled("allow $;", code)), "") << text;
    }
  }
}

TEST(Warnings, OnGuards) {
  expect_warnings({
      {"r ~ N[n] | n > 0 => r ~ T | n > 5 => r ~ T | _ => r ~ F;", "unreachable-branch"},
      {"r ~ N[n] | n > 0 => r ~ T | n < 0 => r ~ F;", "no-branch-applies"},
      {"r ~ N[n] => r ~ M[1 / n];", "division-by-zero"},
      {"r ~ N[n] | n != 0 && 9 / n > 1 => r ~ M[1 / n] | _ => r ~ F;", ""},
      {"A >< N[n] | n > 0 => ; A >< N[m] | m <= 0 => ;", ""},
      {"A >< N[n] | n > 0 => ; A >< N[m] | m < 0 => ;", "no-branch-applies"},
      {"l ~ C[x](C[y](t)) | x > y => l ~ C[y](C[x](t));", ""},
      {"A >< B => ; values A; transform t: r ~ N[n] | n < n => r ~ A;", "unreachable-branch"},
  });
  EXPECT_EQ(all_warnings(read_text("A >< N[n] | n != 4 => ;")).at(0).message,
            "no branch applies, as when n == 4");
}

TEST(Warnings, OnGuardsRespectTheRangesThatRulesKeep) {
  const std::string positive = "assume N[n]: n > 0;";
  expect_warnings({
      {positive + "A(r) >< N[n] | n > 0 => r ~ M[9 / n];", ""},
      {positive + "A(r) >< N[n] => r ~ M[9 / n];", ""},
      {positive + "A(r) >< N[n] | n > 0 => r ~ N[n - 1];", "no-branch-applies"},
      {positive + "A >< N[n] | n > 0 => | _ => ;", "unreachable-branch"},
      {positive + "A >< N[0] => ;", "unreachable-branch"},
  });
}

TEST(Warnings, OnGuardsPassOverRulesThatDrawNumbers) {
  const auto count = [](const std::string& guard) {
    return guard_warnings(read_text("f(r) >< Z | " + guard + " => r ~ A | _ => r ~ B;", "a.in"), {})
        .size();
  };
  EXPECT_EQ(count("rand(2) == 0"), 0);
  EXPECT_EQ(count("0 == 0"), 1);
}

TEST(Warnings, OnLikelyMistakes) {
  const std::string addition = "Add(r, y) >< Succ(x) => r ~ Succ(w), Add(w, y) ~ x;";
  expect_warnings({
      {"Add(r, y) >< Succ(x) => r ~ Suc(w), Add(w, y) ~ x;", "similar-symbol"},
      {addition, ""},
      {addition + "family f = r ~ Z | r ~ Suc(@f);", "similar-symbol"},
      {addition + "net n = r ~ And(a, b); family f = r ~ Z | r ~ And(@f, @f);", ""},
      {addition + "family add = r ~ Z | r ~ Succ(@add); family odd = r ~ Succ(@add) | r ~ @odd;",
       ""},
      {"x ~ Step1 => x ~ Step2;", ""},
      {"rule r: x ~ A => x ~ B; rule r: x ~ C => x ~ B;", "repeated-name"},
      {"rule r: x ~ A => x ~ B; x ~ C => x ~ B; x ~ D => x ~ B;", ""},
      {"net n = x ~ A;", "no-rules"},
      {"net n = x ~ A; assert equal n n;", ""},
      {"A(x) >< B => C(x) ~ D;", "unhandled-pair"},
      {"A(x) >< B => C(x) ~ D; D >< C(y) => y ~ B;", ""},
      {"A >< B => ; net n = w ~ S(T(w)); assert stuck from n;", "vicious-circle"},
      {"A >< B => ; net n = S(w) ~ T(w);", ""},
      {"A >< B => ; family f(a, b) = a ~ S(b) | a ~ b, w ~ S(@f(w));", ""},
  });
}

TEST(Warnings, OnTextThatMeansSomethingElse) {
  const std::string two = "A >< B => ; net two = r ~ S(S(Z));";
  expect_warnings({
      {"Nil >< _(a, b) => a ~ Nil, b ~ Nil;", "no-wildcard"},
      {"Nil >< P(_, _) => ;", "no-wildcard"},
      {"Nil >< `_`(a) => a ~ Nil; Nil >< N[_, _] => ;", ""},
      {"Op[ADD](r) >< N[n] => r ~ N[n];", "unused-variable"},
      {"Op[ADD](r) >< N[n] => r ~ N[n]; const ADD = 1;", ""},
      {"Op[K](r) >< N[unused] => r ~ N[K]; Op[K](r) >< M[K] => r ~ Z;", ""},
      {two + "net n = Add(r, two) ~ Z;", "wire-named-as-net"},
      {two + "net n = r ~ Pair(two, two);", "wire-named-as-net"},
      {two + "net n = Add(r, @two) ~ Z; net m(two) = two ~ Z;", ""},
      {"const ADD = 1; group g = Op[ADD]; for X in g: E >< X => ;", "constant-in-shape"},
      {"A >< A => ; group g = A; for X, Y in g: X >< Y => ;", "empty-schema"},
  });
}

TEST(Warnings, OnASchemaAreGivenOnce) {
  const std::string group = "group g = And(a, b), Add(a, b), Lit[n];";
  expect_warnings({
      {group + "rule e for X in g: E >< X => commute;", ""},
      {group + "rule e for X in g: E >< X => commute; rule e for X in g: F >< X => commute;",
       "repeated-name"},
      {group + "for X in g: F[i] >< X | i > 0 => commute;", "no-branch-applies"},
      {group + "for X in g: F[i] >< X | i > i => commute | _ => commute;", "unreachable-branch"},
      {group + "for X in g: F >< X => G ~ X;", "unhandled-pair"},
      {group + "for X in g: Erase(r) >< X => r ~ Erasr(X); Erase(r) >< Z => r ~ Z;",
       "similar-symbol"},
  });
  EXPECT_EQ(all_warnings(read_text(group + "for X in g: F >< X => G ~ X;")).at(0).message,
            "for X = And: this rule makes the active pair G >< And, which no rule handles");
}

TEST(Warnings, AreAllowedOnlyInTheFileThatSaysSo) {
  const std::map<std::string, std::string> files{
      {"main.inet", "include \"lib.inet\"; A >< N[K] => ; A >< M[n] | n > 0 => ;"},
      {"lib.inet",
       "allow unused-variable, no-branch-applies; B >< N[K] => ; B >< M[n] | n > 0 => ;"}};
  const std::vector<Diagnostic> warnings =
      all_warnings(read_file("main.inet", [&](const std::string& path) { return files.at(path); }));
  ASSERT_EQ(warnings.size(), 2);
  EXPECT_EQ(warnings[0].where.file, "main.inet");
  EXPECT_EQ(warnings[1].where.file, "main.inet");
}

TEST(Warnings, TheExampleTablesDrawNone) {
  for (const std::string name : {"optimal-lambda", "scopes", "combinator-machine"}) {
    EXPECT_TRUE(all_warnings(read_file(source_path("examples/" + name + ".inet"))).empty()) << name;
  }
}

}  // namespace
}  // namespace joinable::testing_support
