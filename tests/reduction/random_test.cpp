// The steps in place and the search by needed steps, against gluing and all reducts.
#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "checkers/kernel/reducts.hpp"
#include "checkers/provers/reduction/goal.hpp"
#include "checkers/search/frontier.hpp"
#include "lib/graph/parts.hpp"
#include "lib/reducer/prepared_reducer.hpp"
#include "properties/sampling/dice.hpp"
#include "tests/properties/families.hpp"

namespace joinable::test {
namespace {

/// The fingerprint with the order of the cells, on which later steps depend.
std::string ordered_fingerprint(const Sum& sum) {
  std::string text;
  for (const Context& summand : sum) {
    text += kernel::fingerprint({summand});
    for (const Cell& cell : summand.net().cells()) {
      text += cell.symbol.name();
    }
  }
  return text;
}

/// What the kernel makes of the steps at once, which is in place, or one by one, which is gluing.
std::string replay(const System& system, Sum net, const Derivation& steps, bool at_once) {
  try {
    net = kernel::run(system, std::move(net), at_once ? steps : Derivation(), Deadline());
    for (const Step& step : at_once ? Derivation() : steps) {
      net = kernel::run(system, std::move(net), {step}, Deadline());
    }
    return ordered_fingerprint(net);
  } catch (const kernel::Rejected&) {
    return "rejected";
  }
}

TEST(InPlaceSteps, AgreeWithGluingOnTrueAndOnTamperedDerivations) {
  std::map<std::string, int> seen;
  for (const NetFamily& family : {untyped_family(), family_with_parameters()}) {
    for (int number = 0; number < cases(240); ++number) {
      const RuleShapes shapes{
          .bare_wires = number % 8 == 1, .loops = true, .sums = number % 4 == 0};
      System system = draw(generate::systems(family, shapes), number).value();
      system.ignore_loops = number % 5 == 0;
      const Context host = draw(generate::hosts(system, 12), number + 1).value();
      SCOPED_TRACE(print(system) + rc::toString(host));
      reducer::Derived derived;
      try {
        derived = reducer::derive(system, {to_graph(host)}, 12, Deadline());
      } catch (const LimitError&) {
        continue;
      }
      const std::string glued = replay(system, {host}, derived.steps, false);
      ASSERT_EQ(ordered_fingerprint(to_sum(derived.end)), glued);
      ASSERT_EQ(derived.finished, Rewriter(system).is_normal(derived.end));
      if (derived.steps.size() < 8) {
        continue;
      }
      ASSERT_EQ(replay(system, {host}, derived.steps, true), glued);
      sampling::Dice dice(number);
      Step& step = derived.steps[dice.below(8)];
      if (dice.percent(70) && !step.match.cells.empty()) {
        step.match.cells.back() = dice.below(20);
      } else {
        ++(dice.percent(50) ? step.branch : step.rule);
      }
      const std::string tampered = replay(system, {host}, derived.steps, false);
      ASSERT_EQ(replay(system, {host}, derived.steps, true), tampered);
      ++seen[tampered == "rejected" ? "rejected" : "still valid"];
    }
  }
  EXPECT_GT(seen["rejected"], 40);
  EXPECT_GT(seen["still valid"], 0);
}

TEST(PreparedReducer, GivesWhatAFreshOneGivesWhateverRanBefore) {
  std::map<bool, int> finished;
  for (int number = 0; number < cases(60); ++number) {
    const RuleShapes shapes{.interaction_only = number % 3 != 0, .sums = number % 6 == 0};
    const System system = draw(generate::systems(family_with_parameters(), shapes), number).value();
    reducer::PreparedReducer reused(system);
    for (int round = 0; round < 8; ++round) {
      const GraphSum net{to_graph(draw(generate::hosts(system, 8), number + round).value())};
      const auto expected = reducer::PreparedReducer(system).run(net, 5);
      const auto found = reused.run(net, 5);
      ASSERT_EQ(found.steps, expected.steps);
      ASSERT_EQ(found.normal_form.has_value(), expected.normal_form.has_value());
      if (found.normal_form) {
        ASSERT_EQ(canonical_key(*found.normal_form), canonical_key(*expected.normal_form));
      }
      finished[found.normal_form.has_value()] += found.steps > 0 ? 1 : 0;
    }
  }
  EXPECT_GT(finished[true], 50);
  EXPECT_GT(finished[false], 10);
}

TEST(InertGarbage, NeverChangesWhatTheFreePortsCanShow) {
  int dropped = 0;
  for (int number = 0; number < cases(1600); ++number) {
    const NetFamily family{.symbols = {{"A", 0}, {"B", 0}, {"C", 0}, {"D", 0}, {"E", 0}, {"N", 1}}};
    const RuleShapes shapes{.loops = number % 4 == 0, .sums = number % 2 == 0};
    const System system = draw(generate::systems(family, shapes), number).value();
    const Sum net{draw(generate::hosts(system, 6), number + 1).value()};
    const Sum cut = kernel::without_inert_garbage(system, net);
    if (kernel::acts_locally(system, net) ||
        cut[0].net().cells().size() == net[0].net().cells().size()) {
      continue;
    }
    const Rewriter rewriter(system);
    std::array<std::set<std::string>, 2> shown;
    bool is_complete = true;
    for (const int side : {0, 1}) {
      ReductSpace space(rewriter, 3000, Deadline());
      Frontier frontier(space, space.add(to_graphs(side == 0 ? net : cut)));
      frontier.explore(3000);
      is_complete = is_complete && frontier.is_complete();
      for (const ReductSpace::Node node : frontier.nodes()) {
        shown[side].insert(canonical_key(visible_part(space.net(node))));
      }
    }
    ASSERT_TRUE(!is_complete || shown[0] == shown[1]) << print(system) << rc::toString(net[0]);
    dropped += is_complete ? 1 : 0;
  }
  EXPECT_GT(dropped, 5);
}

// Two reducts of one net share an interface and often much else, and one may or may not reach the
// other.
TEST(NeededSteps, NeverContradictTheSearchOfAllReducts) {
  std::map<std::string, int> seen;
  for (const NetFamily& family :
       {untyped_family(), family_with_parameters(), small_typed_family(false)}) {
    for (int number = 0; number < cases(100); ++number) {
      const System system =
          draw(generate::systems(family, {.interaction_only = number % 3 == 0}), number).value();
      const Context host = draw(generate::hosts(system, 8), number + 1).value();
      if (!kernel::acts_locally(system, {host})) {
        continue;
      }
      SCOPED_TRACE(print(system) + rc::toString(host));
      const Rewriter rewriter(system);
      ReductSpace space(rewriter, 4000, Deadline());
      Graph root = to_graph(host);
      root.set_loops(system.ignore_loops ? 0 : root.loops());
      Frontier(space, space.add({root})).explore(4000);
      sampling::Dice dice(number);
      for (int pair = 0; pair < 4 && space.size() > 1; ++pair) {
        const auto size = static_cast<std::uint32_t>(space.size());
        Frontier from(space, dice.below(std::min(size, 4U)), {.known_steps_only = true});
        from.explore(0);
        const GraphSum& start = space.net(from.nodes()[0]);
        const GraphSum& whole = space.net(dice.below(size));
        const GraphSum visible = visible_part(whole);
        ASSERT_EQ(kernel::fingerprint(to_sum(visible)),
                  kernel::fingerprint(kernel::visible_part(to_sum(whole))));
        const bool with_garbage = pair % 2 == 0;
        const GraphSum& goal = with_garbage ? whole : visible;
        const bool is_shown = std::ranges::any_of(from.nodes(), [&](ReductSpace::Node node) {
          const GraphSum& net = space.net(node);
          return canonical_key(with_garbage ? net : visible_part(net)) == canonical_key(goal);
        });
        const auto answer =
            reduction::reach_goal(rewriter, start[0], goal[0], with_garbage, 600, Deadline());
        if (const auto* steps = std::get_if<Derivation>(&answer)) {
          const Sum end = kernel::run(system, to_sum(start), *steps, Deadline());
          ASSERT_EQ(kernel::fingerprint(with_garbage ? end : kernel::visible_part(end)),
                    kernel::fingerprint(to_sum(goal)));
          seen["reached"] += steps->empty() ? 0 : 1;
        } else if (std::holds_alternative<evidence::GoalOutOfReach>(answer)) {
          ASSERT_FALSE(is_shown) << rc::toString(to_context(start[0])) << " shows "
                                 << rc::toString(to_context(goal[0]));
          ++seen["refuted"];
        }
      }
    }
  }
  EXPECT_GT(seen["reached"], 60);
  EXPECT_GT(seen["refuted"], 40);
}

}  // namespace
}  // namespace joinable::test
