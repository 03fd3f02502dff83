// The reducers on chosen nets, and against reduction by gluing on random ones.
#include "joinable/reduce.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "joinable/generators.hpp"
#include "lib/reducer/strategies.hpp"
#include "tests/support/nets.hpp"

namespace joinable {
namespace {

using testing_support::system_of;

constexpr std::string_view addition =
    "Add(r, y) >< Z => r ~ y; Add(r, y) >< S(x) => r ~ S(w), Add(w, y) ~ x;";

void expect_reduction(std::string_view rules, std::string_view net, std::string_view normal_form,
                      std::uint64_t steps) {
  const System system = system_of(rules);
  const Reduction result = reduce(system, read_net(net));
  EXPECT_TRUE(equal(result.normal_form, read_net(normal_form))) << print(result.normal_form);
  EXPECT_EQ(result.steps, steps);
}

std::string nested(const std::string& symbol, std::size_t depth, const std::string& core) {
  std::string text;
  for (std::size_t level = 0; level < depth; ++level) {
    text += symbol + "(";
  }
  return text + core + std::string(depth, ')');
}

std::string limit_reached(std::string_view rules, std::string_view net,
                          const ReduceOptions& options) {
  try {
    reduce(system_of(rules), read_net(net), options);
  } catch (const LimitError& limit) {
    return limit.what();
  }
  return "none";
}

TEST(Reduce, KeepsStuckPairsViciousCirclesAndLoops) {
  expect_reduction(addition, "Add(r, y) ~ S(Z), A(p) ~ B, c ~ S(S(c)), l ~ l",
                   "r ~ S(y), A(p) ~ B, c ~ S(S(c)), l ~ l", 2);
  expect_reduction(addition, "Add(x, x) ~ S(Z)", "x ~ S(x)", 2);
}

TEST(Reduce, CountsLoopsUnlessTheyAreIgnored) {
  const std::string rule = "C(a, b) >< C(c, d) => a ~ c, b ~ d;";
  const std::string net = "C(x, y) ~ C(x, y), C(u, v) ~ C(v, u), C(p, q) ~ C(p, q)";
  expect_reduction(rule, net, "a ~ a, b ~ b, c ~ c, d ~ d, e ~ e", 3);
  expect_reduction(rule + "ignore loops;", net, "", 3);
}

TEST(Reduce, ComputesExactlyPastAMachineWord) {
  const std::string rules =
      "Up[n](r) >< N[x] | n > 0 => Up[n - 1](r) ~ N[x * 2] | _ => r ~ N[x];"
      "Down[n](r) >< N[x] | n > 0 => Down[n - 1](r) ~ N[x / 2] | _ => r ~ N[x];"
      "Neg(r) >< N[x] => r ~ N[x / -1];";
  expect_reduction(rules, "Up[100](r) ~ N[-1]", "r ~ N[-1267650600228229401496703205376]", 101);
  expect_reduction(rules, "Up[100](Down[99](r)) ~ N[3]", "r ~ N[6]", 201);
  expect_reduction(rules, "Neg(a) ~ N[1], Neg(b) ~ N[-4611686018427387904], Neg(c) ~ N[2]",
                   "a ~ N[-1], b ~ N[4611686018427387904], c ~ N[-2]", 3);
}

TEST(Reduce, PassesOverARuleThatWouldDivideByZero) {
  const std::string rules = "F(r) >< N[x] => r ~ N[6 / x]; F(r) >< N[0] => r ~ Infinite;";
  expect_reduction(rules, "F(a) ~ N[0], F(b) ~ N[-4], F(c) ~ N[0]",
                   "a ~ Infinite, b ~ N[-1], c ~ Infinite", 3);
}

TEST(Reduce, RewritesScatteredLeftSidesSumsAndBareWires) {
  expect_reduction("a ~ Key[i], b ~ Lock[i] => a ~ b;", "p ~ Key[1], q ~ Lock[2], r ~ Lock[1]",
                   "p ~ r, q ~ Lock[2]", 1);
  expect_reduction("x ~ A, l ~ l => x ~ B; x ~ C => x ~ D, l ~ l;", "p ~ A, q ~ C", "p ~ B, q ~ D",
                   2);
  expect_reduction("x ~ Coin => x ~ H + x ~ T; P(x) ~ T => 0;", "P(a) ~ Coin, b ~ Coin",
                   "P(a) ~ H, b ~ H + P(a) ~ H, b ~ T", 5);
  expect_reduction("x ~ A, a ~ b => x ~ B, a ~ b;", "p ~ A", "p ~ B", 1);
}

TEST(Reduce, HandlesDeepTerms) {
  constexpr std::size_t depth = 20'000;
  expect_reduction(addition, "Add(r, Z) ~ " + nested("S", depth, "Z"),
                   "r ~ " + nested("S", depth, "Z"), depth + 1);
  expect_reduction("x ~ Not(Not(y)) => x ~ y;", "r ~ " + nested("Not", depth, "T"), "r ~ T",
                   depth / 2);
}

TEST(Reduce, StopsAtEachLimitAndNotBefore) {
  const std::string net = "Add(r, Z) ~ " + nested("S", 9, "Z");
  EXPECT_EQ(limit_reached(addition, net, {.max_steps = 10}), "none");
  EXPECT_EQ(limit_reached(addition, net, {.max_steps = 9}), "the limit of 9 steps");
  for (const char* growth : {"A(x) >< B => A(S(x)) ~ B;", "y ~ A(x) => y ~ A(S(x));"}) {
    EXPECT_EQ(limit_reached(growth, "A(r) ~ B", {.max_bytes = 1 << 20}),
              "the memory limit of 1 MiB");
  }
  EXPECT_NE(limit_reached("A >< B => A ~ B;", "A ~ B", {.max_seconds = 0.01}).find("time limit"),
            std::string::npos);
}

/// Every normal form that gluing reaches from `start`, or nothing if there are too many reducts.
std::optional<std::vector<Sum>> normal_forms(const System& system, const Context& start) {
  constexpr std::size_t most_reducts = 40;
  std::vector<Sum> reached{{start}};
  std::vector<std::string> keys{canonical_key(to_graphs(reached.front()))};
  std::vector<Sum> normal;
  for (std::size_t at = 0; at < reached.size(); ++at) {
    const Sum sum = reached[at];
    bool is_normal = true;
    for (std::size_t summand = 0; summand < sum.size(); ++summand) {
      for (const Rule& rule : system.rules) {
        for (Sum next : reducts(rule, sum[summand])) {
          is_normal = false;
          next.insert(next.end(), sum.begin(), sum.begin() + static_cast<long>(summand));
          next.insert(next.end(), sum.begin() + static_cast<long>(summand) + 1, sum.end());
          if (std::string key = canonical_key(to_graphs(next)); !std::ranges::count(keys, key)) {
            keys.push_back(std::move(key));
            reached.push_back(std::move(next));
          }
          if (reached.size() > most_reducts) {
            return std::nullopt;
          }
        }
      }
    }
    if (is_normal) {
      normal.push_back(sum);
    }
  }
  return normal;
}

/// Returns how many nets took a step and had their normal form confirmed.
int compare_with_gluing(const NetFamily& family, RuleShapes shapes, int cases) {
  int confirmed = 0;
  for (int seed = 0; seed < cases; ++seed) {
    const System system = generate::systems(family, shapes)(rc::Random(seed), 60).value();
    const Context host = generate::hosts(system, 6)(rc::Random(seed), 100).value();
    const auto expected = normal_forms(system, host);
    if (!expected) {
      continue;
    }
    // The machine interprets a rule the first time, so it gets three copies side by side.
    const bool is_compiled = reducer::is_compilable(system);
    const int copies = is_compiled && expected->size() == 1 ? 3 : 1;
    const auto repeat = [&](const Context& net) {
      Context all;
      for (int copy = 0; copy < copies; ++copy) {
        const Context more = shift(net, all.net().fresh_port());
        Interface ports = all.interface();
        ports.insert(ports.end(), more.interface().begin(), more.interface().end());
        all = Context(all.net() + more.net(), ports);
      }
      return to_graph(all);
    };
    reducer::Budget budget({.max_steps = 500});
    GraphSum found;
    try {
      found = reducer::choose_strategy(system, budget)->run({repeat(host)});
    } catch (const LimitError&) {
      continue;
    }
    EXPECT_TRUE(std::ranges::any_of(*expected,
                                    [&](const Sum& normal) {
                                      GraphSum graphs;
                                      std::ranges::transform(normal, std::back_inserter(graphs),
                                                             repeat);
                                      return canonical_key(graphs) == canonical_key(found);
                                    }))
        << "seed " << seed << "\n"
        << print(system) << print_explicit(host.net());
    confirmed += budget.steps() > 0 ? 1 : 0;
  }
  return confirmed;
}

TEST(ReduceAgreesWithGluing, OnInteractionRules) {
  const NetFamily plain{{{"E", 0}, {"S", 1}, {"C", 2}, {"D", 2}, {"T", 3}, {"W", 6}}};
  EXPECT_GT(compare_with_gluing(plain, {.interaction_only = true}, 300), 60);
}

TEST(ReduceAgreesWithGluing, OnParametersAndGuards) {
  NetFamily family{{{"N", 0, 1}, {"F", 1, 1}, {"G", 2, 2}, {"W", 4, 2}, {"E", 0}}};
  family.values = {Integer(std::int64_t{1} << 62), Integer(-(std::int64_t{1} << 62))};
  EXPECT_GT(compare_with_gluing(family, {.interaction_only = true}, 400), 60);
}

TEST(ReduceAgreesWithGluing, OnAnyLeftSideWithLoopsAndSums) {
  const NetFamily family{{{"E", 0}, {"N", 0, 1}, {"S", 1}, {"C", 2}}};
  EXPECT_GT(compare_with_gluing(family, {.loops = true, .sums = true}, 300), 30);
}

}  // namespace
}  // namespace joinable
