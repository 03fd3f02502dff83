// The laws of section 5: steps, the diamond property and strong confluence.
#include <algorithm>
#include <set>

#include "properties/laws/support.hpp"
#include "properties/sampling/nets.hpp"
#include "properties/steps.hpp"

namespace joinable::law {
namespace {

bool share_a_cell(const Match& a, const Match& b) {
  return std::ranges::find_first_of(a.cells, b.cells) != a.cells.end();
}

/// Takes `second` after `first`, whose cells have gone and left the others in their order.
Sum take_residual(const System& system, const TakenStep& first, Step second) {
  for (std::uint32_t& cell : second.match.cells) {
    cell -= std::ranges::count_if(first.step.match.cells,
                                  [cell](std::uint32_t gone) { return gone < cell; });
  }
  return apply(system.rules[second.rule], second.branch, first.result.at(0), second.match).sum;
}

void steps_ignore_names(const NetFamily& family) {
  const System system = draw_system(family, {.bare_wires = true, .loops = true, .sums = true});
  const Context host = draw_host(system);
  sampling::Dice dice = draw_dice();
  const std::vector<TakenStep> steps = take_all_steps(system, host);
  const std::vector<TakenStep> renamed = take_all_steps(system, sampling::scrambled(dice, host));
  expect(steps.size() == renamed.size(), "the renamed net has another number of steps");
  if (steps.empty()) {
    return;
  }
  const TakenStep taken = dice.pick(steps);
  const auto is_alike = [&](const TakenStep& other) {
    return other.step.rule == taken.step.rule && equal_sums(other.result, taken.result);
  };
  expect(std::ranges::any_of(renamed, is_alike), "the renamed net lacks a reduct");
  note(taken.result.size() != 1, "sum");
  note(!taken.step.match.splices.empty(), "bare wire");
}

void disjoint_steps_commute(const NetFamily& family) {
  const System system = draw_system(family, {});
  const Context host = draw_host(system);
  std::vector<TakenStep> steps = take_all_steps(system, host);
  draw_dice().shuffle(steps);
  steps.resize(std::min<std::size_t>(steps.size(), 5));
  for (std::size_t j = 0; j < steps.size(); ++j) {
    for (std::size_t i = 0; i < j; ++i) {
      if (share_a_cell(steps[i].step.match, steps[j].step.match)) {
        note(steps[i].step.rule == steps[j].step.rule, "self-overlap");
        continue;
      }
      const Sum met = take_residual(system, steps[i], steps[j].step);
      expect(met.size() == 1, "one step has disabled the other");
      expect(equal_sums(met, take_residual(system, steps[j], steps[i].step)),
             "the two orders give different nets");
      note(true, "diamond");
      note(met[0].net().loops().size() > host.net().loops().size(), "new loop");
    }
  }
}

/// Keeps one rule for each pair of symbols, and one between two cells of one symbol only if it is
/// symmetric.
System made_deterministic(System system) {
  std::set<std::pair<Symbol, Symbol>> pairs;
  std::erase_if(system.rules, [&](const Rule& rule) {
    const std::vector<Cell>& cells = rule.left().net().cells();
    if (cells[0].symbol == cells[1].symbol) {
      if (rule.has_parameters()) {
        return true;
      }
      const std::vector<Sum> both_ways = reducts(rule, rule.left());
      if (!equal_sums(both_ways.front(), both_ways.back())) {
        return true;
      }
    }
    return !pairs.insert(std::minmax(cells[0].symbol, cells[1].symbol)).second;
  });
  return system;
}

void interaction_is_strongly_confluent(const NetFamily& family) {
  const System system = made_deterministic(draw_system(family, {.interaction_only = true}));
  std::vector<TakenStep> steps = take_all_steps(system, draw_host(system));
  if (steps.size() < 2) {
    return;
  }
  draw_dice().shuffle(steps);
  note(share_a_cell(steps[0].step.match, steps[1].step.match), "self-overlap");
  if (equal_sums(steps[0].result, steps[1].result)) {
    return;
  }
  const std::vector<TakenStep> left = take_all_steps(system, steps[0].result[0]);
  const std::vector<TakenStep> right = take_all_steps(system, steps[1].result[0]);
  expect(std::ranges::find_first_of(left, right, equal_sums, &TakenStep::result,
                                    &TakenStep::result) != left.end(),
         "two reducts do not meet in one step each");
  note(true, "diamond");
}

}  // namespace

std::vector<Law> reduction_laws() {
  return {
      {"steps_ignore_names", {"sum", "bare wire"}, steps_ignore_names},
      {"disjoint_steps_commute", {"diamond", "self-overlap", "new loop"}, disjoint_steps_commute},
      {"interaction_is_strongly_confluent",
       {"diamond", "self-overlap"},
       interaction_is_strongly_confluent},
  };
}

}  // namespace joinable::law
