#include "checkers/kernel/members/conflicts.hpp"

#include <algorithm>

#include "checkers/kernel/conditions.hpp"
#include "checkers/kernel/confluence/confluence.hpp"
#include "checkers/kernel/confluence/overlaps.hpp"
#include "checkers/kernel/members/member_nets.hpp"
#include "checkers/kernel/reducts.hpp"

namespace joinable::kernel {
namespace {

/// A cell that a step removes from an active pair is its whole left side, or takes its partner
/// along. Either way that pair was not stuck.
bool keeps_stuck_pairs(const Net& left) {
  return left.cells().size() == 1 || std::ranges::all_of(left.cells(), [&](const Cell& cell) {
           return !left.is_free(left.peer(cell.ports[0]));
         });
}

/// Whether both rules can apply at an overlap, with results that differ unless `any_result`.
bool may_conflict(const System& system, const evidence::Overlap& overlap, bool any_result,
                  ConditionChecker& conditions, const Deadline& deadline) {
  const Peak peak = peak_of(system, overlap);
  const auto reducts_by = [&](const Rule& rule, const Match& match) {
    std::vector<Reduct> found;
    for (std::size_t branch = 0; branch < rule.branches().size(); ++branch) {
      Reduct& reduct = found.emplace_back(apply(rule, branch, peak.net, match));
      reduct.sum = run(system, std::move(reduct.sum), {}, deadline);  // Drops ignored loops.
    }
    return found;
  };
  const std::vector<Reduct> seconds = reducts_by(system.rules[overlap.second], peak.second);
  for (const Reduct& a : reducts_by(system.rules[overlap.first], peak.first)) {
    for (const Reduct& b : seconds) {
      Expr conflict = both(a.condition, b.condition);
      if (!any_result && !conflict.is_false()) {
        conflict = both(conflict, negation(equality(a.sum, b.sum, deadline)));
      }
      if (!conditions.is_impossible(conflict)) {
        return true;
      }
    }
  }
  return false;
}

}  // namespace

System pattern_system(const Document& document, const Claim& claim) {
  const System& system = document.system;
  const Sum& written = document.nets.at(claim.operands.at(0)).value.summands;
  require(written.size() == 1, "the pattern is a sum");
  const Context pattern = run(system, written, {}, {}).front();
  return {.rules = {Rule(pattern, pattern)},
          .signature = system.signature,
          .ignore_loops = system.ignore_loops};
}

std::vector<bool> rules_for_family(const Document& document, std::size_t family) {
  Sum parts;
  for (const std::size_t used : families_used(document, family)) {
    for (const Alternative& alternative : document.families[used].alternatives) {
      parts.push_back(alternative.net);
    }
  }
  return usable_rules(document.system, parts);
}

std::vector<bool> conflict_free_rules(const Document& document, const Claim& claim,
                                      const Deadline& deadline) {
  // Left sides with many equal parts overlap in too many ways to go through.
  struct TooManyOverlaps {};
  std::size_t overlaps_left = 1'000'000;

  const std::vector<bool> is_usable = rules_for_family(document, *claim.from);
  System rivals{.ignore_loops = document.system.ignore_loops};
  std::vector<std::size_t> originals;
  std::vector<bool> is_free(is_usable.size() + 1);
  for (std::size_t i = 0; i < is_usable.size(); ++i) {
    if (const Rule& rule = document.system.rules[i]; is_usable[i]) {
      rivals.rules.push_back(rule);
      originals.push_back(i);
      is_free[i] = !rule.has_sums() && rule.left().net().loops().empty() &&
                   (claim.kind != ClaimKind::stuck || keeps_stuck_pairs(rule.left().net()));
    }
  }
  const std::size_t pattern = is_usable.size();
  if (claim.kind == ClaimKind::reachable) {
    rivals.rules.push_back(pattern_system(document, claim).rules.front());
    originals.push_back(pattern);
  }
  std::vector<bool> none(is_usable.size());
  if (!std::ranges::all_of(rivals.rules, has_plain_overlaps)) {
    return none;
  }
  ConditionChecker conditions(deadline);
  try {
    for_each_overlap(rivals, deadline, [&](const evidence::Overlap& overlap) {
      if (overlaps_left-- == 0) {
        throw TooManyOverlaps();
      }
      const std::size_t a = originals[overlap.first];
      const std::size_t b = originals[overlap.second];
      if ((is_free[a] || is_free[b]) &&
          may_conflict(rivals, overlap, a == pattern || b == pattern, conditions, deadline)) {
        is_free[a] = is_free[b] = false;
      }
    });
  } catch (const TooManyOverlaps&) {
    return none;
  }
  is_free.pop_back();
  return is_free;
}

}  // namespace joinable::kernel
