// Orders and loops that look at parameters: where each fires, where it must not, and with its
// evidence tampered with.
#include <future>

#include "checkers/smt/horn.hpp"
#include "tests/support/deciding.hpp"
#include "tests/termination/systems.hpp"

namespace joinable::testing_support {
namespace {

System data_case(const std::string& name) {
  return read_file(source_path("tests/cases/data/" + name + ".inet")).system;
}

System rows(const std::string& rules) {
  return system_of(
      "assume acyclic; symbol C[a](in): out; symbol D[a](in): out;"
      "symbol P[a, b](in): out;" +
      rules);
}

Expr minus(const Expr& value) { return Expr::unary(Op::negate, value); }

const Expr first_value = Expr::variable(0);
const Symbol cell_c("C", 1, 1);
const std::string by_keys = "a Knuth-Bendix order on parameters";
const std::string by_calls = "a ranking function on calls";

TEST(Keys, SortRows) {
  for (const char* rules :
       {"r ~ C[x](C[y](t)) | x > y => r ~ C[y](C[x](t));",
        "r ~ C[x](C[y](t)) | x % 10 < y % 10 => r ~ C[y](C[x](t));",
        "r ~ C[x](C[y](C[z](t))) | x > z => r ~ C[z](C[y](C[x](t)));",
        "r ~ P[a, b](P[c, d](t)) | a > c || a == c && b < d => r ~ P[c, d](P[a, b](t));",
        ("r ~ C[x](D[y](t)) | x > y => r ~ D[y](C[x](t));"
         "r ~ D[x](C[y](t)) | x > y => r ~ C[y](D[x](t));")}) {
    EXPECT_EQ(proof(rows(rules), 2), by_keys) << rules;
  }
  EXPECT_EQ(proof(rows("r ~ C[x](C[y](t)) | x >= y => r ~ C[y](C[x](t));"), 1), "");
  EXPECT_EQ(proof(system_of("r ~ C[x](C[y](t)) | x > y => r ~ C[y](C[x](t));"), 1), "");
}

TEST(Keys, ServePathOrders) {
  EXPECT_EQ(proof(rows("r ~ C[x](C[y](t)) | x > y => r ~ C[y](C[y](C[x](t)));"), 1),
            "a lexicographic path order on parameters");
}

TEST(Keys, NeedALowerBound) {
  const std::vector<evidence::Rank> ranks{{cell_c, 0, false, {first_value}}};
  const evidence::KnuthBendix order{false, ranks, {{cell_c, 1}}};
  const System sorting = data_case("bubble-sort");
  EXPECT_TRUE(accepts(sorting, order));
  EXPECT_TRUE(accepts(rows("r ~ C[x](t) | x > 0 => r ~ C[x - 1](t);"), order));
  for (const evidence::Order& either :
       std::vector<evidence::Order>{order, evidence::PathOrder{false, ranks}}) {
    EXPECT_FALSE(accepts(rows("r ~ C[x](t) => r ~ C[x - 1](t);"), either));
  }
  const auto with_keys = [&](const std::vector<Expr>& keys) {
    return edited(order, [&](auto& o) { o.precedence[0].keys = keys; });
  };
  EXPECT_FALSE(accepts(sorting, with_keys({})));
  EXPECT_FALSE(accepts(sorting, with_keys({minus(first_value)})));
  EXPECT_FALSE(accepts(sorting, with_keys({Expr::variable(1)})));
  EXPECT_FALSE(accepts(sorting, with_keys({Expr::binary(Op::divide, first_value, first_value)})));
  // Without weight, C[1] would be above C[0](C[1]).
  EXPECT_FALSE(accepts(rows("r ~ C[1](t) => r ~ C[0](C[1](t));"),
                       edited(order, [](auto& o) { o.weights[0].second = 0; })));
  // C only copies its values, but from D, which computes them.
  const Symbol cell_d("D", 1, 1);
  EXPECT_FALSE(
      accepts(rows("r ~ C[x](D[y](t)) | x > y => r ~ C[y](D[y - 1](t));"),
              evidence::KnuthBendix{false, {ranks[0], {cell_d, 1}}, {{cell_c, 1}, {cell_d, 1}}}));
}

const std::string ackermann =
    "Ack(r, n) >< Num[m] => n ~ Ack2[m](r);"
    "Ack2[m](r) >< Num[n] | m == 0 => r ~ Num[n + 1] | n == 0 => Ack(r, Num[1]) ~ Num[m - 1]"
    "  | _ => Ack(r, w) ~ Num[m - 1], Ack(w, Num[n - 1]) ~ Num[m];";

TEST(RankingFunctions, ProveTextbookRecursion) {
  // NOLINTBEGIN(bugprone-suspicious-missing-comma): a system has a line for each rule.
  for (const std::string& rules : std::vector<std::string>{
           "assume Num[n]: n >= 0; assume Ack2[m]: m >= 0;" + ackermann,
           "Gcd(r, b) >< Num[a] => b ~ Gcd2[a](r);"
           "Gcd2[a](r) >< Num[b] | b == 0 => r ~ Num[a] | _ => Gcd(r, Num[a % b]) ~ Num[b];",
           "For(r, n) >< Num[i] => n ~ For2[i](r);"
           "For2[i](r) >< Num[n] | i <= n => For(Cons[i](r), Num[n]) ~ Num[i + 1];",
           "Even(r) >< Num[n] | n > 0 => Odd(And(r, w)) ~ Num[n + 5], Odd(w) ~ Num[n];"
           "Odd(r) >< Num[n] => Even(r) ~ Num[n - 6];",
           "Hanoi[a, b, c](r, t) >< Num[n] | n <= 0 => r ~ t"
           "  | _ => Hanoi[a, c, b](r, Move[a, b](w)) ~ Num[n - 1], Hanoi[c, b, a](w, t) ~ Num[n - "
           "1];",
           "r ~ Tree[n] | n > 0 => r ~ Node(Tree[n - 1], Tree[n - 1]);"}) {
    EXPECT_NE(proof(system_of(rules), 2).find(by_calls), std::string::npos) << rules;
  }
  EXPECT_EQ(proof(system_of(ackermann), 1), "");
  // NOLINTEND(bugprone-suspicious-missing-comma)
}

TEST(RankingFunctions, MindCallsThatWait) {
  const Symbol call("F", 1);
  const evidence::RankingFunction order{{{call, {{0, Symbol("N", 0, 1)}}}},
                                        {{{call, 1, Expr::variable(1)}}}};
  const std::string down = "F(r) >< N[n] | n > 0 => F(P(r, w)) ~ N[n - 1], F(w) ~ N[n - 1];";
  const System system = system_of(down);
  EXPECT_TRUE(accepts(system, order));
  // The second call will meet whatever the first one gives.
  EXPECT_FALSE(accepts(system_of("F(r) >< N[n] | n > 0 => F(r) ~ w, F(w) ~ N[n - 1];"), order));
  // These rules change an argument, and take one away, without touching its call.
  EXPECT_FALSE(accepts(system_of(down + "r ~ N[n] => r ~ N[n + 1];"), order));
  EXPECT_FALSE(accepts(system_of(down + "x ~ y => x ~ N[9], y ~ E;"), order));
  EXPECT_FALSE(accepts(system, edited(order, [](auto& o) { o.components.clear(); })));
  EXPECT_FALSE(accepts(system, edited(order, [](auto& o) { o.calls[0].second[0].slot = 1; })));
  EXPECT_FALSE(accepts(system, edited(order, [](auto& o) { o.calls[0].second[0].slot = 2; })));
  EXPECT_FALSE(accepts(system, edited(order, [](auto& o) { o.calls[0].second.clear(); })));
  EXPECT_FALSE(accepts(system_of("F(r) >< N[n] | n > 0 => F(r) ~ N[n + 1];"),
                       edited(order, [](auto& o) { o.components[0][0].factor = -1; })));
  EXPECT_FALSE(accepts(system_of("F(r) >< N[n] => F(r) ~ N[n - 1];"), order));
}

TEST(Ranges, CountInOrdersOnlyIfAllRulesKeepThem) {
  const std::string down = "assume N[n]: n >= 0; r ~ N[n] | n != 0 => r ~ N[n - 1];";
  EXPECT_EQ(proof(system_of(down), 1), "weights on parameters");
  EXPECT_FALSE(loop(system_of(down), 1));
  const System leaving = system_of(down + "r ~ Start => r ~ T(N[-5]);");
  EXPECT_TRUE(remove_rules(leaving, Indices{0}, Indices{0}, 1, {}).removed.empty());
  const evidence::Loop found = loop(leaving, 1).value();
  ASSERT_TRUE(found.stem);
  const auto rejects = [&](const auto& edit) {
    EXPECT_THROW(kernel::check_loop(leaving, edited(found, edit), {}), kernel::Rejected);
  };
  rejects([](auto& l) { l.stem.reset(); });
  rejects([](auto& l) { l.stem->passage.steps.clear(); });
  rejects([](auto& l) { l.stem = {l.start, {{}, 0, {0}}}; });
  rejects([](auto& l) { l.start = context_of("r ~ N[-9]"); });
}

TEST(RecurrentSets, RefuteLoopsThatNeverRepeat) {
  for (const std::string& rules : std::vector<std::string>{
           ackermann, "r ~ N[i, n] | i < n => r ~ N[i + 1, n] | _ => r ~ N[0, n + 1];",
           "r ~ N[a, b] | a > 1000 && b > 3 * a && b % 7 == 2 => r ~ N[a + 1, b + 7];",
           "r ~ N[n] | n > 1 => r ~ N[n * n];"}) {
    EXPECT_TRUE(loop(system_of(rules), 1).value().recurrent_set) << rules;
  }
  EXPECT_FALSE(loop(system_of("r ~ N[n] | n > 0 && n < 100000 => r ~ N[n + 1];"), 2));
}

TEST(RecurrentSets, AreChecked) {
  const System system = data_case("counts-up");
  const evidence::Loop found = loop(system, 1).value();
  const auto rejects = [&](const System& rules, const Expr& condition) {
    const auto edit = [&](auto& l) { l.recurrent_set->condition = condition; };
    EXPECT_THROW(kernel::check_loop(rules, edited(found, edit), {}), kernel::Rejected)
        << print(condition);
  };
  const Expr own = kernel::parameters_of(found.start.net())[0];
  for (const Expr& condition :
       {Expr(), Expr::constant(1), same_value(first_value, own), Expr::variable(1)}) {
    rejects(system, condition);
  }
  rejects(system_of("r ~ N[n] | n > 0 && n < 99 => r ~ N[n + 1];"), found.recurrent_set->condition);
  const auto standing_still = [](auto& l) {
    l.recurrent_set = {Expr::constant(1), {{{}, 0, {0}}}};
  };
  EXPECT_THROW(kernel::check_loop(system, edited(found, standing_still), {}), kernel::Rejected);
}

TEST(Stems, MustReachTheLoop) {
  EXPECT_TRUE(loop(data_case("loop-after-a-step"), 1).value().stem);
  // The second rule makes cycles, but none with an `A` on it.
  EXPECT_FALSE(loop(system_of("assume acyclic; symbol A(in): out; symbol B(in): out; symbol C: in;"
                              "u ~ A(u) => u ~ A(u); C ~ x => E ~ x, u ~ B(u); symbol E: in;"),
                    1));
}

TEST(DataCases, AreProvedAndReplayed) {
  for (const std::string name :
       {"bubble-sort", "counts-up", "fibonacci", "long-loop", "loop-after-a-step"}) {
    const Document document = read_file(source_path("tests/cases/data/" + name + ".inet"));
    DecidedDocument decided{&document};
    for (const Claim& claim : document.claims) {
      decided.decisions.push_back(decide(document, claim, {.timeout_seconds = 600}));
    }
    const std::vector<Result> results = replayed(certify({decided}));
    EXPECT_EQ(results.size(), document.claims.size());
    for (const Result& result : results) {
      EXPECT_EQ(result.verdict, Verdict::proved) << name << ": " << result.claim;
    }
  }
}

TEST(Horn, FindsSolutionsOnSeveralThreads) {
  const auto counting_by = [](int step, int forbidden) {
    const smt::Atom now{0, {first_value}};
    const smt::Atom next{0, {Expr::binary(Op::add, first_value, Expr::constant(step))}};
    return smt::HornProblem{{1},
                            {{.head = smt::Atom{0, {Expr()}}},
                             {.body = {now}, .head = next},
                             {{now}, same_value(first_value, Expr::constant(forbidden))}}};
  };
  std::vector<std::future<void>> threads;
  for (const auto solve : {smt::solve_by_widening, smt::solve_by_spacer}) {
    for (const int forbidden : {-3, 6}) {
      threads.push_back(std::async(std::launch::async, [=] {
        smt::Solver solver({});
        const auto solution = solve(counting_by(3, forbidden), solver, 1'000'000);
        ASSERT_EQ(solution.has_value(), forbidden < 0);
        EXPECT_TRUE(!solution ||
                    evaluate(solution->at(0), std::vector<Integer>{300}) != Integer(0));
      }));
    }
  }
}

}  // namespace
}  // namespace joinable::testing_support
