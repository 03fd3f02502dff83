// The definitions and examples of sections 2 to 5 of the paper, and where the paper errs.
#include <gtest/gtest.h>

#include "tests/support/nets.hpp"

namespace joinable::testing_support {
namespace {

PartialInjection injection_of(std::initializer_list<PortPair> graph) {
  return PartialInjection(graph);
}
WPermutation wires_of(std::initializer_list<PortPair> wires, const std::vector<Port>& loops = {}) {
  return WPermutation(wires, loops);
}

TEST(PartialInjections, SumInverseAndRestriction) {
  const PartialInjection f = injection_of({{1, 2}, {3, 4}});
  EXPECT_EQ(f + injection_of({{2, 1}}), injection_of({{2, 1}, {3, 4}, {1, 2}}));
  EXPECT_EQ(inverse(f), injection_of({{2, 1}, {4, 3}}));
  EXPECT_EQ(restriction(f, std::vector<Port>{1, 3}, std::vector<Port>{4}), injection_of({{3, 4}}));
  EXPECT_THROW(f + injection_of({{5, 4}}), Error);
  EXPECT_THROW(injection_of({{1, 2}, {1, 3}}), Error);
}

TEST(Execution, OnlyTheLimitIsAssociative) {
  // The one path goes through g and then through h.
  const PartialInjection f = injection_of({{0, 1}, {2, 3}, {4, 5}});
  const PartialInjection g = injection_of({{1, 2}});
  const PartialInjection h = injection_of({{3, 4}});
  EXPECT_EQ(execution(execution(f, g, 1), h, 1), injection_of({{0, 5}}));
  EXPECT_EQ(execution(f, g + h, 1), PartialInjection());
  EXPECT_EQ(execution(f, g + h), execution(execution(f, g), h));
  EXPECT_THROW(execution(f, injection_of({{1, 9}})), Error);
}

TEST(ExComposition, ACycleIsOneLoopThoughItHasTwoDoubleOrbits) {
  const WPermutation closed =
      ex_compose(wires_of({{1, 2}}), injection_of({{1, 3}, {2, 4}}), wires_of({{3, 4}}));
  EXPECT_EQ(closed.wire_count(), 0);
  EXPECT_EQ(closed.loops().size(), 1);
  EXPECT_EQ(closed, wires_of({}, {77}));
  EXPECT_THROW(ex_compose(wires_of({}, {1}), injection_of({{1, 3}}), wires_of({{3, 4}})), Error);
}

TEST(Nets, TheExampleOfSection31) {
  const Net net({{2, 3}, {4, 5}, {6, 7}, {8, 9}},
                {{Symbol("A", 1), {4, 3}}, {Symbol("B", 2), {5, 6, 7}}}, {1});
  EXPECT_EQ(net.free_ports(), (std::vector<Port>{2, 8, 9}));
  EXPECT_EQ(net.loops().size(), 1);
  EXPECT_EQ(net.cell_permutation()(7), 5);
  EXPECT_EQ(context_of("wires (1)(2 3)(4 5)(6 7)(8 9) cells A(4 3) B(5 6 7)").net(), net);
  EXPECT_EQ(print(named_by_number(net)), "A(2) ~ B(w, w), 8 ~ 9, l ~ l");
}

TEST(Nets, InvalidOnesCannotBeMade) {
  const Symbol a("A", 1);
  EXPECT_THROW(Net({{1, 2}}, {{a, {1, 3}}}), Error);
  EXPECT_THROW(Net({{1, 2}}, {{a, {1}}}), Error);
  EXPECT_THROW(Net({{1, 2}}, {{a, {1, 3}}}, {3}), Error);
  EXPECT_THROW(Net({{1, 2}, {2, 3}}, {}), Error);
  EXPECT_THROW(Net({{1, 2}}, {{a, {1, 2}}, {a, {2, 1}}}), Error);
  const Net open({{1, 2}, {3, 4}}, {{a, {1, 3}}});
  EXPECT_THROW(Context(open, {1}), Error);
  EXPECT_THROW(Context(open, {2, 2}), Error);
  EXPECT_THROW(open + open, Error);
  EXPECT_THROW(rename(open, injection_of({{1, 2}})), Error);
}

TEST(Gluing, UndoesCutting) {
  const Net net = context_of("A(x, w) ~ B(C(w)), y ~ z, l ~ l").net();
  const Cutting cutting = cut(net, std::vector<std::uint32_t>{0, 2});
  EXPECT_EQ(cutting.inside.cells().size(), 2);
  EXPECT_EQ(cutting.seam.size(), 3);
  EXPECT_EQ(glue(cutting.inside, cutting.seam, cutting.outside), net);
}

TEST(Gluing, WorksOnPortsThatLieFarApart) {
  const Net a({{1, 1'000'000'000'000}}, {});
  const Net b({{5, 7'000'000'000}}, {});
  EXPECT_EQ(glue(a, injection_of({{1'000'000'000'000, 5}}), b), Net({{1, 7'000'000'000}}, {}));
}

TEST(Reduction, TheExampleOfSection51KeepsItsThirdCellAPar) {
  const Symbol par("Par", 2);
  const Rule rule(active_pair(par, Symbol("Times", 2)),
                  Context(Net({{10, 12}, {11, 13}}, {}), {10, 11, 12, 13}));
  EXPECT_TRUE(rule.is_interaction());
  const std::vector<Sum> results = reducts(
      rule, context_of("wires (0 3)(1 2)(8 4)(7 5)(6 9) cells Par(0 1 2) Times(3 4 5) Par(6 7 8)"));
  ASSERT_EQ(results.size(), 1);
  EXPECT_EQ(results[0][0].net(), Net({{6, 9}, {7, 8}}, {{par, {6, 7, 8}}}));
}

TEST(Reduction, ARuleOnOneSymbolMatchesInTwoWays) {
  const std::vector<Sum> results =
      reducts(system_of("A(x) >< A(y) => x ~ P, y ~ Q;").rules[0], context_of("A(x) ~ A(y)"));
  ASSERT_EQ(results.size(), 2);
  EXPECT_FALSE(equal(results[0][0], results[1][0]));
}

TEST(Reduction, AMatchMayJoinFreePortsToEachOther) {
  const Rule rule = system_of("x ~ Not(Not(y)) => x ~ y;").rules[0];
  const std::vector<Sum> results = reducts(rule, context_of("w ~ Not(Not(w))"));
  ASSERT_EQ(results.size(), 2);
  EXPECT_TRUE(equal(results[0][0], context_of("l ~ l")));
}

TEST(Reduction, ABareWireMatchesEveryWireBothWaysAndALoop) {
  const Rule rule = system_of("x ~ y => x ~ S(y);").rules[0];
  EXPECT_EQ(reducts(rule, context_of("a ~ Z, l ~ l")).size(), 3);
}

TEST(Reduction, StopsWhereItWouldDivideByZero) {
  const Rule rule =
      system_of("r ~ D[n] | 6 / n == 2 => r ~ T | n > 9 => r ~ D[1 % (n - 10)] | _ => r ~ F;")
          .rules[0];
  EXPECT_EQ(reducts(rule, context_of("r ~ D[0]")).size(), 0);
  EXPECT_EQ(reducts(rule, context_of("r ~ D[10]")).size(), 0);
  EXPECT_TRUE(equal(reducts(rule, context_of("r ~ D[3]")).at(0)[0], context_of("r ~ T")));
  EXPECT_TRUE(equal(reducts(rule, context_of("r ~ D[-3]")).at(0)[0], context_of("r ~ F")));
}

TEST(Rules, InvalidOnesCannotBeMade) {
  const Context left = active_pair(Symbol("A", 1), Symbol("N", 0, 1));
  const auto right = [](const Expr& parameter) {
    return Context(Net({{1, 2}}, {{Symbol("N", 0, 1), {1}, {parameter}}}), {2});
  };
  EXPECT_NO_THROW(Rule(left, right(Expr::variable(0))));
  EXPECT_THROW(Rule(left, right(Expr::variable(1))), Error);
  EXPECT_THROW(Rule(left, Context()), Error);
  EXPECT_THROW(Rule(left, std::vector<Branch>()), Error);
  EXPECT_THROW(Rule(right(Expr::unary(Op::negate, Expr::variable(0))), right(Expr())), Error);
}

TEST(CanonicalForms, FixFreePortsAndCountLoopsAndComponents) {
  const auto same = [](const char* a, const char* b) {
    const NamedSum first = read_net(a);
    const Sum second = aligned(read_net(b), first.names).value();
    return canonical_form(first.summands[0]).net() == canonical_form(second[0]).net();
  };
  EXPECT_TRUE(same("w ~ N(N(M(w))), A ~ B, x ~ G(y, z)", "G(y, z) ~ x, B ~ A, w ~ N(M(N(w)))"));
  EXPECT_FALSE(same("x ~ G(y, z)", "x ~ G(z, y)"));
  EXPECT_FALSE(same("l ~ l", "l ~ l, m ~ m"));
  EXPECT_FALSE(same("w ~ N(N(N(N(w))))", "w ~ N(N(w)), v ~ N(N(v))"));
  EXPECT_FALSE(same("w ~ L[1](L[2](L[3](w)))", "w ~ L[1](L[3](L[2](w)))"));
}

TEST(Integers, NeverWrapAndRoundTowardZero) {
  const auto value = [](const std::string& expression) {
    return print(context_of("x ~ N[" + expression + "]").net().cells()[0].parameters[0]);
  };
  EXPECT_EQ(value("9223372036854775807 + 1"), "9223372036854775808");
  EXPECT_EQ(value("(-9223372036854775807 - 1) / -1"), "9223372036854775808");
  EXPECT_EQ(value("0100000000000000000000 % 7 - 2"), "0");
  EXPECT_EQ(value("-7 / 2"), "-3");
  EXPECT_EQ(value("-7 % 2"), "-1");
  EXPECT_EQ(value("1 + 2 * 3 == 7 && !0 < 2"), "1");
  EXPECT_EQ(value("0 && 1 / 0"), "0");
  for (const char* text :
       {"9223372036854775808", "-9223372036854775809", "-1000000000000000000000000000000000007"}) {
    EXPECT_EQ(Integer::parse(text).to_string(), text);
  }
  EXPECT_EQ(Integer::parse("00018446744073709551616").to_string(), "18446744073709551616");
  EXPECT_THROW(Integer::parse(std::string(20'000, '9')), LimitError);
  const Integer huge = Integer::parse("1" + std::string(15'000, '0'));
  EXPECT_THROW(huge * huge, LimitError);
}

TEST(Acyclicity, ARuleMayNotAddAPathOrACycle) {
  const auto keeps = [](const std::string& rule) {
    return stays_acyclic(system_of(
        "assume acyclic; symbol Z: out; symbol E: in; symbol S(in): out; symbol P(in, out): out;" +
        rule));
  };
  EXPECT_TRUE(keeps("r ~ S(x) => r ~ Z, E ~ x;"));
  EXPECT_FALSE(keeps("r ~ Z, E ~ x => r ~ S(x);"));
  EXPECT_FALSE(keeps("r ~ S(x), s ~ S(y) => r ~ y, s ~ x;"));
  EXPECT_FALSE(keeps("r ~ Z => r ~ P(w, w);"));
  EXPECT_FALSE(keeps("r ~ Z => r ~ Z, l ~ l;"));
}

TEST(Expressions, GiveAnUnnamedVariableANameThatNoOtherHas) {
  const Expr sum = Expr::binary(Op::add, Expr::variable(0), Expr::variable(1));
  EXPECT_EQ(print(sum, std::vector<std::string>{"n"}), "n + v1");
  EXPECT_EQ(print(sum, std::vector<std::string>{"v1"}), "v1 + v1'");
}

}  // namespace
}  // namespace joinable::testing_support
