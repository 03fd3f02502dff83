#include <array>
#include <random>

#include "checkers/provers/termination/constraints.hpp"
#include "checkers/smt/solver.hpp"
#include "tests/termination/systems.hpp"

namespace joinable::testing_support {
namespace {

System prover_case(const std::string& name) {
  return read_file(source_path("tests/cases/prover/" + name + ".inet")).system;
}

const std::string arithmetic = "(fun + 2)(fun - 1)(fun s 1)(fun 0 0)";
const std::string commutes = "(rule (+ x y) (+ y x))";
const std::string associates =
    "(rule (+ (+ x y) z) (+ x (+ y z))) (rule (+ x (+ y z)) (+ (+ x y) z))";

TEST(Weights, NeedNoSolver) {
  const std::size_t started = smt::Solver::started();
  EXPECT_EQ(proof(strings("aa>a ab>", false), 0), "weights");
  EXPECT_EQ(proof(strings("a>bb b>ccc", false), 0), "weights");
  EXPECT_EQ(proof(strings("aa>bbb bbbbb>aaa", false), 0), "weights");
  EXPECT_EQ(proof(strings("aa>bbb bbb>aa", false), 0), "");
  EXPECT_EQ(smt::Solver::started(), started);
}

TEST(Weights, CoverThousandsOfRules) {
  std::string chain;
  std::string tangle;
  std::mt19937 random(1);
  const auto cell = [](std::size_t i) { return "A" + std::to_string(i); };
  for (std::size_t i = 0; i < 2000; ++i) {
    chain += "x ~ " + cell(i) + "(y) => x ~ " + cell(i + 1) + "(" + cell(i + 1) + "(y));";
  }
  for (std::size_t count = 0; count < 2000;) {
    std::array<std::size_t, 5> n{};
    std::ranges::generate(n, [&] { return random() % 200; });
    if (n[0] + n[1] > n[2] + n[3] + n[4] + 10) {  // Symbol i can weigh i + 1.
      tangle += "x ~ " + cell(n[0]) + "(" + cell(n[1]) + "(y)) => x ~ " + cell(n[2]) + "(" +
                cell(n[3]) + "(" + cell(n[4]) + "(y)));";
      ++count;
    }
  }
  EXPECT_EQ(proof(system_of(chain), 0), "weights");
  EXPECT_EQ(proof(system_of(tangle), 0), "weights");
}

TEST(Weights, MindLoops) {
  EXPECT_EQ(proof(system_of("x ~ x => u ~ A, u ~ A;"), 0), "weights");
  // The bare wire on the right closes a new loop when the context joins a and b.
  const System refuelled = system_of("x ~ x => u ~ A(u); a ~ A(b) => a ~ b;");
  EXPECT_EQ(proof(refuelled, 1), "");
  EXPECT_TRUE(loop(refuelled, 0));
}

TEST(KnuthBendix, OrientsStringsByLengthThenLettersFromEitherEnd) {
  EXPECT_EQ(proof(strings("ba>ab ca>ac cb>bc"), 0), "a Knuth-Bendix order");
  EXPECT_EQ(proof(strings("ab>ba ba>ab"), 1), "");
  for (const bool mirrored : {false, true}) {
    std::mt19937 random(2);
    std::string rules;
    for (int i = 0; i < 100; ++i) {
      std::array<std::string, 2> sides;
      for (std::size_t n = 0; n < 12; ++n) {
        sides.at(n % 2) += "abcd"[random() % 4];
      }
      std::ranges::sort(sides);
      for (std::size_t n = 0; mirrored && n < 2; ++n) {
        std::ranges::reverse(sides.at(n));
      }
      rules += sides[0] == sides[1] ? "" : sides[1] + ">" + sides[0] + " ";
    }
    EXPECT_EQ(proof(strings(rules), 0), "a Knuth-Bendix order");
  }
}

TEST(KnuthBendix, TakesOtherWeightsAndDeepTerms) {
  EXPECT_EQ(proof(strings("a>bb cb>bc"), 0), "weights, then a Knuth-Bendix order");
  EXPECT_EQ(proof(strings("bb>a ab>bbb"), 1), "");
  EXPECT_EQ(proof(strings("ba>aab"), 0), "a Knuth-Bendix order");
  const std::string deep(3000, 'c');
  EXPECT_EQ(proof(strings(deep + "ba" + deep + ">" + deep + "ab" + deep), 0),
            "a Knuth-Bendix order");
}

TEST(PathOrder, HandlesGrowthAndErasers) {
  EXPECT_EQ(proof(strings("ab>bba bc>ccb"), 1), "a lexicographic path order");
  EXPECT_EQ(proof(terms(arithmetic + "(rule (+ (s x) y) (s (s (+ y x))))" + commutes), 1, 1),
            "a recursive path order");
  EXPECT_EQ(
      proof(system_of("assume acyclic; symbol F(in, in): out; symbol S(in): out; symbol Era: in;"
                      "symbol Z: out;"
                      "r ~ F(S(x), y) => r ~ S(S(F(x, Z))), Era ~ y; Era ~ S(x) => Era ~ x;"),
            1),
      "a lexicographic path order");
}

TEST(Interpretations, WorkRelativeToAssociativityAndCommutativity) {
  const std::size_t started = smt::Solver::started();
  for (const std::string rule : {"(+ (s x) y) (s (+ x y))", "(+ x (s y)) (s (+ y x))",
                                 "(- (+ x y)) (+ (- x) (- y))", "(+ (s x) (s y)) (s (+ x y))"}) {
    const System system = terms(
        std::string(arithmetic).append("(rule " + rule + ")").append(commutes).append(associates));
    EXPECT_NE(proof(system, 1, 1), "") << rule;
    EXPECT_EQ(proof(system, 1, 2), "") << rule;
  }
  EXPECT_EQ(smt::Solver::started(), started);
}

TEST(Interpretations, CoverCellsWithTwoOutputs) {
  const std::string declarations =
      "assume acyclic; symbol Dup(out, out): in; symbol S(in): out; symbol Z: out;"
      "symbol Era: in; symbol Mul(out, in): in; symbol Add(out, in): in;";
  const std::string rules =
      "Dup(a, b) >< S(x) => a ~ S(p), b ~ S(q), Dup(p, q) ~ x; Dup(a, b) >< Z => a ~ Z, b ~ Z;"
      "Era >< S(x) => Era ~ x; Era >< Z => ;"
      "Add(r, y) >< Z => r ~ y; Add(r, y) >< S(x) => r ~ S(w), Add(w, y) ~ x;";
  EXPECT_NE(proof(system_of(declarations + rules), 1), "");
  EXPECT_NE(proof(prover_case("claims-addition-acyclic"), 1), "");
}

TEST(Interpretations, UseMatrices) {
  const System system = strings("aa>aba");
  const kernel::Obligations open = kernel::obligations_of(system, all_rules(system));
  const std::vector<Symbol> all = symbols(system);
  const Deadline never;
  const termination::Task task{open, all, 2, never};
  EXPECT_FALSE(termination::find_interpretation(task, {.dimension = 1}, false).order);
  const auto order = termination::find_interpretation(task, {.dimension = 2}, false).order;
  ASSERT_TRUE(order);
  const std::vector<evidence::Round> rounds{{*order, {0}}};
  EXPECT_TRUE(kernel::check_rounds(system, all_rules(system), rounds, {})[0]);
  EXPECT_EQ(describe(rounds), "a matrix interpretation");
}

TEST(AcyclicOrders, AreKeptFromNetsWithCycles) {
  EXPECT_EQ(proof(strings("ab>ba", false), 2), "");
  // The second rule can close a cycle, on which the first one runs for ever.
  const System closing = system_of(
      "assume acyclic; symbol A(in): out; symbol B(in): out; symbol C: in; symbol D: out;"
      "y ~ A(B(x)) => y ~ B(A(x)); C ~ x, y ~ D => y ~ x;");
  EXPECT_EQ(proof(closing, 1), "");
  const std::string ring =
      "symbol A(in): out; symbol B(in): out; y ~ B(x), u ~ A(u) => y ~ B(A(x));"
      "y ~ A(x) => y ~ A(A(x));";
  EXPECT_EQ(proof(system_of("assume acyclic;" + ring), 0, 1), "cycles in left sides");
}

TEST(Tensors, OrderAllNetsInEachSemiring) {
  using termination::Semiring;
  for (const Semiring semiring : {Semiring::natural, Semiring::tropical, Semiring::arctic}) {
    for (const auto& [rules, terminates] : {std::pair("aa>aba", true), std::pair("ab>ba", false)}) {
      const System system = strings(rules, false);
      kernel::Obligations open = kernel::obligations_of(system, all_rules(system));
      const auto order =
          termination::find_tensors({open, symbols(system), 2, {}}, semiring, 2).order;
      ASSERT_EQ(order.has_value(), terminates) << rules;
      EXPECT_TRUE(!order || (kernel::discharge(open, *order, {}) && open.cases.empty()));
    }
  }
  // Each step uses up an active pair and makes none.
  EXPECT_EQ(proof(system_of("A(x, y) >< A(u, v) => A(x, y) ~ B(p), A(u, v) ~ B(p);"), 1),
            "arctic tensors");
}

TEST(Orders, EachProveOneSmallSystem) {
  const std::string lists =
      "assume acyclic; symbol Cons[x](in): out; symbol Nil: out; symbol Ins[x](out): in;"
      "symbol Sort(out): in; symbol Merge(out, in): in; symbol M[x](out, in): in;";
  const std::vector<std::pair<System, std::string>> systems{
      {system_of(lists +
                 "Sort(r) >< Nil => r ~ Nil; Sort(r) >< Cons[x](t) => Ins[x](r) ~ w, Sort(w) ~ t;"
                 "Ins[x](r) >< Nil => r ~ Cons[x](Nil); Ins[x](r) >< Cons[y](t)"
                 "  | x <= y => r ~ Cons[x](Cons[y](t)) | _ => r ~ Cons[y](w), Ins[x](w) ~ t;"),
       "a Knuth-Bendix order"},
      {system_of(lists + "Merge(r, b) >< Nil => r ~ b; Merge(r, b) >< Cons[x](t) => M[x](r, t) ~ b;"
                         "M[x](r, a) >< Nil => r ~ Cons[x](a); M[x](r, a) >< Cons[y](t)"
                         "  | x <= y => r ~ Cons[x](w), Merge(w, Cons[y](t)) ~ a"
                         "  | _ => r ~ Cons[y](w), M[x](w, a) ~ t;"),
       "a Knuth-Bendix order"},
      {system_of("Fact(r) >< Num[n] | n <= 0 => r ~ Num[1] | _ => Fact(Mul[n](r)) ~ Num[n - 1];"
                 "Mul[m](r) >< Num[n] => r ~ Num[m * n];"),
       "weights on parameters"},
      {system_of(
           "assume acyclic; symbol Dup(out, out): in; symbol S(in): out; symbol Add(out, in): in;"
           "Dup(a, b) >< S(x) => a ~ S(p), b ~ S(q), Dup(p, q) ~ x;"
           "Add(r, y) >< S(x) => r ~ S(w), Add(w, y) ~ x;"),
       "a polynomial interpretation"},
      {strings("aa>aba", false), "tropical tensors"}};
  for (const auto& [system, order] : systems) {
    EXPECT_NE(proof(system, 1).find(order), std::string::npos) << proof(system, 1) << print(system);
  }
}

TEST(Countdown, FollowsGuards) {
  EXPECT_EQ(proof(system_of("r ~ Num[n] | n > 0 => r ~ S(Num[n - 1]);"), 1),
            "weights on parameters");
  EXPECT_NE(proof(system_of("r ~ For[i, n] | i <= n => r ~ For[i + 1, n] | _ => r ~ Done;"), 1),
            "");
  EXPECT_NE(proof(system_of("r ~ Num[n] | n != 0 => r ~ Num[n / 2];"), 1), "");
  EXPECT_NE(proof(system_of("r ~ A[n] | n > 0 => r ~ B[n]; r ~ B[n] => r ~ A[n - 1];"), 2), "");
  EXPECT_EQ(proof(system_of("r ~ Num[n] | n != 0 => r ~ Num[n - 1];"), 2), "");
  EXPECT_EQ(proof(system_of("r ~ Num[n] | n >= 0 => r ~ Num[n / 2];"), 2), "");
}

TEST(Countdown, FollowsValuesThatLeftSidesName) {
  const std::string lights = "r ~ Light[0] => r ~ Light[7]; r ~ Light[7] => r ~ Light[3];";
  EXPECT_EQ(proof(system_of(lights), 2), "weights on parameters");
  EXPECT_EQ(proof(system_of(lights + "r ~ Light[3] => r ~ Light[0];"), 2), "");
}

TEST(Sums, NeedEverySummandSmaller) {
  EXPECT_EQ(proof(system_of("r ~ A => r ~ B + r ~ C; r ~ B => 0;"), 0), "weights");
  EXPECT_EQ(proof(system_of("r ~ A => 0;"), 0), "weights");
  const System growing = system_of("r ~ A => r ~ B + r ~ S(A);");
  EXPECT_EQ(proof(growing, 1), "");
  EXPECT_EQ(loop(growing, 0).value().summand, 1);
  // The second rule copies the redexes of the first for ever.
  EXPECT_EQ(proof(system_of("r ~ B => r ~ C; r ~ A => r ~ A + r ~ A;"), 1, 1), "");
}

TEST(Loops, AreFoundByNarrowing) {
  const evidence::Loop addition = loop(prover_case("claims-addition-loops"), 0).value();
  EXPECT_TRUE(equal(addition.start, context_of("Add(r, y) ~ S(r)")));
  EXPECT_EQ(addition.steps.size(), 1);
  const evidence::Loop combinators = loop(prover_case("claims-combinators"), 3).value();
  EXPECT_LE(combinators.start.net().cells().size(), 4);
  EXPECT_TRUE(loop(strings("ab>bbaa"), 1));
  EXPECT_TRUE(loop(system_of("x ~ y => x ~ A(y);"), 0));
  EXPECT_TRUE(loop(system_of("=> A ~ A;"), 0));
}

TEST(Loops, StartAtNetsThatCount) {
  EXPECT_TRUE(loop(strings("ab>ba", false), 0));
  EXPECT_FALSE(loop(strings("ab>ba"), 1));
  EXPECT_FALSE(loop(prover_case("claims-addition-acyclic"), 1));
  EXPECT_FALSE(find_loop(strings("a>b b>a"), Indices{0}, 1, {}));
}

TEST(Loops, HaveConcreteValues) {
  EXPECT_TRUE(loop(system_of("r ~ A[n] | n > 40 => r ~ B[-n]; r ~ B[n] => r ~ A[-n];"), 0));
  EXPECT_TRUE(loop(system_of("r ~ A[n] => r ~ A[n + 1];"), 0));
  EXPECT_FALSE(loop(system_of("r ~ A[n] | n > 0 => r ~ A[n - 1];"), 1));
  EXPECT_FALSE(
      loop(system_of("r ~ A[n] | n > 1 && n % 7 != 0 => r ~ A[n * n + 1] | _ => r ~ B;"), 0));
}

TEST(Searches, HonourTheDeadline) {
  const Deadline passed;
  passed.cancel();
  const System system = strings("ab>ba");
  EXPECT_THROW(remove_rules(system, Indices{0}, Indices{0}, 3, passed), LimitError);
  EXPECT_THROW(find_loop(system, Indices{0}, 3, passed), LimitError);
}

}  // namespace
}  // namespace joinable::testing_support
