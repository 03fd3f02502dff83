#include "checkers/provers/transforms/proofs.hpp"

#include <algorithm>
#include <ranges>

#include "checkers/kernel/transforms/soundness.hpp"
#include "checkers/provers/confluence/confluence.hpp"
#include "checkers/provers/confluence/criteria.hpp"
#include "checkers/provers/invariants/invariants.hpp"
#include "checkers/provers/termination/termination.hpp"

namespace joinable::transforms {
namespace {

bool is_in_scope(const Transform& transform) {
  return std::ranges::all_of(transform.rules, [&](const Rule& rule) {
    return !rule.has_sums() && std::ranges::all_of(transform.over, [&](const auto& variable) {
      return std::ranges::count(rule.left().net().cells(), variable.symbol, &Cell::symbol) > 0;
    });
  });
}

/// The values, the symbols of the transform, and all that rules make when they consume the latter.
/// A lemma about other symbols is unlikely to help.
std::set<Symbol> symbols_reached(const Setting& setting) {
  const std::vector<Symbol>& values = setting.document.values;
  std::vector<Symbol> open = symbols({setting.transform().rules});
  std::set<Symbol> reached(values.begin(), values.end());
  while (!open.empty()) {
    const Symbol symbol = open.back();
    open.pop_back();
    if (!reached.insert(symbol).second) {
      continue;
    }
    for (const Rule& rule : setting.scope.rules) {
      if (std::ranges::count(rule.left().net().cells(), symbol, &Cell::symbol) > 0) {
        std::ranges::copy(symbols({{rule}}), std::back_inserter(open));
      }
    }
  }
  return reached;
}

/// The family, and all that it uses.
std::vector<std::uint32_t> families_used(const Document& document, std::size_t family) {
  std::vector<std::uint32_t> used{static_cast<std::uint32_t>(family)};
  for (std::size_t next = 0; next < used.size(); ++next) {
    for (const Alternative& alternative : document.families[used[next]].alternatives) {
      for (const Nonterminal& nonterminal : alternative.nonterminals) {
        if (std::ranges::count(used, nonterminal.family) == 0) {
          used.push_back(static_cast<std::uint32_t>(nonterminal.family));
        }
      }
    }
  }
  return used;
}

}  // namespace

SoundnessProver::SoundnessProver(Setting& setting, TransformNotes& notes)
    : setting_(setting),
      notes_(notes),
      reached_(symbols_reached(setting)),
      proved_(setting.document.transforms.size()),
      improving_(proved_.size()) {
  const std::vector<Rule>& rules = setting.scope.rules;
  for (Index rule = 0; rule < rules.size() && !notes.faulty_rule; ++rule) {
    if (const auto fault = kernel::fault_of(rules[rule], setting.document.values)) {
      notes.faulty_rule = {rule, *fault};
    }
  }
  notes.is_out_of_scope = !is_in_scope(setting.transform());
  is_applicable_ = !notes.faulty_rule && !notes.is_out_of_scope;
}

void SoundnessProver::note_unjoined_rules(Effort effort) {
  PairCloser closer(*problem_, effort, setting_.deadline);
  for (const CriticalPair& pair : problem_->pairs()) {
    if (!closer.close(pair, one_step_join(closer.searcher())).complete) {
      notes_.unjoined_rules = {pair.overlap.first, pair.overlap.second};
      return;
    }
  }
}

bool SoundnessProver::check_rules(Effort effort) {
  // Other criteria of confluence cost much, and help only rules that terminate.
  constexpr Effort last_effort = 3;
  if (about_rules_ || rules_tried_at_ == effort || effort > last_effort) {
    return about_rules_.has_value();
  }
  rules_tried_at_ = effort;
  const Deadline& deadline = setting_.deadline;
  if (!problem_) {
    problem_.emplace(setting_.scope, deadline);
  }
  if (MaybeProof proof = prove_in_one_step(*problem_, effort, deadline)) {
    about_rules_ = {setting_.within_ranges, std::move(*proof)};
  } else {
    note_unjoined_rules(effort);
    const std::vector<Index> rules = problem_->all_rules();
    RuleRemoval removal = remove_rules(setting_.scope, rules, rules, effort, deadline);
    auto confluence = removal.removed == rules
                          ? prove_confluence(*problem_, {}, deadline, effort).answer
                          : std::nullopt;
    if (confluence) {
      about_rules_ = {setting_.within_ranges, std::move(*confluence), std::move(removal.rounds)};
    }
  }
  if (about_rules_) {
    notes_.unjoined_rules.reset();
  }
  return about_rules_.has_value();
}

std::vector<std::optional<evidence::MemberInduction>> SoundnessProver::inductions() const {
  constexpr std::uint32_t most_unfoldings = 3;
  std::vector<std::optional<evidence::MemberInduction>> ways(1);
  const std::vector<MemberVariable>& over = setting_.transform().over;
  for (std::uint32_t variable = 0; variable < over.size(); ++variable) {
    std::vector<std::uint32_t> alike = families_used(setting_.document, over[variable].family);
    const std::size_t useful_unfoldings = std::min<std::size_t>(alike.size() - 1, most_unfoldings);
    std::erase_if(alike, [&](std::uint32_t family) {
      return setting_.document.families[family].ports.size() != over[variable].symbol.arity() + 1;
    });
    if (alike.size() > 1) {
      ways.emplace_back(evidence::MemberInduction{variable, alike});
    }
    for (std::uint32_t unfoldings = 0; unfoldings <= useful_unfoldings; ++unfoldings) {
      ways.emplace_back(evidence::MemberInduction{variable, {alike[0]}, unfoldings});
    }
  }
  return ways;
}

std::vector<SimulationTask> SoundnessProver::tasks_for(Index transform, Effort effort) const {
  SimulationTask task{transform, {}, proved_, improving_};
  const bool is_claim = transform == setting_.claim.operands[0];
  std::vector<SimulationTask> tasks;
  for (const auto& induction : is_claim ? inductions() : decltype(inductions())(1)) {
    task.induction = induction;
    task.occurs = is_claim && !induction
                      ? kernel::peaks_of_claim(setting_.document, invariant_, setting_.deadline)
                      : kernel::PeakCondition();
    task.improving = task.occurs ? std::vector<bool>(improving_.size()) : improving_;
    for (const Style style :
         {Style::bold, Style::cautious, Style::with_variants, Style::freeing_leaves}) {
      if (style == Style::with_variants ? has_parameters(setting_.scope)
                                        : style != Style::freeing_leaves || effort > 0) {
        tasks.emplace_back(task).style = style;
      }
    }
  }
  return tasks;
}

SimulationOutcome SoundnessProver::simulate(Index transform, Effort effort) {
  const bool is_claim = transform == setting_.claim.operands[0];
  bool is_noted = !is_claim;
  for (const SimulationTask& task : tasks_for(transform, effort)) {
    const TaskKey key{transform,
                      task.induction ? std::optional(std::pair(task.induction->variable,
                                                               task.induction->unfoldings))
                                     : std::nullopt,
                      task.induction ? task.induction->families.size() : 0,
                      task.style,
                      lemmas_.size(),
                      is_claim ? invariants_tried_ : 0};
    // The laws of a cautious search are those that the transform itself needs.
    const bool is_telling = task.style == Style::cautious &&
                            task.induction.has_value() != setting_.transform().over.empty() &&
                            !std::exchange(is_noted, true);
    Effort& next_effort = next_efforts_[key];
    if (effort < next_effort) {
      continue;
    }
    SimulationOutcome outcome;
    try {
      outcome = find_simulation(setting_, task, effort);
    } catch (const LimitError&) {
      // An expression or an induction grew too large. Another way may still do.
      setting_.deadline.enforce();
    }
    if (outcome.proof) {
      return outcome;
    }
    next_effort = outcome.met_limit ? effort + 1 : highest_effort + 1;
    if (is_telling && outcome.unclosed) {
      notes_.unclosed = std::move(outcome.unclosed);
    }
  }
  return {};
}

void SoundnessProver::prove_lemmas(Effort effort) {
  const std::vector<Transform>& transforms = setting_.document.transforms;
  // A transform may need one that stands after it, so the list is gone through until none is new.
  for (std::size_t known = SIZE_MAX; std::exchange(known, lemmas_.size()) != lemmas_.size();) {
    for (Index other = 0; other < transforms.size(); ++other) {
      if (other == setting_.claim.operands[0] || proved_[other] ||
          !transforms[other].over.empty() || !is_in_scope(transforms[other]) ||
          !is_related(other)) {
        continue;
      }
      if (SimulationOutcome outcome = simulate(other, effort); outcome.proof) {
        improving_[other] = !about_rules_->termination &&
                            kernel::adds_no_steps(setting_.document, *outcome.proof, improving_);
        proved_[other] = true;
        lemmas_.push_back(std::move(outcome));
      }
    }
  }
}

bool SoundnessProver::is_related(Index other) const {
  const auto is_unreached = [&](const Cell& cell) { return !reached_.contains(cell.symbol); };
  return std::ranges::any_of(setting_.document.transforms[other].rules, [&](const Rule& rule) {
    return std::ranges::none_of(rule.left().net().cells(), is_unreached);
  });
}

evidence::SoundTransform SoundnessProver::assembled(SimulationOutcome claim) const {
  evidence::SoundTransform whole = *about_rules_;
  whole.invariant = invariant_;
  std::set<Index> wanted(claim.lemmas.begin(), claim.lemmas.end());
  whole.proofs.push_back(std::move(*claim.proof));
  for (const auto& lemma : std::views::reverse(lemmas_)) {
    if (wanted.contains(lemma.proof->transform)) {
      wanted.insert(lemma.lemmas.begin(), lemma.lemmas.end());
      whole.proofs.push_back(*lemma.proof);
    }
  }
  std::ranges::reverse(whole.proofs);
  return whole;
}

std::optional<evidence::SoundTransform> SoundnessProver::prove(Effort effort, bool uses_lemmas) {
  // In the first round the rules wait, since a transform that is unsound does not need them.
  if (!is_applicable_ || ((effort > 0 || uses_lemmas) && !check_rules(effort))) {
    return std::nullopt;
  }
  if (uses_lemmas) {
    prove_lemmas(effort > 1 ? effort - 1 : effort);
  }
  const auto transform = static_cast<Index>(setting_.claim.operands[0]);
  SimulationOutcome outcome = simulate(transform, effort);
  if (!outcome.proof && setting_.claim.from && invariants_tried_ <= effort) {
    invariants_tried_ = effort + 1;
    if (auto finer =
            find_invariant(setting_.document, *setting_.claim.from, effort, setting_.deadline)) {
      invariant_ = std::move(finer);
      outcome = simulate(transform, effort);
    }
  }
  if (!outcome.proof || !check_rules(effort)) {
    return std::nullopt;
  }
  evidence::SoundTransform whole = assembled(std::move(outcome));
  const bool relies_on_types =
      whole.termination ||
      std::ranges::any_of(whole.proofs, [](const auto& proof) { return !proof.wire_laws.empty(); });
  if (whole.proofs.back().induction && relies_on_types) {
    return std::nullopt;
  }
  return whole;
}

}  // namespace joinable::transforms
