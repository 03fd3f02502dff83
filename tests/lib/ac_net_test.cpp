#include "joinable/ac_net.hpp"

#include <gtest/gtest.h>

#include "tests/support/nets.hpp"
#include "tests/support/small_nets.hpp"

namespace joinable {
namespace {

using testing_support::SmallNets;

Net collapsed_net(std::string_view text) { return testing_support::context_of(text).net(); }

AcNet ac_net_of(const std::string& text) {
  const NetDefinition net = read_text("net N = " + text + ";").nets.at(0);
  return net.with_cuts.value_or(cut_free(net.value.summands.at(0).net()));
}

TEST(AcNets, ACellHasOnePortMoreThanItsArity) {
  const WPermutation axioms({{1, 2}, {3, 4}, {5, 6}});
  const WPermutation cuts({{2, 3}});
  const AcNet net(axioms, cuts, LabelledPermutation({Cell{Symbol("S", 1), {4, 5}}}));
  EXPECT_EQ(net.free_ports(), (std::vector<Port>{1, 6}));
  EXPECT_EQ(ex_collapse(net), collapsed_net("wires (1 4)(5 6) cells S(4 5)"));
  EXPECT_THROW(AcNet(axioms, cuts, LabelledPermutation({Cell{Symbol("S", 1), {4}}})), Error);
}

TEST(AcNets, ACutJoinsTwoEndsOfAxiomsOutsideCells) {
  const WPermutation axioms({{1, 2}, {3, 4}}, {5});
  const LabelledPermutation cells({Cell{Symbol("E", 0), {4}}});
  EXPECT_NO_THROW(AcNet(axioms, WPermutation({{2, 3}}), cells));
  EXPECT_THROW(AcNet(axioms, WPermutation({{2, 4}}), cells), Error);
  EXPECT_THROW(AcNet(axioms, WPermutation({{2, 5}}), cells), Error);
  EXPECT_THROW(AcNet(axioms, WPermutation({{2, 9}}), cells), Error);
  EXPECT_THROW(AcNet(axioms, WPermutation({}, {2}), cells), Error);
}

TEST(AcNets, ACycleOfAxiomsAndCutsIsOneLoop) {
  const AcNet circle = ac_net_of("wires (1 2)(3 4) cuts (2 3)(4 1)");
  EXPECT_EQ(ex_collapse(circle), collapsed_net("wires (9)"));
  EXPECT_TRUE(ex_equivalent(circle, ac_net_of("wires (7 8) cuts (7 8)")));
  EXPECT_FALSE(ex_equivalent(circle, ac_net_of("wires (1 2)(3 4) cuts (1 2)(3 4)")));
}

TEST(AcNets, JuxtapositionCollapsesToGluing) {
  SmallNets random(4);
  const auto some_ports = [&](const AcNet& net, std::size_t count) {
    Interface ports = random.shuffled(net.free_ports());
    ports.resize(count);
    return ports;
  };
  AcNet whole;
  for (int round = 0; round < 100; ++round) {
    const Net part = shift(random.net(2), Port{100} * round);
    const AcNet piece = cut_free(part);
    ASSERT_EQ(ex_collapse(piece), part);
    const std::size_t size = std::min(whole.free_ports().size(), part.free_ports().size());
    const Interface near = some_ports(whole, size);
    const Interface far = some_ports(piece, size);
    const Net glued = glue(Context(ex_collapse(whole), near), Context(part, far));
    whole = juxtapose(whole, near, piece, far);
    ASSERT_EQ(ex_collapse(whole), glued);
  }
  EXPECT_GT(whole.cuts().wire_count(), 50);
  EXPECT_THROW(juxtapose(whole, {}, whole, {}), Error);
}

}  // namespace
}  // namespace joinable
