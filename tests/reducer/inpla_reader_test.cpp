// Inpla programs as rule systems: their rules, warnings and errors.
#include <gtest/gtest.h>

#include <map>

#include "joinable/reduce.hpp"
#include "lib/formats/inpla/inpla.hpp"

namespace joinable {
namespace {

Document translate(std::string_view text) { return read_text(text, "test.in"); }

/// Each warning as "code:line".
std::string warnings_of(std::string_view text) {
  std::string result;
  for (const Diagnostic& warning : translate(text).warnings) {
    result += (result.empty() ? "" : " ") + warning.code + ":" + std::to_string(warning.where.line);
  }
  return result;
}

/// Each error as "line:column: message".
std::string errors_of(std::string_view text) {
  std::string result;
  try {
    translate(text);
  } catch (const InputError& error) {
    for (const Diagnostic& fault : error.diagnostics()) {
      result += std::to_string(fault.where.line) + ":" + std::to_string(fault.where.column) + ": " +
                fault.message + "\n";
    }
  }
  return result;
}

/// The normal form of a net in `.inet` notation under the translated rules, in Inpla's notation.
std::string by_translation(std::string_view program, std::string_view net) {
  return print_inpla(reduce(translate(program).system, read_net(net)).normal_form);
}

TEST(InplaReader, MakesAnIntPortACellOfTheLeftSide) {
  const std::string program =
      "max(r, int a) >< (int b) => if a > b then if a > 9 then r ~ Huge else r ~ a else r ~ [b];";
  EXPECT_EQ(by_translation(program, "max(r, int[3]) ~ int[2]"), "r ~ 3");
  EXPECT_EQ(by_translation(program, "max(r, int[10]) ~ int[2]"), "r ~ Huge");
  EXPECT_EQ(by_translation(program, "max(r, int[10]) ~ int[12]"), "r ~ [12]");
  EXPECT_EQ(by_translation(program, "max(r, late) ~ int[2]"), "max(r, late) ~ 2");
}

TEST(InplaReader, InstantiatesBuiltInAgentsAndWildcards) {
  const std::string program = "box(r) >< x => r ~ (x, B); Map(r, %Add) ~ [P(1)];";
  EXPECT_EQ(by_translation(program, "Dup(a, Eraser) ~ P(int[1])"), "a ~ P(1)");
  EXPECT_EQ(by_translation(program, "box(r) ~ P(y)"), "r ~ (P(y), B)");
  EXPECT_EQ(by_translation(program, "box(r) ~ int[1]"), "box(r) ~ 1");
  EXPECT_EQ(by_translation(program, "`%Add` ~ _Tuple2(_Tuple2(r, int[2]), int[3])"), "r ~ 5");
  EXPECT_EQ(translate("f(r) >< Z => r ~ Z;").system.rules.size(), 1);
}

TEST(InplaReader, GivesRulesThatReadBackAsInet) {
  const System system =
      translate("f.g(a.b, a_b, int n.m) >< [] => a.b ~ (n.m, %f.g, A, A(a_b));").system;
  EXPECT_EQ(read_text(print(system)).system.rules.size(), system.rules.size());
}

TEST(InplaReader, PrintsListsSoThatTheyReadBack) {
  EXPECT_EQ(print_inpla(read_net("r ~ _Cons(_Cons(a, b), _Cons(_Cons(f(), `_Nil`), c)), l ~ l")),
            "r ~ (a:b):[f()]:c, w1 ~ w1");
}

TEST(InplaReader, WarnsOfAReplacedRuleAndChecksTheLast) {
  const std::string program = "f(r) >< Z => r ~ A;\nZ >< f(r) => r ~ B;";
  EXPECT_EQ(warnings_of(program), "replaced-rule:2");
  EXPECT_EQ(by_translation(program, "f(r) ~ Z"), "r ~ B");
  EXPECT_EQ(translate(program).excluded_nets, "");
  EXPECT_NE(translate("f(r) >< Z => r ~ A; f(r) ~ Z; f(r) >< Z => r ~ B;").excluded_nets, "");
  EXPECT_EQ(warnings_of("f(r) >< Z => r ~ A; f(r) >< S => r ~ B; Dup(a, b) >< Z => a ~ b;"), "");
}

TEST(InplaReader, LeavesOutWildcardsThatMeet) {
  const std::string program = "f(r) >< x => r ~ F(x);\ng(r) >< x => r ~ G(x);";
  EXPECT_EQ(warnings_of(program), "wildcards-meet:1 wildcards-meet:2");
  EXPECT_EQ(translate(program).excluded_nets, "nets in which two wildcard agents meet");
  EXPECT_EQ(by_translation(program, "f(a) ~ g(b)"), "f(a) ~ g(b)");
  EXPECT_EQ(warnings_of("f(r) >< x => r ~ F(x); f(r) >< f(s) => r ~ s;"), "");
}

TEST(InplaReader, WarnsOfAnIntPortThatMayHoldAName) {
  const std::string add = "add(r, int a) >< (int b) => r ~ a + b;\n";
  EXPECT_EQ(warnings_of(add + "b ~ 1; add(r, b) ~ 3;"), "late-integer:1");
  EXPECT_EQ(warnings_of(add + "f(r, x) >< Z => add(r, w) ~ x, g(w) ~ Z;"), "late-integer:1");
  EXPECT_EQ(warnings_of(add + "f(r, x) >< Z => add(r, x) ~ 1; f(r, w) ~ Z, g(w) ~ Z;"),
            "late-integer:1");
  EXPECT_EQ(warnings_of(add + "f(r, x) >< Z => add(r, x) ~ 1; f(r, 2) ~ Z;"), "");
  // Inpla's compiler puts the 2 into the port.
  EXPECT_EQ(warnings_of(add + "f(r) >< Z => w ~ 2, add(r, w) ~ 1;"), "");
}

TEST(InplaReader, FollowsEachListOnItsOwn) {
  const std::string rules =
      "inc(r) >< (int n) => r ~ n + 1;\nnext(r) >< (int x):xs => r ~ x + 1, Eraser ~ xs;\n";
  EXPECT_EQ(warnings_of(rules + "Map(w, %inc) ~ [1], next(r) ~ w;"), "late-integer:2");
  EXPECT_EQ(warnings_of(rules + "Map(w, %inc) ~ [1], Dup(next(r), s) ~ [1];"), "");
}

TEST(InplaReader, FollowsIntegersThroughDupAndMerger) {
  const std::string get = "get(r) >< Leaf(int n) => r ~ n + 1;\n";
  EXPECT_EQ(warnings_of(get + "Dup(a, b) ~ Leaf(1), get(r) ~ a;"), "");
  EXPECT_EQ(warnings_of(get + "w ~ 1; Dup(a, b) ~ Leaf(w), get(r) ~ a;"), "late-integer:1");
  const std::string head = "head(r) >< (int x):xs => r ~ x + 1, Eraser ~ xs;\n";
  EXPECT_EQ(warnings_of(head + "m << Merger([], [1]), head(r) ~ m;"), "");
  EXPECT_EQ(warnings_of(head + "w ~ 1; m << Merger([], [w]), head(r) ~ m;"), "late-integer:1");
}

TEST(InplaReader, SaysWhereInplaMiscomputesAndLeavesThatOut) {
  const auto rule = [](const std::string& value) {
    return "f(r) >< (int n) => r ~ " + value + ";";
  };
  EXPECT_EQ(warnings_of(rule("!(n == 1)")), "negation:1");
  EXPECT_EQ(warnings_of(rule("not n")), "negation:1");
  EXPECT_EQ(warnings_of(rule("n * 2147483648")), "wide-integer:1");
  EXPECT_EQ(warnings_of("const N = 3000000000;\nx ~ N;"), "wide-integer:2");
  EXPECT_EQ(warnings_of(rule("(n != 1, -n, n * 1073741823)") + "x ~ 3000000000;"), "");
  EXPECT_EQ(translate(rule("!n")).excluded_nets,
            "nets on which Inpla miscomputes as the warnings say");
  EXPECT_EQ(translate(rule("n == 0")).excluded_nets, "");
}

TEST(InplaReader, LeavesOutADivisionByZeroThatMayDependOnTheOrder) {
  const auto left_out = [](const std::string& partner, const std::string& guard) {
    return translate("A(int a) >< " + partner + "(int b) | " + guard + " => C ~ C | _ => D ~ D;")
        .excluded_nets;
  };
  EXPECT_EQ(left_out("A", "a % b == 0"), "nets that divide by zero");
  EXPECT_EQ(left_out("A", "a % 2 == 0"), "");
  EXPECT_EQ(left_out("B", "a % b == 0"), "");
}

TEST(InplaReader, TakesNoRuleOfAFileUsedTwiceForAReplacedOne) {
  const Document document = read_file("main.in", [](const std::string& path) {
    return path == "main.in" ? R"(use "lib.in"; use "lib.in";)" : "A >< B => ;";
  });
  EXPECT_EQ(document.system.rules.size(), 1);
  EXPECT_TRUE(document.warnings.empty());
}

TEST(InplaReader, WarnsOfWhatInplaTakesInASurprisingWay) {
  EXPECT_EQ(warnings_of("f(r) >< (int n) => r ~ rand(n);"), "random-number:1");
  EXPECT_EQ(warnings_of("f(r, n) >< Z => r ~ n + 1;"), "missing-int:1");
  EXPECT_EQ(warnings_of("f(r) >< (int n) => r ~ S(n) where n = n + 1;"), "bound-again:1");
  EXPECT_EQ(warnings_of("f(r, s) >< (int n) => r ~ k, s ~ S(k) where k = n + 1;"),
            "binding-as-wire:1");
  EXPECT_EQ(warnings_of("f(r, s) >< (int n) => r ~ S(k), s ~ S(k) where k = n + 1;"), "");
  EXPECT_EQ(warnings_of("x ~ A(1);\ny ~ A;"), "arity-changes:2");
  EXPECT_EQ(warnings_of("x ~ (1 == 1 && 2);\ny ~ ((1 == 1) && 2);"), "precedence:1");
  EXPECT_EQ(warnings_of("const N = 1;\nconst N = 2;"), "constant-redefined:2");
  EXPECT_EQ(warnings_of("(int a) >< (int b) => ;\nx ~ %nobody;"), "unused-rule:1 unknown-agent:2");
}

TEST(InplaReader, ReportsEveryFaultWithItsPlace) {
  EXPECT_EQ(errors_of("f(r, s) >< Z => r ~ Z;\n"
                      "f(r) >< S(x) => r ~ (x, x);\n"
                      "g(r) >< Z => r ~ w;\n"
                      "h(r) >< S(Z) => r ~ Z;\n"
                      "k(r) >< (int n) | n => r ~ Z;\n"
                      "x ~ y + 1;\n"
                      "x ~ (*L)A;\n"
                      "x ~ [1, 2 $;\n"
                      "x ~ A /* open"),
            "1:6: `s` is not used on the right side; connect it to Eraser to drop it\n"
            "2:22: `x` is used more than once on the right side; only an `int` port can be, and "
            "Dup copies any other\n"
            "3:18: `w` occurs only once in the rule, but a wire has two ends\n"
            "4:11: on the left side of a rule, a port must be a name or `int name`\n"
            "5:29: expected a further guard (the last must be `| _ =>`), found `;`\n"
            "6:5: `y` is no integer: only `int` ports and names bound by `where` or `let` can be "
            "computed with\n"
            "7:5: a reuse mark may stand only on the right side of a rule\n"
            "8:11: `$` is no part of Inpla's language\n"
            "9:7: this comment is never closed\n");
  EXPECT_EQ(errors_of("f(r) >< x:xs => r ~ (*R)(x:w), w << (*L)f(xs);"), "");
}

TEST(InplaReader, FindsAUsedFileFromTheWorkingFolderThenBesideTheFile) {
  const std::map<std::string, std::string> files{
      {"dir/main.in", R"(use "both.in"; use "beside.in";)"},
      {"dir/composed.in", "use \"\u00E9.in\";"},
      {"dir/e\u0301.in", "A >< B => ;"},
      {"both.in", "A >< B => ;"},
      {"dir/both.in", "not this one"},
      {"dir/beside.in", "\nC >< D => ;"},
      {"dir/circle.in", R"(use "circle.in";)"},
      {"dir/lost.in", R"(use "nowhere.in";)"}};
  const FileLoader load = [&](const std::string& path) {
    return files.contains(path) ? files.at(path) : throw Error("no such file");
  };
  const Document document = read_file("dir/main.in", load);
  ASSERT_EQ(document.sources.size(), 3);
  EXPECT_EQ(document.system.rules.at(0).info().where.file, "both.in");
  EXPECT_EQ(document.system.rules.at(1).info().where.file, "dir/beside.in");
  EXPECT_EQ(document.system.rules.at(1).info().where.line, 2);
  EXPECT_EQ(read_file("dir/composed.in", load).system.rules.size(), 1);
  EXPECT_THROW(read_file("dir/circle.in", load), InputError);
  EXPECT_THROW(read_file("dir/lost.in", load), InputError);
}

}  // namespace
}  // namespace joinable
