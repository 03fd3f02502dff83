// Evidence written out by hand is accepted, and is rejected after each change that spoils it.
#include "tests/termination/systems.hpp"

namespace joinable::testing_support {
namespace {

const Symbol letter_a("a", 1);
const Symbol letter_b("b", 1);

TEST(Kernel, ChecksRounds) {
  const System system = strings("aa>b ab>ba");
  const evidence::Weights weights{{{letter_a, 1}, {letter_b, 1}}};
  EXPECT_TRUE(accepts(system, weights));
  EXPECT_FALSE(accepts(system, weights, {0, 1}));
  EXPECT_FALSE(accepts(system, weights, {0, 0}));
  EXPECT_FALSE(accepts(system, weights, {7}));
  const std::vector<evidence::Round> rounds{{weights, {0}}};
  EXPECT_THROW(kernel::check_rounds(system, Indices{1}, rounds, {}), kernel::Rejected);
  EXPECT_THROW(kernel::check_rounds(system, Indices{0, 9}, rounds, {}), kernel::Rejected);
  EXPECT_FALSE(accepts(system_of("y ~ a(x) => y ~ x; r ~ C => r ~ C + r ~ C;"), weights));
}

TEST(Kernel, ChecksWeights) {
  using evidence::Weights;
  EXPECT_TRUE(accepts(strings("a>bb"), Weights{{{letter_a, 3}, {letter_b, 1}}}));
  EXPECT_FALSE(accepts(strings("a>bb"), Weights{{{letter_a, 2}, {letter_b, 1}}}));
  EXPECT_FALSE(accepts(strings("a>ab"), Weights{{{letter_b, -1}}}));
  EXPECT_FALSE(accepts(strings("a>b b>a"), Weights{{{letter_a, 1}}}));
  EXPECT_FALSE(accepts(strings("a>b"), Weights{{{letter_a, 1}, {letter_a, 1}}}));
  const System refuelled = system_of("x ~ x => u ~ a(u); y ~ a(x) => y ~ x;");
  EXPECT_FALSE(accepts(refuelled, Weights{{{letter_a, 1}}, 2}));
  EXPECT_FALSE(accepts(system_of("=> x ~ x;"), Weights{{}, -1}));
}

TEST(Kernel, ChecksCountdowns) {
  const Symbol number("N", 0, 1);
  const Expr n = Expr::variable(0);
  const auto counting = [&](int factor, const Expr& value) {
    return evidence::Countdown{{{number, factor, value}}};
  };
  const System down = system_of("r ~ N[n] | n > 0 => r ~ N[n - 1];");
  EXPECT_TRUE(accepts(down, counting(1, n)));
  EXPECT_FALSE(accepts(system_of("r ~ N[n] | n >= 0 => r ~ N[n - 1];"), counting(1, n)));
  EXPECT_FALSE(accepts(system_of("r ~ N[n] | n > 0 => r ~ N[n + 1];"), counting(-1, n)));
  EXPECT_FALSE(accepts(down, counting(1, Expr::variable(1))));
  EXPECT_FALSE(accepts(down, counting(1, Expr::binary(Op::divide, n, n))));
}

TEST(Kernel, ChecksTensors) {
  using evidence::Tensors;
  constexpr std::nullopt_t none = std::nullopt;
  const System system = strings("aa>aba", false);
  const Tensors natural{
      "natural", 2, {{letter_a, {1, 1, 1, none}}, {letter_b, {1, none, none, none}}}};
  EXPECT_TRUE(accepts(system, natural));
  EXPECT_FALSE(accepts(system, edited(natural, [](auto& t) { t.symbols[1].second[3] = 1; })));
  EXPECT_FALSE(accepts(system, edited(natural, [](auto& t) { t.symbols[1].second[0] = 0; })));
  EXPECT_FALSE(accepts(system, edited(natural, [](auto& t) { t.symbols[1].second[0].reset(); })));
  EXPECT_FALSE(accepts(system, edited(natural, [](auto& t) { t.symbols[0].second.pop_back(); })));
  EXPECT_FALSE(accepts(system, edited(natural, [](auto& t) { t.symbols.pop_back(); })));
  EXPECT_FALSE(accepts(system, edited(natural, [](auto& t) { t.dimension = 0; })));
  EXPECT_FALSE(accepts(system, edited(natural, [](auto& t) { t.semiring = "boolean"; })));

  // A decrease at some entries is not enough where the sum is a minimum or a maximum.
  for (const char* semiring : {"tropical", "arctic"}) {
    const Tensors tensors{
        semiring, 2, {{letter_a, {1, none, none, 1}}, {letter_b, {0, none, none, 0}}}};
    const System shrinking = strings("a>b", false);
    EXPECT_TRUE(accepts(shrinking, tensors));
    EXPECT_FALSE(accepts(shrinking, edited(tensors, [](auto& t) { t.symbols[1].second[3] = 1; })));
    EXPECT_FALSE(accepts(shrinking, edited(tensors, [](auto& t) { t.symbols[1].second[0] = -1; })));
  }
  // A loop weighs the dimension.
  const System spending = system_of("x ~ x => u ~ a(u);");
  EXPECT_TRUE(accepts(spending, Tensors{"natural", 2, {{letter_a, {1, none, none, none}}}}));
  EXPECT_FALSE(accepts(spending, Tensors{"natural", 2, {{letter_a, {1, none, none, 1}}}}));
}

TEST(Kernel, ChecksInterpretations) {
  using evidence::Polynomial;
  const Polynomial doubled{{{0}, 2}};
  const Polynomial next{{{0}, 1}, {{}, 1}};
  const evidence::Interpretation order{
      false, 1, {{letter_a, {doubled, {}}}, {letter_b, {next, {}}}}};
  const System system = strings("ab>ba");
  EXPECT_TRUE(accepts(system, order));
  EXPECT_FALSE(accepts(strings("ab>ba", false), order));
  EXPECT_FALSE(accepts(system, edited(order, [](auto& o) { o.mirrored = true; })));
  EXPECT_FALSE(accepts(system, edited(order, [](auto& o) { o.dimension = 2; })));
  EXPECT_FALSE(
      accepts(system, edited(order, [](auto& o) { o.symbols[0].second[0] = {{{1}, 2}}; })));
  EXPECT_FALSE(
      accepts(system, edited(order, [](auto& o) { o.symbols[1].second[1] = {{{}, -1}}; })));
  // Here `a` forgets its input, so a smaller output proves nothing: aa runs for ever.
  const evidence::Interpretation forgetful{
      false, 1, {{letter_a, {{{{}, 1}}, {}}}, {letter_b, {{}, {}}}}};
  EXPECT_FALSE(accepts(strings("a>ba"), forgetful));
}

TEST(Kernel, ChecksPathOrders) {
  const evidence::PathOrder order{false, {{letter_a, 1}, {letter_b, 0}}};
  EXPECT_TRUE(accepts(strings("ab>bba"), order));
  EXPECT_FALSE(accepts(strings("ab>bba", false), order));
  EXPECT_FALSE(accepts(strings("ab>bbaa"), order));
  EXPECT_FALSE(accepts(strings("ab>bba"), edited(order, [](auto& o) { o.mirrored = true; })));
  EXPECT_FALSE(
      accepts(strings("ab>bba"), edited(order, [](auto& o) { o.precedence[1].rank = 1; })));

  const System rotation = terms("(fun f 2)(rule (f (f x y) z) (f x (f y z)))");
  const Symbol f = symbols(rotation).at(0);
  EXPECT_TRUE(accepts(rotation, evidence::PathOrder{false, {{f, 0, false}}}));
  EXPECT_FALSE(accepts(rotation, evidence::PathOrder{false, {{f, 0, true}}}));
  EXPECT_FALSE(accepts(rotation, evidence::PathOrder{false, {{f, 0, false}}, {f}}));
  EXPECT_FALSE(accepts(rotation, evidence::PathOrder{true, {{f, 0, false}}}));
}

TEST(Kernel, ChecksKnuthBendixOrders) {
  const evidence::KnuthBendix order{
      false, {{letter_a, 1}, {letter_b, 0}}, {{letter_a, 0}, {letter_b, 1}}};
  EXPECT_TRUE(accepts(strings("ab>baa"), order));
  EXPECT_FALSE(accepts(strings("ab>baa", false), order));
  EXPECT_FALSE(accepts(strings("ab>bba"), order));
  EXPECT_FALSE(accepts(strings("b>ab"), edited(order, [](auto& o) { o.precedence[1].rank = 2; })));
  EXPECT_FALSE(accepts(strings("b>ab"), edited(order, [](auto& o) { o.weights[0].second = -1; })));

  // The first inputs decrease in weight, but hold different free inputs.
  const System swapping = terms("(fun f 2)(fun g 1)(rule (f (g x) y) (f y (g x)))");
  evidence::KnuthBendix plain;
  for (const Symbol symbol : symbols(swapping)) {
    plain.precedence.push_back({symbol, symbol.arity()});
    plain.weights.emplace_back(symbol, 1);
  }
  EXPECT_FALSE(accepts(swapping, plain));
}

TEST(Kernel, ChecksCyclicLeftSides) {
  const std::string rule = "symbol a(in): out; u ~ a(u) => ;";
  EXPECT_TRUE(accepts(system_of("assume acyclic;" + rule), evidence::CyclicLeftSides{}));
  EXPECT_FALSE(accepts(system_of(rule), evidence::CyclicLeftSides{}));
  EXPECT_FALSE(accepts(strings("a>a"), evidence::CyclicLeftSides{}));
}

TEST(Kernel, ChecksLoops) {
  const System system = strings("ab>ba", false);
  const evidence::Loop ring = loop(system, 0).value();
  const auto rejects = [](const System& rules, const evidence::Loop& witness) {
    EXPECT_THROW(kernel::check_loop(rules, witness, {}), kernel::Rejected);
  };
  rejects(strings("ab>ba"), ring);
  rejects(strings("ab>bb", false), ring);
  rejects(system, edited(ring, [](auto& l) { l.steps.clear(); }));
  rejects(system, edited(ring, [](auto& l) { l.steps[0].rule = 1; }));
  rejects(system, edited(ring, [](auto& l) { l.summand = 1; }));
  rejects(system, edited(ring, [](auto& l) { l.cells[0] = l.cells[1]; }));
  rejects(system, edited(ring, [](auto& l) { l.cells[0] = 99; }));
  rejects(system, edited(ring, [](auto& l) { l.cells.pop_back(); }));
  rejects(system_of("r ~ N[n] | n < 5 => r ~ N[n + 1];"),
          loop(system_of("r ~ N[n] => r ~ N[n + 1];"), 0).value());
}

}  // namespace
}  // namespace joinable::testing_support
