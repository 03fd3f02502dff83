// Holds the compact graphs that searches use against the explicit nets that specify them.
#include <gtest/gtest.h>

#include <algorithm>

#include "checkers/kernel/kernel.hpp"
#include "lib/graph/rewriter.hpp"
#include "properties/sampling/nets.hpp"
#include "properties/steps.hpp"
#include "tests/properties/families.hpp"

namespace joinable::test {
namespace {

std::vector<std::vector<Symbol>> symbols_in_order(const Sum& sum) {
  std::vector<std::vector<Symbol>> all;
  for (const Context& summand : sum) {
    std::ranges::transform(summand.net().cells(), std::back_inserter(all.emplace_back()),
                           &Cell::symbol);
  }
  return all;
}

TEST(GraphAgreement, RewriterTakesTheStepsThatGluingTakes) {
  std::map<std::string, int> seen;
  for (const NetFamily& family : all_families()) {
    const auto systems =
        generate::systems(family, {.bare_wires = true, .loops = true, .sums = true});
    for (int number = 0; number < cases(100); ++number) {
      const System system = draw(systems, number).value();
      const Context host = draw(generate::hosts(system, 6), number + 1).value();
      SCOPED_TRACE(print(system) + rc::toString(host));
      const Rewriter rewriter(system);
      const GraphSum graph{to_graph(host)};
      std::vector<Step> steps = rewriter.steps(graph);
      ASSERT_TRUE(std::ranges::is_permutation(steps, take_all_steps(system, host), {}, {},
                                              &TakenStep::step));
      ASSERT_EQ(rewriter.is_normal(graph), steps.empty());
      sampling::Dice(number).shuffle(steps);
      steps.resize(std::min<std::size_t>(steps.size(), 8));
      for (const Step& step : steps) {
        const Sum glued = kernel::run(system, {host}, {step}, Deadline());
        const Sum rewritten = to_sum(rewriter.apply(graph, step));
        ASSERT_EQ(kernel::fingerprint(rewritten), kernel::fingerprint(glued));
        ASSERT_EQ(symbols_in_order(rewritten), symbols_in_order(glued));
        seen["bare wire"] += step.match.splices.empty() ? 0 : 1;
        seen["bare wire on a loop"] +=
            std::ranges::count(step.match.splices, Match::on_loop) > 0 ? 1 : 0;
        seen["loop on the left"] += system.rules[step.rule].left().net().loops().empty() ? 0 : 1;
        seen["sum"] += glued.size() == 1 ? 0 : 1;
        seen["later branch"] += step.branch > 0 ? 1 : 0;
      }
    }
  }
  EXPECT_EQ(seen.size(), 5U);
  for (const auto& [what, count] : seen) {
    EXPECT_GE(count, 3) << what;
  }
}

TEST(Rewriter, StopsMatchingAtItsDeadline) {
  // Forty cells give 60,000 placements, and none passes the guard.
  const System system =
      read_text("a ~ N[i], b ~ N[j], c ~ N[k] | i + j + k > 0 => a ~ E, b ~ E, c ~ E;").system;
  std::string net = "x0 ~ N[0]";
  for (int i = 1; i < 40; ++i) {
    net += ", x" + std::to_string(i) + " ~ N[0]";
  }
  const GraphSum host = to_graphs(read_net(net).summands);
  const Deadline deadline;
  const Rewriter rewriter(system, deadline);
  EXPECT_TRUE(rewriter.is_normal(host));
  deadline.cancel();
  EXPECT_THROW(static_cast<void>(rewriter.is_normal(host)), LimitError);
}

TEST(GraphAgreement, KeysOfLargeRingsDependOnTheRingAndNotOnItsStart) {
  constexpr Index size = 300;
  // Cells alike, but for the parameter of one and the direction of another, `gap` cells later.
  const auto key = [](Index start, Index gap, int value) {
    Graph ring;
    for (Index cell = 0; cell < size; ++cell) {
      ring.add_cell({"U", 1, 1}, std::array{Expr::constant(cell == start ? value : 0)});
    }
    const auto end = [&](Index cell, bool is_exit) {
      return ring.port(cell % size, is_exit != (cell % size == (start + gap) % size) ? 1 : 0);
    };
    for (Index cell = 0; cell < size; ++cell) {
      ring.connect(end(cell, true), end(cell + 1, false));
    }
    return canonical_key(ring);
  };
  EXPECT_EQ(key(0, 7, 1), key(297, 7, 1));
  EXPECT_NE(key(0, 7, 1), key(0, 8, 1));
  EXPECT_NE(key(0, 7, 1), key(0, 7, 2));
  EXPECT_EQ(key(0, 7, 0), key(150, 8, 0));
}

TEST(GraphAgreement, KeysFingerprintsAndIsomorphismsTellTheSameNetsApart) {
  // With few symbols and no more than four cells, different draws are often equal.
  std::map<bool, int> seen;
  for (const NetFamily& family :
       {NetFamily{.symbols = {{"N", 1}, {"C", 2}}}, NetFamily{.symbols = {{"U", 1, 1}}}}) {
    sampling::Dice dice(1);
    for (int number = 0; number < cases(1000); ++number) {
      const Context a = sampling::random_context(dice, family, 4);
      const auto value = [&] { return Expr::constant(dice.below(2)); };
      const auto other = sampling::random_replacement(
          dice, family, a, static_cast<std::uint32_t>(a.net().cells().size()), value);
      const Context b = sampling::scrambled(dice, other && dice.percent(70) ? *other : a);
      SCOPED_TRACE(rc::toString(a) + " and " + rc::toString(b));
      const bool is_equal = find_morphism(a.net(), b.net(), MorphismKind::isomorphism,
                                          chord(a.interface(), b.interface()).graph())
                                .has_value();
      ASSERT_EQ(canonical_key(to_graph(a)) == canonical_key(to_graph(b)), is_equal);
      ASSERT_EQ(kernel::fingerprint({a}) == kernel::fingerprint({b}), is_equal);
      ASSERT_EQ(canonical_key(to_graphs({a, a, b})) == canonical_key(to_graphs({b, a, b})),
                is_equal);
      ASSERT_EQ(canonical_key(to_graphs({a, b})), canonical_key(to_graphs({b, a})));
      ++seen[is_equal];
    }
  }
  EXPECT_GT(seen[true], 200);
  EXPECT_GT(seen[false], 200);
}

}  // namespace
}  // namespace joinable::test
