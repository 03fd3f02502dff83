// Left sides with a wire between two free ports, which has no type of its own.
#include <gtest/gtest.h>

#include "checkers/kernel/confluence/confluence.hpp"
#include "checkers/kernel/termination/termination.hpp"
#include "joinable/reduce.hpp"
#include "lib/graph/rewriter.hpp"
#include "tests/confluence/checking.hpp"

namespace joinable::testing_support {
namespace {

std::string typed(const std::string& rest) {
  return "symbol Z: out nat; symbol T: out bool; symbol Not(in bool): out bool;"
         "symbol Token: out coin; symbol Bag: in coin;" +
         rest;
}

TEST(BareWires, LieOnlyOnWiresOfTheirType) {
  const System system = system_of(typed("x ~ y => x ~ Not(y);"));
  const Step at_free_port{0, 0, 0, {{}, {0}}};
  EXPECT_NO_THROW(kernel::run(system, {context_of("r ~ T")}, {at_free_port}, {}));
  EXPECT_THROW(kernel::run(system, {context_of("r ~ Z")}, {at_free_port}, {}), kernel::Rejected);
  // The wire that the step needs is not in every net that holds this one.
  EXPECT_THROW(kernel::check_loop(system, {context_of("x ~ y"), {at_free_port}, 0, {}, {0}}, {}),
               kernel::Rejected);
  EXPECT_NO_THROW(
      kernel::check_apartness(system, {context_of("r ~ Z")}, {context_of("r ~ T")}, false, {}, {}));
}

TEST(BareWires, TakenInBothDirectionsMakeNoCounterexample) {
  const std::string rule = "Token ~ Bag, x ~ y => x ~ Not(y);";
  const Context start = context_of("Token ~ Bag, a ~ b");
  const System untyped = system_of(rule);
  const std::vector<Step> on_wire = Rewriter(untyped).steps({to_graph(start)});
  ASSERT_EQ(on_wire.size(), 2);
  const evidence::Divergence opposite{start, {on_wire[0]}, {on_wire[1]}};
  EXPECT_NO_THROW(kernel::check_divergence(untyped, opposite, {}));

  const System system = system_of(typed(rule));
  EXPECT_THROW(kernel::check_divergence(system, opposite, {}), kernel::Rejected);
  const Rewriter rewriter(system);
  const GraphSum net{to_graph(start)};
  EXPECT_FALSE(rewriter.has_one_typing(net, opposite.left, net, opposite.right));
  EXPECT_TRUE(rewriter.has_one_typing(net, opposite.left, net, opposite.left));
}

TEST(BareWires, AreRefutedOnlyByNetsWithOneTyping) {
  // Each typed wire grows into a chain of its own, so all reducts meet.
  EXPECT_EQ(decision_within_rounds(typed("x ~ y => x ~ Not(y);"), 3).result.verdict,
            Verdict::unknown);
  // One token, and a choice of two wires.
  EXPECT_EQ(decision_within_rounds(typed("Token ~ Bag, x ~ y => x ~ Not(y);"), 3).result.verdict,
            Verdict::refuted);
}

TEST(BareWires, MeetOnlyUnderOneTyping) {
  // From `negated` to `next`, the wire would have to change its sort on the way.
  const std::string file = typed(
      "symbol S(in nat): out nat; Token ~ Bag, x ~ y => x ~ S(y); x ~ Not(y) => x ~ y;"
      "net negated = Token ~ Bag, a ~ Not(b); net plain = Token ~ Bag, a ~ b; net next = a ~ "
      "S(b);");
  EXPECT_EQ(decision_within_rounds(file + "assert reduces plain next;", 2).result.verdict,
            Verdict::proved);
  EXPECT_NE(decision_within_rounds(file + "assert reduces negated next;", 2).result.verdict,
            Verdict::proved);
}

TEST(BareWires, KeepTheTypesOfFreePortsInAReduction) {
  const System system = system_of(
      typed("symbol S(in nat): out nat; x ~ Not(y) => x ~ y; Token ~ Bag, x ~ y => x ~ S(y);"));
  const auto normal_form = [&](std::string_view net) {
    return reduce(system, read_net(net)).normal_form;
  };
  EXPECT_TRUE(equal(normal_form("Token ~ Bag, a ~ Not(b)"), read_net("Token ~ Bag, a ~ b")));
  EXPECT_TRUE(equal(normal_form("Token ~ Bag, a ~ Z"), read_net("a ~ S(Z)")));
}

}  // namespace
}  // namespace joinable::testing_support
