#include "checkers/kernel/confluence/criteria.hpp"

#include <algorithm>
#include <numeric>

#include "checkers/kernel/confluence/cases.hpp"
#include "checkers/kernel/termination/termination.hpp"

namespace joinable::kernel {
namespace {

std::vector<bool> removed_from_all(const System& system, std::span<const evidence::Round> rounds,
                                   const Deadline& deadline) {
  std::vector<std::uint32_t> rules(system.rules.size());
  std::iota(rules.begin(), rules.end(), 0);
  return rounds.empty() ? std::vector<bool>(rules.size())
                        : check_rounds(system, rules, rounds, deadline);
}

bool uses_only(const std::vector<bool>& rules, std::span<const Step> steps) {
  return std::ranges::all_of(steps, [&](const Step& step) { return rules[step.rule]; });
}

JoinRequirements requirements(const System& system, const evidence::DecreasingDiagrams& criterion,
                              const Deadline& deadline) {
  require(criterion.labels.empty() || criterion.labels.size() == system.rules.size(),
          "the labels are not one for each rule");
  const std::vector<bool> strict = removed_from_all(system, criterion.measure, deadline);
  require(criterion.measure.empty() || !has_sums(system) || std::ranges::count(strict, false) == 0,
          "with sums, a measure must remove every rule");
  return {{[&system, &criterion, strict](const evidence::Join& join) {
    return is_decreasing(system, criterion.labels, strict, join);
  }}};
}

JoinRequirements requirements(const System& /*system*/,
                              const evidence::StronglyClosed& /*criterion*/,
                              const Deadline& /*deadline*/) {
  return {{[](const evidence::Join& join) { return join.left.size() <= 2; },
           [](const evidence::Join& join) { return join.right.size() <= 2; }}};
}

JoinRequirements requirements(const System& system, const evidence::TerminatingSubset& criterion,
                              const Deadline& deadline) {
  require(
      std::ranges::all_of(criterion.rules, [&](auto rule) { return rule < system.rules.size(); }),
      "the subset names a rule that does not exist");
  const std::vector<bool> removed =
      check_rounds(system, criterion.rules, criterion.termination, deadline);
  const std::vector<std::uint32_t>& labels = criterion.labels;
  require(labels.empty() ||
              std::ranges::equal(labels, removed, {}, [](auto label) { return label == 0; }),
          "the rules with label 0 are not those of the subset");
  return {{[&system, &labels, removed,
            none = std::vector<bool>(removed.size())](const evidence::Join& join) {
    return (uses_only(removed, std::span(join.left).subspan(1)) &&
            uses_only(removed, std::span(join.right).subspan(1))) ||
           (!labels.empty() && is_decreasing(system, labels, none, join));
  }}};
}

JoinRequirements requirements(const System& system, const evidence::ModuloReversible& criterion,
                              const Deadline& deadline) {
  std::vector<std::pair<std::uint32_t, evidence::Join>> joins;
  joins.reserve(criterion.ways_back.size());
  for (const auto& [rule, steps] : criterion.ways_back) {
    joins.emplace_back(rule, evidence::Join{{}, steps});
  }
  require_sides_join(system, joins, criterion.branches, deadline);
  std::vector<bool> reversible(system.rules.size());
  for (const auto& way_back : criterion.ways_back) {
    reversible[way_back.first] = true;
  }
  for (const auto& way_back : criterion.ways_back) {
    require(uses_only(reversible, way_back.second), "a rule is not undone by reversible steps");
  }
  const std::vector<bool> removed = removed_from_all(system, criterion.termination, deadline);
  for (std::size_t rule = 0; rule < removed.size(); ++rule) {
    require(removed[rule] || reversible[rule], "a rule is neither reversible nor terminating");
  }
  const auto descends = [reversible](const Derivation& side) {
    return !reversible[side[0].rule] || (side.size() > 1 && !reversible[side[1].rule]);
  };
  return {{[descends](const evidence::Join& join) {
            return descends(join.left) && descends(join.right);
          }},
          reversible};
}

/// `side` starts with its step of the pair.
bool side_decreases(const System& system, std::span<const std::uint32_t> labels,
                    const std::vector<bool>& strict, const Derivation& side,
                    std::uint32_t other_rule) {
  // The shape is: steps below its own label, at most one with the other label, steps below either.
  // Once the measure has fallen, every step is below both. Each summand goes its own way.
  enum class Phase : std::uint8_t { early, late, below };
  const auto label = [&](std::uint32_t rule) { return labels.empty() ? 0 : labels[rule]; };
  const std::uint32_t own = label(side[0].rule);
  const std::uint32_t other = label(other_rule);
  std::vector<Phase> phases{Phase::early};
  for (const Step& step : side) {
    Phase phase = phases[step.summand];
    if (&step != side.data() && phase != Phase::below && label(step.rule) >= own) {
      if (label(step.rule) > other || (label(step.rule) == other && phase == Phase::late)) {
        return false;
      }
      phase = Phase::late;
    }
    phases.insert(phases.erase(phases.begin() + step.summand),
                  system.rules[step.rule].branches()[step.branch].right.size(),
                  strict[step.rule] ? Phase::below : phase);
  }
  return true;
}

}  // namespace

bool is_decreasing(const System& system, std::span<const std::uint32_t> labels,
                   const std::vector<bool>& strict, const evidence::Join& join) {
  return side_decreases(system, labels, strict, join.left, join.right[0].rule) &&
         side_decreases(system, labels, strict, join.right, join.left[0].rule);
}

JoinRequirements requirements_of(const System& system, const evidence::Criterion& criterion,
                                 const Deadline& deadline) {
  require(!has_sums(system) || std::holds_alternative<evidence::DecreasingDiagrams>(criterion),
          "this criterion does not hold for sums");
  return std::visit([&](const auto& chosen) { return requirements(system, chosen, deadline); },
                    criterion);
}

}  // namespace joinable::kernel
