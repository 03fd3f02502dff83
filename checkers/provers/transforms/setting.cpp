#include "checkers/provers/transforms/setting.hpp"

#include <algorithm>

#include "checkers/kernel/ranges.hpp"
#include "checkers/kernel/transforms/soundness.hpp"
#include "checkers/kernel/transforms/values.hpp"
#include "lib/graph/parts.hpp"

namespace joinable::transforms {
namespace {

bool stays_within_ranges(const Document& document, const Transform& transform,
                         const Deadline& deadline) {
  System all = document.system;
  all.rules.insert(all.rules.end(), transform.rules.begin(), transform.rules.end());
  return !all.ranges.empty() && !kernel::rule_that_leaves_range(all, deadline);
}

}  // namespace

Setting::Setting(const Document& about, const Claim& asked, const Deadline& until)
    : document(about),
      claim(asked),
      deadline(until),
      examples(until),
      within_ranges(stays_within_ranges(about, transform(), until)),
      scope(kernel::scope_of_proof(about.system, within_ranges)),
      rewriter(scope, until),
      is_local(std::ranges::none_of(
          scope.rules, [](const Rule& rule) { return kernel::fault_of(rule, {}).has_value(); })) {}

std::optional<Step> Setting::next_step(const Graph& net, const RuleMask& rules,
                                       sampling::Dice* dice, const GraphSum& origin) const {
  std::vector<bool> is_visible(net.cell_count());
  for (const Index cell : visible_cells(net)) {
    is_visible[cell] = true;
  }
  constexpr std::size_t most_choices = 32;
  std::optional<Step> chosen;
  std::size_t choices = 0;
  rewriter.for_each_step(net, [&](const Step& step) {
    if (allows(rules, step.rule) && (!is_local || is_visible[step.match.cells[0]]) &&
        (step.match.splices.empty() || rewriter.keeps_types(origin, {net}, step))) {
      ++choices;
      if (choices == 1 || dice->below(choices) == 0) {
        chosen = step;
      }
    }
    return choices < (dice != nullptr ? most_choices : 1);
  });
  return chosen;
}

}  // namespace joinable::transforms
