#include "joinable/morphism.hpp"

#include <gtest/gtest.h>

#include <array>
#include <set>

#include "lib/base/cycles.hpp"
#include "lib/base/partition.hpp"
#include "tests/support/nets.hpp"
#include "tests/support/small_nets.hpp"

namespace joinable {
namespace {

using testing_support::SmallNets;

Net plain_net(std::string_view text) { return testing_support::context_of(text).net(); }

/// Tries every function between the carriers against the constructor.
std::vector<Morphism> morphisms_by_brute_force(const Net& source, const Net& target) {
  std::vector<Morphism> found;
  const std::size_t base = target.carrier().size();
  std::size_t total = 1;
  for (std::size_t i = 0; i < source.wiring().wire_count() + source.loops().size(); ++i) {
    total *= base;
  }
  for (std::size_t number = 0; number < total; ++number) {
    std::vector<Port> images;
    for (std::size_t digits = number; images.size() < source.carrier().size(); digits /= base) {
      images.push_back(target.carrier()[digits % base]);
      if (images.size() < 2 * source.wiring().wire_count()) {
        images.push_back(target.peer(images.back()));
      }
    }
    try {
      found.emplace_back(source, target, images);
    } catch (const Error&) {
      continue;
    }
  }
  return found;
}

TEST(Morphisms, ThePapersExampleFoldsTwoCellsOntoOne) {
  const Net r =
      plain_net("wires (1 2)(3 4)(5 6)(7 8)(9 10)(11 12)(13 14) cells A(2 3 5) A(8 9 11)");
  const Net s = plain_net("wires (1 2)(3 4)(5 6)(7 8) cells A(2 3 5) B(8)");
  const Morphism fold(r, s, {1, 2, 3, 4, 5, 6, 1, 2, 3, 4, 5, 6, 1, 2});
  EXPECT_EQ(fold(11), 5);
  EXPECT_FALSE(is_almost_injective(fold));
  EXPECT_FALSE(is_internal(fold));
  EXPECT_THROW(fold(15), Error);
  EXPECT_THROW(inverse(fold), Error);
  EXPECT_THROW(decompose(fold), Error);
  EXPECT_THROW(compose(fold, fold), Error);
}

TEST(Morphisms, EachEquationIsEnforced) {
  const Net cell = plain_net("wires (1 2)(3 4)(5 6) cells G[7](1 3 5)");
  EXPECT_TRUE(is_internal(Morphism(cell, cell, {1, 2, 3, 4, 5, 6})));
  EXPECT_THROW(Morphism(cell, cell, {1, 2, 3, 4, 5}), Error);
  EXPECT_THROW(Morphism(cell, cell, {1, 2, 3, 4, 5, 9}), Error);
  EXPECT_THROW(Morphism(cell, cell, {1, 4, 3, 2, 5, 6}), Error);
  EXPECT_THROW(Morphism(cell, cell, {2, 1, 4, 3, 6, 5}), Error);
  EXPECT_THROW(Morphism(cell, cell, {1, 2, 5, 6, 3, 4}), Error);
  EXPECT_THROW(Morphism(cell, cell, {3, 4, 5, 6, 1, 2}), Error);
  for (const char* other : {"G[8]", "H[7]"}) {
    const Net unlike = plain_net("wires (1 2)(3 4)(5 6) cells " + std::string(other) + "(1 3 5)");
    EXPECT_THROW(Morphism(cell, unlike, {1, 2, 3, 4, 5, 6}), Error);
    EXPECT_FALSE(find_morphism(cell, unlike));
  }
  EXPECT_THROW(find_morphism(cell, cell, MorphismKind::any, {{9, 1}}), Error);
}

TEST(Morphisms, AMorphismIsAMapOnTheCarrier) {
  const Net wire = plain_net("wires (1 2)");
  const Net loop = plain_net("wires (1)");
  EXPECT_EQ(find_morphism(wire, loop), Morphism(wire, loop, {1, 1}));
  EXPECT_EQ(find_morphism(loop, plain_net("wires (1 2)(3)")).value()(1), 3);
  EXPECT_FALSE(find_morphism(loop, wire));
  EXPECT_FALSE(find_morphism(plain_net("x ~ A"), plain_net("l ~ l")));
}

TEST(Morphisms, ABijectiveMorphismNeedNotBeAnIsomorphism) {
  const Net wire = plain_net("wires (1 2)");
  EXPECT_FALSE(is_isomorphism(Morphism(wire, plain_net("wires (1 2) cells N(1 2)"), {1, 2})));
  EXPECT_TRUE(is_isomorphism(Morphism(wire, wire, {2, 1})));
}

TEST(Morphisms, TheSubnetRelationIsOnlyAPreorder) {
  const Net one = plain_net("a ~ b");
  const Net two = plain_net("a ~ b, c ~ d");
  EXPECT_TRUE(is_subnet(one, two));
  EXPECT_TRUE(is_subnet(two, one));
  EXPECT_FALSE(isomorphic(one, two));
  EXPECT_FALSE(is_subnet(plain_net("A ~ B, a ~ b"), plain_net("A ~ B")));
}

TEST(Morphisms, ASubnetIsFoundWhereTheFirstFitFails) {
  const Net pieces = plain_net("a ~ N(N(b)), c ~ N(N(d))");
  EXPECT_TRUE(is_subnet(pieces, plain_net("m ~ N(N(n)), x ~ N(m), n ~ N(y)")));
  EXPECT_FALSE(is_subnet(pieces, plain_net("x ~ N(N(N(y))), p ~ N(q)")));
}

TEST(Morphisms, TheSearchListsWhatBruteForceFinds) {
  SmallNets random(1);
  std::array<std::size_t, 3> seen{};
  for (int round = 0; round < 250; ++round) {
    const Net source = random.net(2);
    const Net target = random.scrambled(round % 3 == 0   ? random.net(2)
                                        : round % 3 == 1 ? random.rewired(source)
                                                         : random.into_gluing(source, 1).target());
    if (source.carrier().size() > 6) {
      continue;
    }
    const std::vector<Morphism> all = morphisms_by_brute_force(source, target);
    for (const auto kind :
         {MorphismKind::any, MorphismKind::almost_injective, MorphismKind::isomorphism}) {
      std::multiset<std::vector<PortPair>> expected;
      for (const Morphism& f : all) {
        if (kind == MorphismKind::any ||
            (kind == MorphismKind::isomorphism ? is_isomorphism(f) : is_almost_injective(f))) {
          expected.insert(f.graph());
        }
      }
      std::multiset<std::vector<PortPair>> listed;
      const auto take = [&](const Morphism& f) {
        listed.insert(f.graph());
        return true;
      };
      EXPECT_TRUE(for_each_morphism(source, target, take, kind));
      ASSERT_EQ(listed, expected) << print_explicit(source) << " -> " << print_explicit(target);
      const auto first = find_morphism(source, target, kind);
      EXPECT_TRUE(first ? expected.contains(first->graph()) : expected.empty());
      seen[static_cast<std::size_t>(kind)] += first ? 1 : 0;
    }
  }
  EXPECT_GT(seen[0], seen[1]);
  EXPECT_GT(seen[1], seen[2]);
  EXPECT_GT(seen[2], 20);
}

TEST(Morphisms, AlmostInjectiveMorphismsAreTheRenamedInclusions) {
  SmallNets random(2);
  int new_loops = 0;
  for (int round = 0; round < 500; ++round) {
    const Net source = random.net(2);
    const Morphism included = random.into_gluing(source, 2);
    ASSERT_TRUE(is_almost_injective(included));
    const Morphism f =
        random.morphism(source, random.scrambled(included.target()), MorphismKind::almost_injective)
            .value();
    const auto [renaming, seam, rest] = decompose(f);
    ASSERT_EQ(extend(as_morphism(source, renaming), seam, rest), f) << print_explicit(source);
    new_loops += f.target().loops().size() > source.loops().size() + rest.loops().size() ? 1 : 0;
  }
  EXPECT_GT(new_loops, 10);
}

TEST(Morphisms, AnIsomorphismComposesWithItsInverseToTheIdentity) {
  SmallNets random(3);
  for (int round = 0; round < 100; ++round) {
    const Net net = random.net(30);
    const Morphism f = find_morphism(net, random.scrambled(net), MorphismKind::isomorphism).value();
    EXPECT_EQ(compose(inverse(f), f), identity(net));
    EXPECT_EQ(compose(f, inverse(f)), identity(f.target()));
  }
}

TEST(Cycles, AreTheClassesThatThePermutationGenerates) {
  SmallNets random(8);
  for (std::uint32_t size = 0; size < 200; ++size) {
    std::vector<std::uint32_t> next(size);
    std::iota(next.begin(), next.end(), 0);
    next = random.shuffled(next);
    const Cycles cycles = find_cycles(next);
    Partition classes(size);
    std::uint32_t count = size;
    for (std::uint32_t i = 0; i < size; ++i) {
      count -= classes.merge(i, next[i]) ? 1 : 0;
      ASSERT_EQ(cycles.of[i], cycles.of[next[i]]);
      ASSERT_LT(cycles.of[i], cycles.count);
    }
    EXPECT_EQ(cycles.count, count);
    EXPECT_EQ(std::set(cycles.of.begin(), cycles.of.end()).size(), count);
  }
}

}  // namespace
}  // namespace joinable
