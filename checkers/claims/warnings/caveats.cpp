#include "checkers/claims/warnings/caveats.hpp"

#include <algorithm>
#include <iterator>
#include <set>
#include <string>

#include "checkers/claims/warnings/symbol_uses.hpp"
#include "checkers/claims/warnings/transform_caveats.hpp"
#include "checkers/claims/warnings/warning_list.hpp"
#include "checkers/kernel/conditions.hpp"
#include "checkers/smt/solver.hpp"
#include "lib/formats/text/warning_codes.hpp"
#include "lib/rewriting/satisfiability.hpp"

namespace joinable {
namespace {

constexpr std::size_t most_caveats_of_a_kind = 5;

/// What has been found stands if the time runs out, or if there is no Z3 to ask.
template <class Inspect>
void as_far_as_possible(const Inspect& inspect) {
  try {
    inspect();
  } catch (const LimitError&) {
    return;
  } catch (const smt::MissingSolver&) {
    return;
  }
}

void warn_of_empty_ranges(const Document& document, const Deadline& deadline,
                          WarningList& warnings) {
  kernel::ConditionChecker conditions(deadline);
  for (const auto& [symbol, where] : document.range_places) {
    const auto range = document.system.ranges.find(symbol);
    if (range == document.system.ranges.end() || !warnings.wants("empty-range", where)) {
      continue;
    }
    const std::optional<bool> is_met = has_solution_near_constants(range->second, 1000);
    if (is_met ? !*is_met : conditions.is_impossible(range->second)) {
      warnings.add("empty-range", where,
                   "no value meets the range of `" + symbol.name() + "`, so no net with it counts");
    }
  }
}

/// `reachable` looks for a pattern, and `reduces` and `yields` for their second net.
void warn_of_unbuilt_symbols(const Document& document, const Claim& claim, WarningList& warnings) {
  const NetDefinition& goal = document.nets[claim.operands.back()];
  std::set<Symbol> unbuilt = symbols_of(goal.value.summands);
  erase_built_by(document.system, unbuilt);
  if (claim.from) {
    erase_used_by(document.families[*claim.from], unbuilt);
    erase_used_by(document.families, unbuilt);
  } else {
    erase_used_by(document.nets[claim.operands.front()].value.summands, unbuilt);
    // It is a fair claim that a net does not get back what a rule took.
    erase_consumed_by(document.system, unbuilt);
  }
  for (const Symbol symbol : unbuilt) {
    warnings.add("unknown-symbol", goal.where,
                 "`" + goal.name + "` has `" + symbol.name() + "`, which nothing builds");
  }
}

}  // namespace

bool is_universal(const Claim& claim, bool holds) {
  const bool is_on_all_nets = claim.kind == ClaimKind::confluent ||
                              claim.kind == ClaimKind::terminating ||
                              claim.kind == ClaimKind::sound;
  const bool asks_for_run = claim.kind == ClaimKind::stuck || claim.kind == ClaimKind::reachable ||
                            claim.kind == ClaimKind::reduces || claim.kind == ClaimKind::joinable ||
                            claim.kind == ClaimKind::yields;
  return holds ? is_on_all_nets : asks_for_run;
}

std::vector<Diagnostic> find_caveats(const Document& document, const Claim& claim,
                                     Scrutiny scrutiny, const Deadline& deadline) {
  WarningList warnings(document, most_caveats_of_a_kind);
  as_far_as_possible([&] {
    if (claim.kind == ClaimKind::reachable || claim.kind == ClaimKind::reduces ||
        claim.kind == ClaimKind::yields) {
      warn_of_unbuilt_symbols(document, claim, warnings);
    }
    // Given nets lie within the ranges, or the reader would have refused them.
    if (claim.from || is_universal(claim, true)) {
      warn_of_empty_ranges(document, deadline, warnings);
    }
    if (claim.kind == ClaimKind::sound) {
      warn_of_transform(document, claim, scrutiny, deadline, warnings);
    }
  });
  std::vector<Diagnostic> caveats = std::move(warnings).take();
  std::ranges::copy_if(document.warnings, std::back_inserter(caveats),
                       [](const Diagnostic& warning) { return warning.code == "symbol-as-wire"; });
  // The file that makes the claim may silence them too.
  std::erase_if(caveats, [&](const Diagnostic& caveat) {
    return is_allowed(document, caveat.code, claim.where.file);
  });
  return caveats;
}

std::vector<Diagnostic> empty_range_warnings(const Document& document, const Deadline& deadline) {
  WarningList warnings(document, most_caveats_of_a_kind);
  as_far_as_possible([&] { warn_of_empty_ranges(document, deadline, warnings); });
  return std::move(warnings).take();
}

}  // namespace joinable
