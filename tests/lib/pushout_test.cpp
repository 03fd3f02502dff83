#include <gtest/gtest.h>

#include "joinable/double_pushout.hpp"
#include "tests/support/nets.hpp"
#include "tests/support/small_nets.hpp"

namespace joinable {
namespace {

using testing_support::context_of;
using testing_support::SmallNets;

Morphism arrow(std::string_view source, std::string_view target,
               const std::vector<PortPair>& given = {}) {
  return find_morphism(context_of(source).net(), context_of(target).net(), MorphismKind::any, given)
      .value();
}

bool has_net(const Sum& nets, const Context& wanted) {
  return std::ranges::any_of(nets, [&](const Context& net) { return equal(net, wanted); });
}

TEST(Pushouts, UnlikeCellPortsLeaveNone) {
  const Morphism f = arrow("wires (1 2)", "wires (1 2) cells A[1](1)", {{1, 1}});
  const auto against = [&](std::string_view target) {
    return pushout(f, arrow("wires (1 2)", target, {{1, 1}}));
  };
  EXPECT_EQ(std::get<Square>(against("wires (1 2) cells A[1](1)")).corner().cells().size(), 1);
  EXPECT_EQ(std::get<Square>(against("wires (1 2) cells B(2)")).corner().cells().size(), 2);
  EXPECT_NE(std::get<NoPushout>(against("wires (1 2) cells A[2](1)")).reason.find("A[2]"),
            std::string::npos);
  EXPECT_NE(std::get<NoPushout>(against("wires (1)")).reason.find("loop"), std::string::npos);
  EXPECT_THROW(pushout(f, identity(f.target())), Error);
  EXPECT_THROW(Square(f, f, f, f), Error);
}

TEST(Pushouts, TwoGluingsThatCloseALoopOnlyTogetherAreNone) {
  const Morphism inner = arrow("wires (1 2)(3 4)", "wires (1 2)", {{1, 1}, {3, 1}});
  const Morphism close = arrow("wires (1 2)", "wires (1)");
  const Square gluing(inner, inner, close, close);
  EXPECT_TRUE(commutes(gluing));
  EXPECT_FALSE(is_pushout(gluing));
  const Square least = std::get<Square>(pushout(inner, inner));
  EXPECT_TRUE(isomorphic(least.corner(), inner.target()));
  EXPECT_TRUE(mediating_morphism(least, gluing));
  EXPECT_FALSE(mediating_morphism(gluing, least));
}

TEST(Pushouts, ExactlyOneMorphismMediatesIntoEachCommutingSquare) {
  SmallNets random(5);
  int missing = 0;
  int squares = 0;
  for (int round = 0; round < 400; ++round) {
    const Net apex = random.net(1);
    const Morphism f = random.morphism_from(apex);
    const Morphism g = random.morphism_from(apex);
    const auto least = pushout(f, g);
    missing += std::holds_alternative<NoPushout>(least) ? 1 : 0;
    // Another square, found without the pushout: k is whatever completes h.
    const Morphism h = random.morphism_from(f.target());
    std::vector<PortPair> given;
    for (const Port port : apex.carrier()) {
      given.emplace_back(g(port), h(f(port)));
    }
    if (const auto k = find_morphism(g.target(), h.target(), MorphismKind::any, given)) {
      const Square& square = std::get<Square>(least);
      const Morphism u = mediating_morphism(square, Square(f, g, h, *k)).value();
      EXPECT_TRUE(commutes(square));
      EXPECT_EQ(compose(u, square.h()), h);
      EXPECT_EQ(compose(u, square.k()), *k);
      // It is the only one, because the two sides reach every port.
      for (const Port port : square.corner().carrier()) {
        EXPECT_GT(std::ranges::count(square.h().images(), port) +
                      std::ranges::count(square.k().images(), port),
                  0);
      }
      ++squares;
    }
  }
  EXPECT_GT(missing, 5);
  EXPECT_GT(squares, 40);
}

TEST(Pushouts, AComplementIsFoundForEachGluingOnTheFreePortsOfTheApex) {
  SmallNets random(6);
  for (int round = 0; round < 200; ++round) {
    const Net net = random.net(3);
    const Context side(net, net.free_ports());
    const Morphism f = to_span(side, side).left();
    const Morphism h = random.into_gluing(net, 3);
    const Square square = pushout_complement(f, h).value();
    EXPECT_TRUE(is_pushout(square));
    EXPECT_TRUE(is_almost_injective(square.g()) && is_almost_injective(square.k()));
    EXPECT_EQ(square.k().source().cells().size() + net.cells().size(), h.target().cells().size());
  }
}

TEST(Pushouts, NoComplementExistsWhereTheRestHangsOnAWireThatTheApexLacks) {
  EXPECT_FALSE(pushout_complement(arrow("wires", "x ~ A"), arrow("x ~ A", "A ~ B")));
  EXPECT_TRUE(pushout_complement(arrow("wires", "x ~ A"), arrow("x ~ A", "x ~ A, y ~ B")));
}

TEST(DoublePushouts, ASpanMustPairTheFreePortsOff) {
  const Morphism into_a = arrow("wires (1 2)", "wires (1 2) cells A(2)", {{1, 1}});
  const Morphism into_b = arrow("wires (1 2)", "wires (1 2) cells B(2)", {{1, 1}});
  EXPECT_EQ(GeneralizedRule(into_a, into_b).interface(), Interface{1});
  EXPECT_THROW(GeneralizedRule(into_a, into_b, {2}), Error);
  EXPECT_THROW(GeneralizedRule(into_a, arrow("wires (1 2)", "wires (1 2) cells B(1)", {{1, 1}})),
               Error);
  EXPECT_THROW(to_span(testing_support::system_of("A[i] ~ x => B ~ x;").rules[0]), Error);
  EXPECT_THROW(double_pushout(GeneralizedRule(into_a, into_b), into_a), Error);
}

TEST(DoublePushouts, TheCellsOfTheApexStay) {
  const char* apex = "wires (1 2)(3 4) cells K(2 3)";
  const GeneralizedRule rule(arrow(apex, "x ~ K(A)"), arrow(apex, "x ~ K(B)"));
  const DoublePushout step = double_pushout(rule, arrow("x ~ K(A)", "r ~ S(K(A))"));
  EXPECT_TRUE(isomorphic(step.context(), context_of("r ~ S(K(y))").net()));
  EXPECT_TRUE(isomorphic(step.reduct(), context_of("r ~ S(K(B))").net()));
  EXPECT_TRUE(is_pushout(step.left) && is_pushout(step.right));
}

TEST(DoublePushouts, ALoopClosedByTheRightSideAndTheContextIsNoPushout) {
  const Rule rule =
      testing_support::system_of("Par(a, b) >< Times(c, d) => a ~ c, b ~ d;").rules[0];
  const auto step_in = [&](std::string_view text) {
    const Context host = context_of(text);
    return double_pushouts(rule, 0, host, find_matches(rule, host).at(0)).at(0);
  };
  const DoublePushout closed = step_in("Par(a, b) ~ Times(a, b)");
  EXPECT_EQ(closed.reduct().loops().size(), 2);
  EXPECT_TRUE(is_pushout(closed.left));
  EXPECT_TRUE(commutes(closed.right));
  EXPECT_FALSE(is_pushout(closed.right));
  // The example of section 5.1, whose cell (6 7 8) is a Par throughout.
  const DoublePushout open =
      step_in("wires (0 3)(1 2)(8 4)(7 5)(6 9) cells Par(0 1 2) Times(3 4 5) Par(6 7 8)");
  EXPECT_TRUE(isomorphic(open.reduct(), context_of("wires (6 9)(7 8) cells Par(6 7 8)").net()));
  EXPECT_TRUE(is_pushout(open.left) && is_pushout(open.right));
}

TEST(DoublePushouts, AgreeWithReductionByGluing) {
  SmallNets random(7);
  int steps = 0;
  int no_pushouts = 0;
  for (int round = 0; round < 500; ++round) {
    const Net left = random.net(2);
    const Net right = random.net(2);
    if (left.free_ports().size() != right.free_ports().size()) {
      continue;
    }
    const Rule rule({left, left.free_ports()}, Context(right, random.shuffled(right.free_ports())));
    const GeneralizedRule span = to_span(rule);
    const Rule back = to_rule(span);
    ASSERT_TRUE(equal(back.left(), rule.left()));
    ASSERT_TRUE(equal(back.branches()[0].right[0], rule.branches()[0].right[0]));
    EXPECT_EQ(GeneralizedRule(span.left(), span.right()).interface().size(),
              span.interface().size());

    const Net net = random.into_gluing(left, 2).target();
    const Context host(net, net.free_ports());
    Sum glued;
    for (const Match& match : find_matches(rule, host)) {
      if (apply(rule, 0, host, match).condition.is_false()) {
        EXPECT_THROW(double_pushouts(rule, 0, host, match), Error);
        continue;
      }
      const DoublePushout step = double_pushouts(rule, 0, host, match).at(0);
      glued.push_back(apply(rule, 0, host, match).sum.at(0));
      ASSERT_TRUE(equal({step.host(), host.interface()}, host));
      ASSERT_TRUE(equal({step.reduct(), host.interface()}, glued.back()));
    }
    const Morphism match = random.morphism(left, net, MorphismKind::almost_injective).value();
    const DoublePushout step = double_pushout(span, match);
    ASSERT_EQ(step.left.h(), match);
    ASSERT_TRUE(has_net(glued, {step.reduct(), host.interface()}));
    for (const Square* square : {&step.left, &step.right}) {
      ASSERT_TRUE(commutes(*square));
      const std::size_t own_loops =
          square->f().target().loops().size() + step.context().loops().size();
      ASSERT_EQ(is_pushout(*square), square->corner().loops().size() == own_loops);
      no_pushouts += is_pushout(*square) ? 0 : 1;
    }
    ++steps;
  }
  EXPECT_GT(steps, 80);
  EXPECT_GT(no_pushouts, 3);
}

}  // namespace
}  // namespace joinable
