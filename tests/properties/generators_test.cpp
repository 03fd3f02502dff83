// Constructors reject invalid values, and a generator that threw would throw from `value()`. So
// what is left to test is that values stay in their family, vary, and shrink well.
#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "properties/sampling/rules.hpp"
#include "tests/properties/families.hpp"

namespace joinable::test {
namespace {

/// Checks values, their first shrinks, and one whole path of shrinks, which must end.
template <class T, class Check>
void expect_valid(const rc::Gen<T>& generator, const Check& is_valid) {
  for (int number = 0; number < cases(25); ++number) {
    rc::Shrinkable<T> node = draw(generator, number);
    for (int depth = 0;; ++depth) {
      ASSERT_LT(depth, 2000) << "shrinking does not end: " << rc::toString(node.value());
      ASSERT_TRUE(is_valid(node.value())) << rc::toString(node.value());
      std::vector<rc::Shrinkable<T>> children;
      auto shrinks = node.shrinks();
      for (auto child = shrinks.next(); child && children.size() < (depth == 0 ? 200U : 4U);
           child = shrinks.next()) {
        ASSERT_TRUE(depth > 0 || is_valid(child->value())) << rc::toString(child->value());
        children.push_back(*child);
      }
      if (children.empty()) {
        break;
      }
      node = children[(number + depth) % children.size()];
    }
  }
}

/// What RapidCheck would report: the first value that fails, shrunk.
template <class T, class Check>
T shrunk_failure(const rc::Gen<T>& generator, const Check& fails) {
  for (int number = 13; number < 5000; ++number) {
    if (const auto node = draw(generator, number); fails(node.value())) {
      return rc::shrinkable::findLocalMin(node, fails).first;
    }
  }
  throw Error("no generated value has the wanted shape");
}

TEST(Generators, KeepToTheRanges) {
  const System system = read_text(R"(
    assume K[n]: n > 40 && n % 5 == 2;
    assume U[a, b]: a < b && b < -7;
    U[a, b](r) >< K[n] | n > 60 => r ~ K[n];
    r ~ K[0] => r ~ K[42];
  )")
                            .system;
  NetFamily family = family_of(system);
  family.max_cells = 4;
  std::size_t cells = 0;
  const auto is_valid = [&](const Net& net) {
    cells += net.cells().size();
    return counts(system, net);
  };
  const auto is_valid_context = [&](const Context& host) { return is_valid(host.net()); };
  expect_valid(generate::hosts(system, 4), is_valid_context);
  expect_valid(generate::sums(family),
               [&](const Sum& sum) { return std::ranges::all_of(sum, is_valid_context); });
  expect_valid(generate::morphisms(family),
               [&](const Morphism& f) { return is_valid(f.source()) && is_valid(f.target()); });
  EXPECT_GT(cells, 500U);
}

TEST(Generators, NetsStayInTheirFamily) {
  for (const NetFamily& family : all_families()) {
    const auto is_member = [&](const Net& net) {
      return contains(family, net) && net.cells().size() <= family.max_cells;
    };
    expect_valid(generate::nets(family), is_member);
    expect_valid(generate::ac_nets(family),
                 [&](const AcNet& net) { return is_member(ex_collapse(net)); });
    expect_valid(generate::contexts(family),
                 [&](const Context& context) { return is_member(context.net()); });
    expect_valid(generate::canonical_contexts(family), [&](const Context& context) {
      return context.is_canonical() && is_member(context.net());
    });
    expect_valid(generate::sums(family), [&](const Sum& sum) {
      return sampling::respects(family, sum) && std::ranges::all_of(sum, [&](const Context& part) {
               return part.is_canonical() && part.interface().size() == sum[0].interface().size();
             });
    });
  }
}

TEST(Generators, DiagramsStayInTheirFamily) {
  for (const NetFamily& family : {family_with_parameters(), typed_family(true)}) {
    const auto is_member = [&](const Morphism& f) {
      return contains(family, f.source()) && contains(family, f.target());
    };
    expect_valid(generate::morphisms(family), is_member);
    expect_valid(generate::spans(family), [&](const MorphismSpan& span) {
      return identical(span.f.source(), span.g.source()) && is_member(span.f) && is_member(span.g);
    });
    expect_valid(generate::commuting_squares(family), [&](const Square& square) {
      return commutes(square) && is_member(square.f()) && is_member(square.k());
    });
  }
}

TEST(Generators, RulesKeepToTheirShapesAndTheReaderAcceptsThem) {
  for (const NetFamily& family : all_families()) {
    expect_valid(generate::rules(family, {.interaction_only = true}), [&](const Rule& rule) {
      return rule.is_interaction() && !rule.has_sums() && sampling::respects(family, rule);
    });
    expect_valid(generate::systems(family, {.bare_wires = true, .loops = true, .sums = true}, 2),
                 [&](const System& system) {
                   return read_text(print(system)).system.rules.size() == system.rules.size() &&
                          stays_acyclic(system) == family.acyclic;
                 });
  }
}

TEST(Generators, HostsCountAndHaveRedexes) {
  for (const NetFamily& family : all_families()) {
    const System system = draw(generate::systems(family), 5).value();
    const auto hosts = generate::hosts(system);
    expect_valid(hosts, [&](const Context& host) {
      return host.is_canonical() && contains(family, host.net());
    });
    for (int number = 0; number < 50; ++number) {
      const Context host = draw(hosts, number).value();
      EXPECT_TRUE(std::ranges::any_of(
          system.rules, [&](const Rule& rule) { return !find_matches(rule, host).empty(); }));
    }
  }
}

TEST(Generators, HostsMeetNarrowGuards) {
  const System system = read_text(
                            "A[i](x) >< B[j] | i == 4711 && j == 2 * i => x ~ C;\n"
                            "r ~ D[n, n] | 3 * n == 3000009 => r ~ C;")
                            .system;
  std::set<std::size_t> fired;
  for (int number = 0; number < 300; ++number) {
    const Context host = draw(generate::hosts(system), number).value();
    for (std::size_t rule = 0; rule < 2; ++rule) {
      if (!reducts(system.rules[rule], host).empty()) {
        fired.insert(rule);
      }
    }
  }
  EXPECT_EQ(fired.size(), 2U);
}

TEST(Generators, PermutationsShrinkToTheLeastThatFail) {
  EXPECT_EQ(shrunk_failure(generate::partial_injections(),
                           [](const PartialInjection& f) { return f.size() >= 3; })
                .size(),
            3U);
  EXPECT_EQ(shrunk_failure(generate::w_permutations(),
                           [](const WPermutation& sigma) { return !sigma.loops().empty(); })
                .domain()
                .size(),
            1U);
  const Net net = read_net("x ~ C(N(y), E)").summands[0].net();
  const PartialInjection tame =
      shrunk_failure(generate::renamings(net), [](const PartialInjection&) { return true; });
  EXPECT_EQ(tame.size(), net.carrier().size());
  EXPECT_EQ(rename(net, tame), net);
}

TEST(Generators, NetsShrinkToTheLeastThatFail) {
  const Net large = shrunk_failure(generate::nets(family_with_parameters()), [](const Net& net) {
    return std::ranges::any_of(net.cells(), [](const Cell& cell) {
      return cell.symbol.name() == "U" && cell.parameters[0].value() >= 17;
    });
  });
  EXPECT_TRUE(isomorphic(large, read_net("x ~ U[17](y)").summands[0].net())) << rc::toString(large);

  const NetFamily cyclic = typed_family(false);
  const Net ring = shrunk_failure(generate::nets(cyclic), [&](const Net& net) {
    return net.cells().size() > 1 && !is_acyclic(cyclic.signature, net);
  });
  EXPECT_EQ(ring.cells().size(), 2U) << rc::toString(ring);
}

TEST(Generators, DiagramsAndSystemsShrinkToTheLeastThatFail) {
  const Morphism onto_loop =
      shrunk_failure(generate::morphisms(untyped_family()), [](const Morphism& f) {
        return std::ranges::any_of(f.graph(), [&](const PortPair& pair) {
          return f.source().is_free(pair.first) && f.target().peer(pair.second) == pair.second;
        });
      });
  EXPECT_EQ(onto_loop.source().carrier().size(), 2U) << rc::toString(onto_loop);
  EXPECT_EQ(onto_loop.target().carrier().size(), 1U) << rc::toString(onto_loop);

  const System with_sum =
      shrunk_failure(generate::systems(family_with_parameters(), {.sums = true}),
                     [](const System& system) { return has_sums(system); });
  ASSERT_EQ(with_sum.rules.size(), 1U);
  ASSERT_EQ(with_sum.rules[0].branches().size(), 1U);
  EXPECT_TRUE(with_sum.rules[0].branches()[0].guard.is_true());
}

TEST(Generators, RefuseInconsistentFamilies) {
  NetFamily untyped = untyped_family();
  untyped.acyclic = true;
  EXPECT_THROW(generate::nets(untyped), Error);
  NetFamily half_typed = typed_family(false);
  half_typed.symbols.emplace_back("Other", 1);
  EXPECT_THROW(generate::morphisms(half_typed), Error);
  EXPECT_THROW(generate::rules(NetFamily{}), Error);
  const NetFamily outputs_only = family_of(read_text("symbol Z: out;").system);
  EXPECT_THROW(generate::rules(outputs_only, {.interaction_only = true}), Error);
  EXPECT_NO_THROW(draw(generate::rules(outputs_only), 3).value());
}

TEST(NetFamily, ContainsOnlyItsNets) {
  const auto net = [](const char* text) { return read_net(text).summands[0].net(); };
  EXPECT_TRUE(contains(typed_family(false), net("x ~ S(x), l ~ l")));
  EXPECT_FALSE(contains(typed_family(true), net("x ~ S(x)")));
  EXPECT_FALSE(contains(typed_family(true), net("l ~ l")));
  EXPECT_FALSE(contains(typed_family(false), net("Z ~ Z")));
  EXPECT_FALSE(contains(untyped_family(), net("x ~ Z")));
}

}  // namespace
}  // namespace joinable::test
