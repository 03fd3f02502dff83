// Dropping a rule can cure a fault, put it out of the checker's reach, or make a new one: a pair
// that joined only through that rule. So each smaller file is printed, read and decided again, and
// is kept only if it fails, and blames the same rules as the whole.
#include "checkers/reports/counterexamples/cut_down.hpp"

#include <algorithm>
#include <numeric>
#include <set>

#include "checkers/claims/decide.hpp"
#include "checkers/reports/counterexamples/excerpt.hpp"
#include "checkers/reports/run.hpp"
#include "checkers/reports/wording/describe.hpp"
#include "lib/base/deadline.hpp"

namespace joinable::counterexamples {
namespace {

/// The most rules that are tried for dropping one by one.
constexpr std::size_t most_single_drops = 40;

/// The rules that could ever fire on nets that start with the given symbols.
RuleSet reachable_rules(const System& system, std::set<Symbol> present) {
  std::set<std::uint32_t> reached;
  for (bool grew = true; grew;) {
    const std::size_t before = present.size();
    for (std::uint32_t i = 0; i < system.rules.size(); ++i) {
      const Rule& rule = system.rules[i];
      const auto is_present = [&](const Cell& cell) { return present.contains(cell.symbol); };
      if (std::ranges::all_of(rule.left().net().cells(), is_present) && reached.insert(i).second) {
        for (const Branch& branch : rule.branches()) {
          add_symbols(branch.right, present);
        }
      }
    }
    grew = present.size() > before;
  }
  return {reached.begin(), reached.end()};
}

RuleSet rules_in(const Diagram& diagram) {
  std::set<std::uint32_t> used;
  for (const auto* side : {&diagram.left, &diagram.right}) {
    for (const ShownStep& step : *side) {
      used.insert(step.step.rule);
    }
  }
  return {used.begin(), used.end()};
}

class Trials {
 public:
  Trials(const Document& document, Restatement restated, const Result& result,
         const CheckOptions& options, const Deadline& deadline)
      : document_(document),
        restated_(std::move(restated)),
        result_(result),
        options_(options),
        budget_(deadline.rest(0, options.timeout_seconds)) {
    options_.show_pairs = false;
    // A smaller system may be undecidable, and one such must not use up the time of all.
    options_.timeout_seconds /= 4;
  }

  [[nodiscard]] std::string text(const RuleSet& rules) const {
    return excerpt(document_, result_, restated_, rules);
  }
  [[nodiscard]] const std::set<Symbol>& symbols() const { return restated_.symbols; }

  /// Whether the claim is still refuted with only these rules, by a witness that starts as ours.
  [[nodiscard]] bool fails_alike(const RuleSet& rules) const {
    const std::optional<Result> again = refute(rules);
    if (!again) {
      return false;
    }
    std::set<std::uint32_t> ours;
    std::set<std::uint32_t> theirs;
    for (const ShownStep* step : reports::blamed_steps(result_)) {
      ours.insert(step->step.rule);
    }
    for (const ShownStep* step : reports::blamed_steps(*again)) {
      theirs.insert(rules.at(step->step.rule));
    }
    return ours == theirs;
  }

  [[nodiscard]] std::optional<Result> refute(const RuleSet& rules) const {
    if (budget_.passed()) {
      return std::nullopt;
    }
    try {
      const Document smaller = read_text(text(rules));
      const Claim& claim = smaller.claims.front();
      const Deadline deadline = budget_.rest(0, options_.timeout_seconds);
      const Decision decision = decide(smaller, claim, options_, deadline);
      if (decision.verdict != Verdict::refuted) {
        return std::nullopt;
      }
      return describe(smaller, claim, decision, budget_);
    } catch (const InputError&) {
      return std::nullopt;
    }
  }

 private:
  const Document& document_;
  Restatement restated_;
  const Result& result_;
  CheckOptions options_;
  Deadline budget_;
};

/// For a refutation that shows steps: their rules, and whichever others it takes to fail alike.
std::optional<RuleSet> rules_behind(const Diagram& diagram, const System& system,
                                    const Trials& trials) {
  RuleSet used = rules_in(diagram);
  if (trials.fails_alike(used)) {
    return used;
  }
  std::set<Symbol> present;
  add_symbols(diagram.start.summands, present);
  for (const std::uint32_t index : used) {
    add_symbols({system.rules[index].left()}, present);
  }
  RuleSet kept = reachable_rules(system, std::move(present));
  if (!trials.fails_alike(kept)) {
    // Every reduct of the start net is still there, so our witness stands among any others.
    return trials.refute(kept) ? std::optional(kept) : std::nullopt;
  }
  for (const std::uint32_t index : kept.size() <= most_single_drops ? kept : RuleSet()) {
    RuleSet fewer = kept;
    std::erase(fewer, index);
    if (!std::ranges::binary_search(used, index) && trials.fails_alike(fewer)) {
      kept = std::move(fewer);
    }
  }
  return kept;
}

/// The rules that matter to a refuted claim, if a file with just those fails too.
std::optional<RuleSet> rules_that_matter(const System& system, const Claim& claim,
                                         const Result& result, const Trials& trials) {
  const std::optional<Diagram>& diagram = result.witness ? result.witness : result.derivation;
  RuleSet rules;
  switch (claim.kind) {
    case ClaimKind::confluent:
    case ClaimKind::terminating:
      if (diagram && !claim.negated) {
        return rules_behind(*diagram, system, trials);
      }
      return std::nullopt;
    case ClaimKind::reduces:
    case ClaimKind::joinable:
    case ClaimKind::yields:
    case ClaimKind::reachable:
      if (diagram && claim.negated) {
        return rules_behind(*diagram, system, trials);
      }
      [[fallthrough]];
    case ClaimKind::stuck:
    case ClaimKind::sound:
      if (claim.kind == ClaimKind::sound && !result.program) {
        return std::nullopt;
      }
      // These could fail for the mere lack of a rule, so all that can fire are kept.
      rules = reachable_rules(system, trials.symbols());
      break;
    default:
      break;
  }
  return trials.refute(rules) ? std::optional(rules) : std::nullopt;
}

}  // namespace

std::string cut_down(const Document& document, const Result& result, const CheckOptions& options,
                     const Deadline& deadline) {
  const Claim claim = result.about.value_or(Claim());
  const Trials trials(document, restate(document, claim, result, result.program.has_value()),
                      result, options, deadline);
  if (const auto rules = rules_that_matter(document.system, claim, result, trials)) {
    return trials.text(*rules);
  }
  RuleSet all(document.system.rules.size());
  std::iota(all.begin(), all.end(), 0);
  return result.program && trials.refute(all)
             ? trials.text(all)
             : excerpt(document, result, restate(document, claim, result, false), all);
}

}  // namespace joinable::counterexamples
