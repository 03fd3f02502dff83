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

void add_symbols(const Sum& sum, std::set<Symbol>& found) {
  for (const Context& summand : sum) {
    for (const Cell& cell : summand.net().cells()) {
      found.insert(cell.symbol);
    }
  }
}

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
  Trials(const Document& document, const Claim& claim, const Result& result,
         const CheckOptions& options)
      : document_(document),
        claim_(claim),
        result_(result),
        options_(options),
        budget_(Deadline::after(options.timeout_seconds)) {
    options_.show_pairs = false;
    // A smaller system may be undecidable, and one such must not use up the time of all.
    options_.timeout_seconds /= 4;
  }

  [[nodiscard]] std::string text(const RuleSet& rules) const {
    return excerpt(document_, claim_, result_, rules);
  }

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
      Result again = describe(smaller, smaller.claims.front(),
                              decide(smaller, smaller.claims.front(), options_));
      return again.verdict == Verdict::refuted ? std::optional(std::move(again)) : std::nullopt;
    } catch (const InputError&) {
      return std::nullopt;
    }
  }

 private:
  const Document& document_;
  const Claim& claim_;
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

/// For a claim about nets. That one net does not reach another would stay true with no rules at
/// all, so all that can fire are kept.
std::optional<RuleSet> rules_for_nets(const Document& document, const Claim& claim,
                                      const Trials& trials) {
  RuleSet rules;
  if (claim.kind == ClaimKind::reduces || claim.kind == ClaimKind::joinable) {
    std::set<Symbol> present;
    add_symbols(document.nets.at(claim.operands.at(0)).value.summands, present);
    add_symbols(document.nets.at(claim.operands.at(1)).value.summands, present);
    rules = reachable_rules(document.system, std::move(present));
  }
  return trials.refute(rules) ? std::optional(rules) : std::nullopt;
}

}  // namespace

std::string cut_down(const Document& document, const Result& result, const CheckOptions& options) {
  const Claim* const own = reports::claim_of(document, result);
  const Claim claim = own == nullptr ? Claim{} : *own;
  const Trials trials(document, claim, result, options);
  const std::optional<Diagram>& diagram = result.witness ? result.witness : result.derivation;
  // Steps refute `confluent` and `terminating` as they stand, and claims about nets when negated.
  const bool shows_steps = diagram && (claim.operands.empty() ? !claim.negated : claim.negated);
  std::optional<RuleSet> rules;
  if (shows_steps) {
    rules = rules_behind(*diagram, document.system, trials);
  } else if (!claim.operands.empty()) {
    rules = rules_for_nets(document, claim, trials);
  }
  if (!rules) {
    rules.emplace(document.system.rules.size());
    std::iota(rules->begin(), rules->end(), 0);
  }
  return trials.text(*rules);
}

}  // namespace joinable::counterexamples
