#include <gtest/gtest.h>

#include <filesystem>
#include <map>

#include "tests/language/reading.hpp"

namespace joinable::testing_support {
namespace {

TEST(Reader, NamesUsedOnceAreFreeAndChainsOfNamesAreOneWire) {
  const NamedSum net = read_net("a ~ b, b ~ c, c ~ S(d), l ~ m, m ~ l");
  EXPECT_EQ(net.names, (std::vector<std::string>{"a", "d"}));
  EXPECT_EQ(print_explicit(net.summands[0].net()), "wires (3 1)(2 4)(5) cells S(1 2)");
}

TEST(Reader, PrintsWhatReadsBackEqual) {
  for (const char* text :
       {"", "0", "x ~ x", "x ~ y", "0 ~ A", "Add(r, S(Z)) ~ S(S(Z))", "w ~ A(B(w), C)",
        "a ~ A(a, b), c ~ A(b, c)", "x ~ A + x ~ B + 0", " + ", "x ~ f(a(), `+`, `a``b`(y))",
        "x ~ N[-3, 100000000000000000000 * 7]", "λ ~ Δ(é')", "w ~ A(w1, p, p, l), m ~ m",
        "wires (1)(2 3)(4 5)(6 7)(8 9) cells A(4 3) B(5 6 7)", "wires(x) ~ cuts(1)"}) {
    const NamedSum net = read_net(text);
    EXPECT_TRUE(equal(read_net(print(net)), net)) << text << " as " << print(net);
  }
  EXPECT_EQ(print(read_net("Add(r, S(Z)) ~ S(S(Z))")), "Add(r, S(Z)) ~ S(S(Z))");
}

TEST(Reader, EveryCasePrintsAsASystemThatReadsBack) {
  for (const char* folder : {"plain", "parameters", "sums", "prover"}) {
    for (const auto& file :
         std::filesystem::directory_iterator(source_path("tests/cases/") + folder)) {
      const System system = read_file(file.path()).system;
      const System again = system_of(print(system) + "assert confluent;");
      ASSERT_EQ(again.rules.size(), system.rules.size()) << file.path();
      EXPECT_EQ(again.signature, system.signature);
      for (std::size_t i = 0; i < system.rules.size(); ++i) {
        const RuleInfo& info = system.rules[i].info();
        const RuleInfo& other = again.rules[i].info();
        EXPECT_TRUE(equal(NamedSum{info.ports, {system.rules[i].left()}},
                          NamedSum{other.ports, {again.rules[i].left()}}));
        EXPECT_TRUE(equal(NamedSum{info.ports, system.rules[i].branches().back().right},
                          NamedSum{other.ports, again.rules[i].branches().back().right}));
      }
    }
  }
}

TEST(Reader, SaysWhereAndWhy) {
  const std::map<std::string, std::string> expected{
      {"A(x) >< B => x ~ B", "1:19 the rule does not end: `;` is missing"},
      {"net N = x ~ A(x, x);", "1:18 `x` is used three times, but a wire has two ends"},
      {"A(x) >< B => x ~ A;", "1:18 `A` has 0 auxiliary ports here, but 1 on line 1"},
      {"A(x) >< B => x ~ C(z);", "1:20 `z` is free on the right side only"},
      {"net é = x ~ A[1 / 0];", "1:15 this divides by zero"},
      {"net N = wires (1 2)(2 3);", "1:21 port 2 is in two wires"},
      {"net N = wires (1 2) cells A(2 3);", "1:31 port 3 is in no wire"},
      {"A >< B -> ;", "1:8 expected `=>`, but found `->`"},
      {"A >< B => ; /* on", "1:13 this comment does not end: `*/` is missing"},
      {"net N = x ~ A + y ~ A;",
       "1:17 `y` is free in this summand but not in the first, and `x` is not free in every "
       "summand"},
      {"net N = ; map f: N -> N = {1 -> 1};", "1:28 `N` has no port 1"},
      {"// nothing", "1:1 the file has no statement, so there is nothing to check"},
      {"symbol A(in): out; symbol B(out): in; x ~ A(y) => x ~ B(y);",
       "1:55 `x` changes its type: this free port is `out` in one place and `in` in another"},
  };
  for (const auto& [text, fault] : expected) {
    EXPECT_EQ(fault_of(text), fault) << text;
  }
}

TEST(Reader, ShowsTheLineWithACaret) {
  EXPECT_EQ(to_string(faults_of("\tnet N = x ~ A[big];").at(0)),
            "t.inet:1:16: error: the parameter `big` has no value; only rules have variables\n"
            "  \tnet N = x ~ A[big];\n  \t              ^~~");
}

TEST(Reader, ReportsSeveralFaultsWithoutEchoes) {
  const std::vector<Diagnostic> faults = faults_of(
      "net N = x ~ ;\nA >< B => \nassert equal N M;\nassert equal N N;\nassert equal M N;");
  ASSERT_EQ(faults.size(), 3);
  EXPECT_EQ(faults[0].where.line, 1);
  EXPECT_EQ(faults[2].where.line, 5);
}

TEST(Reader, IgnoringLoopsNeedsLeftSidesThatCannotSeeThem) {
  EXPECT_EQ(faults_of("ignore loops; x ~ A, l ~ l => x ~ B;").size(), 1);
  EXPECT_EQ(faults_of("ignore loops; x ~ y => x ~ B(y);").size(), 1);
  EXPECT_EQ(faults_of("ignore loops; x ~ A => x ~ B, l ~ l;").size(), 0);
}

TEST(Reader, IncludesEachFileOnceAndRelativeToItsIncluder) {
  const std::map<std::string, std::string> files{
      {"a/main.inet", R"(include "../b/lib.inet"; include "../b/./lib.inet"; assert equal N N;)"},
      {"b/lib.inet", R"(include "../a/main.inet"; net N = x ~ A; A >< A => ;)"}};
  const Document document =
      read_file("a/main.inet", [&](const std::string& path) { return files.at(path); });
  EXPECT_EQ(document.sources.size(), 2);
  ASSERT_EQ(document.system.rules.size(), 1);
  EXPECT_EQ(document.system.rules[0].info().where.file, "b/lib.inet");
  EXPECT_EQ(fault_of("include \"gone.inet\";"),
            "1:9 cannot read gone.inet: No such file or directory");
}

TEST(Reader, ReadsFilesAsPeopleSaveThem) {
  const std::string clean = "// note\nrule r: Caf\xC3\xA9(x) >< B => x ~ B;\n";
  const std::string latin = "// note\r\nrule r: Caf\xE9(x) >< B => x ~ B;";
  std::string little;
  std::string big;
  for (const char c : latin) {
    little += {c, '\0'};
    big += {'\0', c};
  }
  for (const std::string& text :
       {"\xEF\xBB\xBF" + clean, latin, little, "\xFF\xFE" + little, "\xFE\xFF" + big,
        std::string("// note\rrule\tr:\xC2\xA0"
                    "Cafe\xCC\x81(x) ⋈ B ⇒ x ~ B;"),
        std::string("\nrule r: Caf\xC3\xA9(x) ⋈ B → x ~ B;")}) {
    const System system = system_of(text);
    EXPECT_EQ(print(system), print(system_of(clean)));
    EXPECT_EQ(system.rules[0].info().where.line, 2);
  }
  EXPECT_EQ(fault_of("A ⊗ B => ;"), "1:3 the character `⊗` (U+2297) has no meaning here");
  EXPECT_EQ(fault_of(std::string("net N = ;\n\0;", 12)),
            "2:1 this is no text file: it holds a zero byte");
}

TEST(Reader, AcceptsCommentsInAnyCodePage) {
  const auto first_line = [](const std::string& comment) {
    const Document document = read_text("// " + comment + "\nA >< B => ; /* " + comment + "*/");
    EXPECT_EQ(document.system.rules.size(), 1);
    return document.sources[0].text.substr(3, document.sources[0].text.find('\n') - 3);
  };
  // Shift-JIS with a byte that Windows-1252 lacks, without one, and ending in that of `\`.
  EXPECT_EQ(first_line("\x89\xC1\x8E\x5A\x81\x42"), "加算。");
  EXPECT_EQ(first_line("\x82\xBD\x82\xB5\x95\x5C"), "たし表");
  EXPECT_EQ(first_line("Gr\xF6\xDF"
                       "e"),
            "Größe");
  EXPECT_EQ(first_line("\x90 \xFF"), "� ÿ");
  EXPECT_EQ(print(system_of("// \x89\xC1\x81\x42\nCafé ⋈ B ⇒ ;\nCaf\xE9 >< C => ;")),
            "Café >< B => ;\nCafé >< C => ;\n");
}

TEST(Reader, FindsAnIncludeWhoseNameIsDecomposed) {
  const std::string composed = "caf\xC3\xA9.inet";
  const std::string decomposed = "cafe\xCC\x81.inet";
  const std::string root = "include \"" + decomposed + "\"; include \"" + composed + "\";";
  for (const std::string& stored : {composed, decomposed}) {
    const Document document = read_file("main.inet", [&](const std::string& path) {
      if (path != stored && path != "main.inet") {
        throw Error("no such file");
      }
      return path == stored ? "A >< B => ;" : root;
    });
    ASSERT_EQ(document.system.rules.size(), 1);
    EXPECT_EQ(document.sources.at(1).path, stored);
  }
}

TEST(Reader, HintsAtSignsFromElsewhere) {
  EXPECT_TRUE(fails_at_mark("^-- adds\nA >< B => ;", "comments start with `//`"));
  EXPECT_TRUE(fails_at_mark("A >< B => ; ^-- adds", "comments start with `//`"));
  EXPECT_TRUE(fails_at_mark("include ^“a.inet”;", "straight quotes"));
  EXPECT_TRUE(fails_at_mark("net n = x^’ ~ A;", "a straight `'`"));
}

TEST(Reader, GivesAFileInAnotherLanguageOneErrorThatNamesOurFormats) {
  const auto is_refused_whole = [](const std::string& path, const std::string& text) {
    return fault_of(text, path).find("(.inet, and standard input), Inpla programs (.in), and") !=
           std::string::npos;
  };
  const std::string ari = "; a comment\n(format TRS)\n(fun a 0)\n; another\n(rule a a)";
  const std::string hvm = "@main = a & @id ~ (b a)\n@id = (x x)";
  EXPECT_TRUE(is_refused_whole("a.hvm", hvm));
  EXPECT_TRUE(is_refused_whole("-", hvm));
  EXPECT_TRUE(is_refused_whole("a.CHYP", "gen m : 2 -> 1\nrule r : m * id ; m = id * m ; m"));
  EXPECT_TRUE(is_refused_whole("a.trs", "(VAR x)\n(RULES f(x) -> x)"));
  EXPECT_TRUE(is_refused_whole("-", ari));
  EXPECT_TRUE(is_refused_whole("a.inet", ari));
  EXPECT_TRUE(is_refused_whole("config.h.in", "#undef A\nint a = b & ~c; int @D@;"));
  EXPECT_TRUE(is_refused_whole("a.xml.in", "<a><b>&lt;</b></a>"));
  // Faults in our own languages keep their messages, and any name may hold a .inet file.
  EXPECT_EQ(fault_of("A >< B -> ;", "-"), "1:8 expected `=>`, but found `->`");
  EXPECT_FALSE(is_refused_whole("a.in", "f(r) >< Z => r ~ ;"));
  EXPECT_EQ(fault_of("A >< B => ;", "a.trs"), "0 faults");
}

TEST(Reader, DoesNotRecurseOnTheDepthOfATerm) {
  constexpr std::size_t depth = 100'000;
  std::string text = "x ~ ";
  for (std::size_t i = 0; i < depth; ++i) {
    text += "S(";
  }
  text += "Z" + std::string(depth, ')');
  EXPECT_EQ(print(read_net(text)), text);
}

TEST(Reader, RefusesExpressionsPastTheLimit) {
  EXPECT_EQ(fault_of("net N = x ~ A[" + std::string(5000, '(') + "1];"),
            "1:15 this is past the limit of 1000 levels for an expression");
}

TEST(AriReader, TermsBecomeAcyclicNets) {
  const System system =
      read_text("; c\n(format TRS)(fun + 2)(fun |0| 0)(rule (+ |0| Y) Y)", "t.ari").system;
  EXPECT_EQ(
      print(system),
      "assume acyclic;\nsymbol `+`(in, in): out;\nsymbol 0: out;\nr ~ `+`(0(), x1) => r ~ x1;\n");
  EXPECT_TRUE(stays_acyclic(system));
}

TEST(AriReader, NamesTheRuleAndTheVariableThatItRefuses) {
  const auto refusal = [](const std::string& rule) {
    const std::string fault =
        fault_of("(format TRS)(fun f 2)(fun a 0)(rule a a)\n" + rule, "t.ari");
    return fault.substr(0, fault.find(';'));
  };
  EXPECT_EQ(refusal("(rule (f x a) (f x x))"), "2:20 rule 2 copies the variable `x`");
  EXPECT_EQ(refusal("(rule (f x y) x)"), "2:12 rule 2 erases the variable `y`");
  EXPECT_EQ(refusal("(rule (f x x) x)"), "2:12 rule 2 repeats the variable `x` on its left side");
  EXPECT_EQ(refusal("(rule (f x) x)"), "2:7 `f` is declared with arity 2");
  EXPECT_EQ(fault_of("(format CTRS oriented)", "t.ari"),
            "1:1 only `(format TRS)` can be read as nets");
}

}  // namespace
}  // namespace joinable::testing_support
