// Checks a proof of confluence: the revisions, the criterion, and a join for every overlap.
#include "checkers/kernel/confluence/confluence.hpp"

#include <algorithm>
#include <map>

#include "checkers/kernel/conditions.hpp"
#include "checkers/kernel/confluence/cases.hpp"
#include "checkers/kernel/confluence/constants.hpp"
#include "checkers/kernel/confluence/criteria.hpp"
#include "checkers/kernel/confluence/overlaps.hpp"
#include "checkers/kernel/ranges.hpp"

namespace joinable::kernel {
namespace {

Expr takes_some_branch(const Rule& rule, const Context& host, const Match& match) {
  Expr any;
  for (std::size_t branch = 0; branch < rule.branches().size(); ++branch) {
    any = either(any, apply(rule, branch, host, match).condition);
  }
  return any;
}

/// For which values each join of a pair holds.
std::vector<Expr> validities(const System& system, const evidence::ClosedPair& pair,
                             const Peak& peak, const Deadline& deadline) {
  const auto starts_with = [](const Derivation& side, std::uint32_t rule, const Match& match) {
    return !side.empty() && side[0].rule == rule && side[0].match == match;
  };
  std::vector<Expr> valid;
  for (const evidence::Join& join : pair.joins) {
    require(starts_with(join.left, pair.overlap.first, peak.first) &&
                starts_with(join.right, pair.overlap.second, peak.second),
            "a join does not start with the steps of its pair");
    valid.push_back(validity(system, {peak.net}, {peak.net}, join, deadline));
  }
  return valid;
}

/// The rules must keep the ranges of `system`.
void check_pairs(const System& system, const evidence::ConfluenceProof& proof,
                 const PeakCondition& occurs, const Deadline& deadline) {
  require(std::ranges::all_of(system.rules, has_plain_overlaps),
          "a left side is empty or has a wire between two free ports");
  const JoinRequirements requirements = requirements_of(system, proof.criterion, deadline);
  std::map<evidence::Overlap, const evidence::ClosedPair*> given;
  for (const evidence::ClosedPair& pair : proof.pairs) {
    given.emplace(pair.overlap, &pair);
  }
  const bool acyclic = stays_acyclic(system);
  ConditionChecker conditions(deadline, 0);
  for_each_overlap(system, deadline, [&](const evidence::Overlap& overlap) {
    const std::vector<bool>& exempt = requirements.exempt;
    if (!exempt.empty() && exempt[overlap.first] && exempt[overlap.second]) {
      return;
    }
    Peak peak = peak_of(system, overlap);
    if (const std::vector<Expr> values = peak_parameters(system, overlap); !values.empty()) {
      peak.net = {substitute(peak.net.net(), values), peak.net.interface()};
    }
    if (acyclic && !counts(system, peak.net.net())) {
      return;
    }
    Expr arises = in_range(system, peak.net.net());
    arises = occurs && !arises.is_false() ? both(arises, occurs(peak.net)) : arises;
    if (arises.is_false()) {
      return;
    }
    require(given.contains(overlap), "a critical pair is missing from the proof");
    const evidence::ClosedPair& pair = *given.at(overlap);
    const std::vector<Expr> valid = validities(system, pair, peak, deadline);
    arises = both(arises, takes_some_branch(system.rules[overlap.first], peak.net, peak.first));
    arises = both(arises, takes_some_branch(system.rules[overlap.second], peak.net, peak.second));
    for (const JoinTest& allows : requirements.tests) {
      Expr uncovered = arises;
      for (std::size_t i = 0; i < valid.size(); ++i) {
        uncovered = allows(pair.joins[i]) ? both(uncovered, negation(valid[i])) : uncovered;
      }
      conditions.require_impossible(uncovered,
                                    "a critical pair has no join that the criterion allows");
    }
  });
}

/// The rule from `left` to where the steps take it, for the values at which they are possible.
Rule derived_rule(const System& system, const Context& left, const Derivation& steps,
                  const Expr& guard, const Deadline& deadline) {
  const auto rule_to = [&](Branch branch) {
    try {
      return Rule(left, {std::move(branch)});
    } catch (const LimitError&) {
      throw;
    } catch (const Error& error) {
      throw Rejected(std::string("an added rule is no rule: ") + error.what());
    }
  };
  require(has_plain_overlaps(rule_to({guard, {left}})) && counts(system, left.net()) &&
              (!system.ignore_loops || left.net().loops().empty()),
          "the left side of an added rule is not allowed");
  Reduct end = run_symbolically(system, {left}, steps, deadline);
  return rule_to({both(end.condition, guard), std::move(end.sum)});
}

}  // namespace

bool has_plain_overlaps(const Rule& rule) {
  return rule.bare_wires().empty() && !rule.left().net().carrier().empty();
}

Expr validity(const System& system, const Sum& left, const Sum& right, const evidence::Join& join,
              const Deadline& deadline) {
  const Reduct a = run_symbolically(system, left, join.left, deadline);
  const Reduct b = run_symbolically(system, right, join.right, deadline);
  return both(both(a.condition, b.condition), equality(a.sum, b.sum, deadline));
}

System revise(const System& system, const evidence::Revision& revision, const Deadline& deadline) {
  require(!has_sums(system) && !has_bare_wires(system),
          "rules with sums or bare wires cannot be revised");
  require(revision.guards.empty() || revision.guards.size() == revision.added.size(),
          "the guards are not one for each added rule");
  System revised = system;
  // The nets that a rule reaches outside those that count must stay covered when it is dropped.
  revised.assume_acyclic = stays_acyclic(system);
  if (rule_that_leaves_range(system, deadline)) {
    revised.ranges.clear();
  }
  for (std::size_t i = 0; i < revision.added.size(); ++i) {
    const Expr guard = revision.guards.empty() ? Expr::constant(1) : revision.guards[i];
    const auto& [left, steps] = revision.added[i];
    revised.rules.push_back(derived_rule(revised, left, steps, guard, deadline));
  }
  require_sides_join(revised, revision.dropped, revision.branches, deadline);
  std::vector<bool> dropped(revised.rules.size());
  for (const auto& [index, join] : revision.dropped) {
    dropped[index] = true;
    const auto is_dropped = [&](const Step& step) { return dropped[step.rule]; };
    require(
        std::ranges::none_of(join.left, is_dropped) && std::ranges::none_of(join.right, is_dropped),
        "a dropped rule is joined by a rule that is gone");
  }
  std::vector<Rule> kept;
  for (std::size_t rule = 0; rule < dropped.size(); ++rule) {
    if (!dropped[rule]) {
      kept.push_back(std::move(revised.rules[rule]));
    }
  }
  revised.rules = std::move(kept);
  return revised;
}

void check_confluence(const System& system, const evidence::ConfluenceProof& proof,
                      const Deadline& deadline, const PeakCondition& occurs) {
  std::optional<System> revised;
  for (const evidence::Revision& revision : proof.revisions) {
    revised = revise(revised ? *revised : system, revision, deadline);
  }
  if (rule_that_leaves_range(revised ? *revised : system, deadline)) {
    (revised ? *revised : revised.emplace(system)).ranges.clear();
  }
  check_pairs(revised ? *revised : system, proof, occurs, deadline);
}

}  // namespace joinable::kernel
