#include "checkers/provers/transforms/proofs.hpp"

#include <algorithm>

#include "checkers/provers/confluence/confluence.hpp"
#include "checkers/provers/confluence/criteria.hpp"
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

/// The family, and those that it uses with as many ports.
std::vector<std::uint32_t> families_like(const Document& document, std::size_t family) {
  std::vector<std::size_t> used{family};
  std::vector<std::uint32_t> alike;
  for (std::size_t next = 0; next < used.size(); ++next) {
    const Family& current = document.families[used[next]];
    if (current.ports.size() == document.families[family].ports.size()) {
      alike.push_back(static_cast<std::uint32_t>(used[next]));
    }
    for (const Alternative& alternative : current.alternatives) {
      for (const Nonterminal& nonterminal : alternative.nonterminals) {
        if (std::ranges::count(used, nonterminal.family) == 0) {
          used.push_back(nonterminal.family);
        }
      }
    }
  }
  return alike;
}

}  // namespace

SoundnessProver::SoundnessProver(Setting& setting, TransformNotes& notes)
    : setting_(setting), notes_(notes) {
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
    const std::vector<std::uint32_t> alike =
        families_like(setting_.document, over[variable].family);
    if (alike.size() > 1) {
      ways.emplace_back(evidence::MemberInduction{variable, alike});
    }
    for (std::uint32_t unfoldings = 0; unfoldings <= most_unfoldings; ++unfoldings) {
      ways.emplace_back(evidence::MemberInduction{variable, {alike[0]}, unfoldings});
    }
  }
  return ways;
}

SimulationOutcome SoundnessProver::simulate(SimulationTask task, Effort effort) {
  const bool is_claim = task.transform == setting_.claim.operands[0];
  const auto ways = is_claim ? inductions() : decltype(inductions())(1);
  const kernel::PeakCondition occurs = task.occurs;
  for (std::size_t way = 0; way < 2 * ways.size(); ++way) {
    task.induction = ways[way / 2];
    task.keeps_variants = way % 2 == 1;
    task.occurs = task.induction ? kernel::PeakCondition() : occurs;
    const std::array<std::size_t, 3> key{
        task.transform, way, static_cast<std::size_t>(std::ranges::count(task.proved, true))};
    if (exhausted_.contains(key) || (task.keeps_variants && !has_parameters(setting_.scope))) {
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
    if (!outcome.met_limit) {
      exhausted_.insert(key);
    }
    if (is_claim && outcome.unclosed && way == (ways.size() > 1 ? 2 : 0)) {
      notes_.unclosed = std::move(outcome.unclosed);
    }
  }
  return {};
}

std::vector<bool> SoundnessProver::proved() const {
  std::vector<bool> is_proved(setting_.document.transforms.size());
  for (const SimulationOutcome& lemma : lemmas_) {
    is_proved[lemma.proof->transform] = true;
  }
  return is_proved;
}

void SoundnessProver::prove_lemmas(Effort effort) {
  const std::vector<Transform>& transforms = setting_.document.transforms;
  // A transform may need one that stands after it, so the list is gone through until nothing is
  // new.
  for (std::size_t known = SIZE_MAX; std::exchange(known, lemmas_.size()) != lemmas_.size();) {
    for (Index other = 0; other < transforms.size(); ++other) {
      if (other == setting_.claim.operands[0] || proved()[other] ||
          !transforms[other].over.empty() || !is_in_scope(transforms[other])) {
        continue;
      }
      if (SimulationOutcome outcome = simulate({other, {}, proved()}, effort); outcome.proof) {
        lemmas_.push_back(std::move(outcome));
      }
    }
  }
}

evidence::SoundTransform SoundnessProver::assembled(SimulationOutcome claim) const {
  evidence::SoundTransform whole = *about_rules_;
  std::set<Index> wanted(claim.lemmas.begin(), claim.lemmas.end());
  whole.proofs.push_back(std::move(*claim.proof));
  for (auto lemma = lemmas_.rbegin(); lemma != lemmas_.rend(); ++lemma) {
    if (wanted.contains(lemma->proof->transform)) {
      wanted.insert(lemma->lemmas.begin(), lemma->lemmas.end());
      whole.proofs.push_back(*lemma->proof);
    }
  }
  std::ranges::reverse(whole.proofs);
  return whole;
}

std::optional<evidence::SoundTransform> SoundnessProver::prove(Effort effort, bool uses_lemmas) {
  // In the first round the rules wait, since a transform that is unsound does not need them.
  if (!is_applicable_ || (effort > 0 && !check_rules(effort))) {
    return std::nullopt;
  }
  SimulationTask task{static_cast<Index>(setting_.claim.operands[0])};
  task.proved.resize(setting_.document.transforms.size());
  if (uses_lemmas) {
    prove_lemmas(effort > 0 ? effort - 1 : 0);
    if (lemmas_.empty()) {
      return std::nullopt;
    }
    task.proved = proved();
  }
  if (stays_acyclic(setting_.document.system)) {
    task.occurs = [this](const Context& peak) {
      return Expr::constant(is_acyclic(setting_.scope.signature, peak.net()) ? 1 : 0);
    };
  }
  SimulationOutcome outcome = simulate(std::move(task), effort);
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
