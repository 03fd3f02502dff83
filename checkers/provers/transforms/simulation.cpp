#include "checkers/provers/transforms/simulation.hpp"

#include <algorithm>
#include <set>

#include "checkers/kernel/transforms/demand.hpp"
#include "checkers/kernel/transforms/goals.hpp"
#include "checkers/kernel/transforms/obligations.hpp"
#include "checkers/kernel/transforms/soundness.hpp"
#include "checkers/provers/transforms/closing.hpp"
#include "checkers/search/effort.hpp"

namespace joinable::transforms {
namespace {

template <class Closing, class Visit>
void for_each_replacement(Closing& closing, const Visit& visit) {
  for (auto& phase : closing.left) {
    std::ranges::for_each(phase.replacements, visit);
  }
  std::ranges::for_each(closing.right.replacements, visit);
}

/// A pair, and how far it is closed.
struct PairState {
  std::optional<kernel::Obligation> pair;
  /// The sum of the versions of its laws when it was made.
  unsigned version = 0;
  evidence::ClosingCases closings;
  bool is_closed = false;
  std::size_t serial = 0;
};

LawPolicy policy_for(std::span<const kernel::Goal> goals, const SimulationTask& task,
                     Effort effort) {
  std::size_t cells = 0;
  for (const kernel::Goal& goal : goals) {
    cells = std::max(
        {cells, goal.pair.left.net().cells().size(), goal.pair.right.net().cells().size()});
  }
  return {.cells = static_cast<Index>(2 * cells) + 6 + 6 * effort,
          .generations = 4 + 2 * effort,
          .levels = task.style == Style::cautious ? 1U : 2 + effort / 2,
          .variants = task.style == Style::with_variants ? 4U : 1U,
          .first_tested = task.occurs ? 1U : 0U,
          .test_work = scaled(200'000, effort),
          .style = task.style};
}

class SimulationSearch {
 public:
  SimulationSearch(Setting& setting, const SimulationTask& task, std::vector<kernel::Goal> goals,
                   Effort effort)
      : setting_(setting),
        task_(task),
        effort_(effort),
        goals_(std::move(goals)),
        table_(setting, setting.document.transforms[task.transform],
               policy_for(goals_, task, effort)),
        eager_rules_(rules_without_recursion(setting)),
        demand_(setting.scope, setting.document.values, setting.transform().over.empty()),
        goal_states_(goals_.size()),
        attempts_left_(((60 + 8 * setting.scope.rules.size()) << (2 * effort)) + goals_.size()) {
    const Document& document = setting.document;
    for (Index transform = 0; transform < document.transforms.size(); ++transform) {
      if (!task.proved[transform]) {
        transform_laws_ += kernel::law_count(document.transforms[transform]);
        continue;
      }
      for (evidence::Law& law : kernel::laws_of(document.system, document.transforms[transform])) {
        table_.add_given(std::move(law), false, task.improving[transform]);
        sources_.emplace_back(transform, transform_laws_++);
      }
    }
    for (const kernel::Goal& goal : goals_) {
      std::vector<Index>& own = hypotheses_.emplace_back();
      for (const evidence::Law& hypothesis : goal.hypotheses) {
        table_.set_withdrawn(own.emplace_back(table_.add_given(hypothesis, false, false)), true);
      }
    }
  }

  SimulationOutcome run() {
    for (;;) {
      const unsigned weakenings = table_.weakenings();
      if (close_all()) {
        if (weakenings == table_.weakenings()) {
          return finish();
        }
      } else if (failed_law_ == no_index || attempts_left_ == 0) {
        return {.unclosed = std::move(unclosed_),
                .met_limit = attempts_left_ == 0 || table_.met_limit() || has_many_cases_};
      } else {
        table_.refute(failed_law_);
      }
    }
  }

 private:
  /// Goes through the goals, and the pairs of the laws that they need, until one does not close.
  bool close_all() {
    needed_.clear();
    overlaps_seen_.clear();
    for (std::size_t goal = 0; goal < goals_.size(); ++goal) {
      const auto set_hypotheses = [&](bool is_withdrawn) {
        for (const Index law : hypotheses_[goal]) {
          table_.set_withdrawn(law, is_withdrawn);
        }
      };
      set_hypotheses(false);
      const bool closes = close(goal_states_[goal], {}, [&] { return goals_[goal].pair; });
      set_hypotheses(true);
      if (!closes) {
        return false;
      }
    }
    for (std::size_t next = 0; next < needed_.size(); ++next) {
      if (!(table_[needed_[next]].level == wire_level ? close_passages(needed_[next])
                                                      : close_overlaps(next))) {
        return false;
      }
    }
    return true;
  }

  bool close_passages(Index law) {
    const auto symbols =
        kernel::feeding_symbols(setting_.scope, setting_.document.values, table_.laws()[law]);
    return std::ranges::all_of(*symbols, [&](Symbol symbol) {
      return close(passages_[law][symbol], {law},
                   [&] { return kernel::passage_of(setting_.scope, table_.laws()[law], symbol); });
    });
  }

  /// Those in which `needed_[last]` takes part, with no law that comes after it.
  bool close_overlaps(std::size_t last) {
    const Index law = needed_[last];
    const Level level = table_[law].level;
    std::vector<evidence::LawOverlap> overlaps;
    for (const auto& entry : placements_of(law)) {
      const Index rule = entry.first;
      std::vector<evidence::Placement> placements;
      for (const Index other : std::span(needed_).first(last + 1)) {
        if (table_[other].level == level && placements_of(other).contains(rule)) {
          std::ranges::copy(placements_of(other).at(rule), std::back_inserter(placements));
        }
      }
      kernel::for_each_law_overlap(rule, placements, [&](const evidence::LawOverlap& overlap) {
        setting_.deadline.enforce();
        if (std::ranges::count(overlap.placements, law, &evidence::Placement::law) > 0 &&
            is_demanded(overlap)) {
          overlaps.push_back(overlap);
        }
      });
    }
    return std::ranges::all_of(overlaps, [&](const evidence::LawOverlap& overlap) {
      std::vector<Index> laws{law};
      std::ranges::transform(overlap.placements, std::back_inserter(laws),
                             &evidence::Placement::law);
      overlaps_seen_.push_back(overlap);
      return close(overlaps_[overlap], laws, [&] {
        kernel::Obligation pair = kernel::obligation_of(setting_.scope, table_.laws(), overlap);
        if (level == 0 && task_.occurs) {
          pair.assumption = both(pair.assumption, task_.occurs(pair.left));
        }
        return pair;
      });
    });
  }

  bool is_demanded(const evidence::LawOverlap& overlap) {
    const auto [entry, is_new] = demanded_.try_emplace(overlap);
    if (is_new) {
      entry->second =
          demand_.can_reach(kernel::obligation_of(setting_.scope, table_.laws(), overlap));
    }
    return entry->second;
  }

  const std::map<Index, std::vector<evidence::Placement>>& placements_of(Index law) {
    const auto [entry, is_new] = placements_.try_emplace(law);
    for (Index rule = 0; is_new && rule < setting_.scope.rules.size(); ++rule) {
      auto found = kernel::placements_of(setting_.scope.rules[rule], table_.laws()[law], law,
                                         setting_.deadline);
      if (!found.empty()) {
        entry->second.emplace(rule, std::move(found));
      }
    }
    return entry->second;
  }

  /// Closes a pair for all values. `laws` are those that it is made of; the first is blamed.
  bool close(PairState& state, const std::vector<Index>& laws,
             const std::function<kernel::Obligation()>& make) {
    const auto uses_withdrawn_law = [&](const evidence::PairClosing& closing) {
      bool found = false;
      for_each_replacement(closing, [&](const evidence::Replacement& replacement) {
        found = found || table_[replacement.law].is_withdrawn;
      });
      return found;
    };
    state.is_closed = std::erase_if(state.closings, uses_withdrawn_law) == 0 && state.is_closed;
    state.serial = state.serial == 0 ? ++pairs_made_ : state.serial;
    for (;;) {
      unsigned version = 0;
      for (const Index law : laws) {
        version += table_[law].version;
      }
      if (!state.pair || state.version != version) {
        state = {.pair = make(), .version = version, .serial = state.serial};
      }
      if (state.is_closed) {
        break;
      }
      if (!add_cases(state, laws.empty() ? no_index : laws[0])) {
        return false;
      }
    }
    for (const evidence::PairClosing& closing : state.closings) {
      for_each_replacement(closing, [&](const evidence::Replacement& replacement) {
        if (table_[replacement.law].relation && std::ranges::count(needed_, replacement.law) == 0) {
          needed_.push_back(replacement.law);
        }
      });
    }
    return true;
  }

  /// Adds closings until they cover all values, or until a law has come to cover more.
  bool add_cases(PairState& state, Index owner) {
    using Cause = UnclosedPair::Cause;
    const kernel::Obligation& pair = *state.pair;
    const auto validity = [&](const evidence::PairClosing& closing) {
      return kernel::validity(setting_.scope, table_.laws(), pair, closing, setting_.deadline);
    };
    Expr uncovered = pair.assumption;
    for (const evidence::PairClosing& closing : state.closings) {
      uncovered = both(uncovered, negation(validity(closing)));
    }
    ClosingAttempt attempt{{}, to_graph(pair.left), to_graph(pair.right)};
    const auto fail = [&](Cause cause) {
      failed_law_ = owner;
      // A goal that fails after its laws did says less than they do.
      if (owner != no_index || !unclosed_) {
        unclosed_ = {cause, owner == no_index ? std::nullopt : std::optional(table_.laws()[owner]),
                     pair.first ? std::optional(pair.first->rule) : std::nullopt,
                     to_context(attempt.left), to_context(attempt.right)};
      }
      return false;
    };
    const Index variables = kernel::variable_count({pair.left, pair.right, pair.assumption});
    const Demand demand{owner, owner == no_index ? 0 : table_[owner].level, state.serial};
    for (const unsigned weakenings = table_.weakenings(); weakenings == table_.weakenings();) {
      setting_.deadline.enforce();
      Valuation values;
      const smt::Answer answer = setting_.examples.find(uncovered, variables, values);
      if (answer == smt::Answer::unsat) {
        state.is_closed = true;
        return true;
      }
      const bool has_many_cases = state.closings.size() > std::size_t{16} << effort_;
      has_many_cases_ = has_many_cases_ || has_many_cases;
      if (answer == smt::Answer::unknown || has_many_cases) {
        return fail(Cause::parameters);
      }
      attempt = close_instance(setting_, table_, eager_rules_, pair, values, demand, effort_);
      if (--attempts_left_ == 0 && unclosed_) {
        // This pair was only the last in line.
        return false;
      }
      if (attempts_left_ == 0 || !attempt.closing) {
        return fail(attempts_left_ == 0 || table_.met_limit() ? Cause::growth : Cause::no_law);
      }
      const Expr valid = validity(*attempt.closing);
      if (!holds_at(valid, values)) {
        return fail(Cause::parameters);
      }
      uncovered = both(uncovered, negation(valid));
      if (std::ranges::count(state.closings, *attempt.closing) == 0) {
        state.closings.push_back(std::move(*attempt.closing));
      }
    }
    return true;
  }

  /// The same law, without the conditions that the others imply.
  evidence::Law tidied(evidence::Law law) {
    const Expr covered = kernel::instance_condition(setting_.scope, law);
    std::vector<Expr> conjuncts;
    add_conjuncts(law.condition, conjuncts);
    for (std::size_t i = conjuncts.size(); i-- > 0;) {
      const Expr dropped = std::exchange(conjuncts[i], Expr::constant(1));
      const Expr wider =
          kernel::instance_condition(setting_.scope, {law.left, law.right, conjunction(conjuncts)});
      if (!setting_.examples.is_impossible(both(wider, negation(covered)))) {
        conjuncts[i] = dropped;
      }
    }
    law.condition = conjunction(conjuncts);
    return law;
  }

  /// Numbers the laws that are needed as evidence does, and leaves the others out.
  SimulationOutcome finish() {
    std::ranges::sort(needed_, {}, [&](Index law) { return std::pair(~table_[law].level, law); });
    std::map<Index, Index> numbers;
    for (Index i = 0; i < needed_.size(); ++i) {
      numbers[needed_[i]] = transform_laws_ + i;
    }
    for (const std::vector<Index>& own : hypotheses_) {
      for (Index i = 0; i < own.size(); ++i) {
        numbers[own[i]] = transform_laws_ + static_cast<Index>(needed_.size()) + i;
      }
    }
    std::set<Index> lemmas;
    const auto renumbered = [&](evidence::ClosingCases closings) {
      for (evidence::PairClosing& closing : closings) {
        for_each_replacement(closing, [&](evidence::Replacement& replacement) {
          if (replacement.law < sources_.size()) {
            lemmas.insert(sources_[replacement.law].first);
            replacement.law = sources_[replacement.law].second;
          } else {
            replacement.law = numbers.at(replacement.law);
          }
        });
      }
      return closings;
    };

    evidence::TransformProof proof{task_.transform, task_.induction};
    std::map<Level, evidence::Simulation, std::greater<>> simulations{{0, {}}};
    std::map<Index, Index> positions;
    for (const Index law : needed_) {
      if (table_[law].level == wire_level) {
        proof.wire_laws.push_back({tidied(table_.laws()[law])});
        for (const auto& [symbol, state] : passages_[law]) {
          proof.wire_laws.back().passages.emplace_back(symbol, renumbered(state.closings));
        }
      } else {
        std::vector<evidence::Law>& laws = simulations[table_[law].level].laws;
        positions[law] = static_cast<Index>(laws.size());
        laws.push_back(tidied(table_.laws()[law]));
      }
    }
    for (evidence::LawOverlap overlap : overlaps_seen_) {
      evidence::Simulation& simulation = simulations[table_[overlap.placements[0].law].level];
      evidence::ClosingCases closings = renumbered(overlaps_.at(overlap).closings);
      for (evidence::Placement& placement : overlap.placements) {
        placement.law = positions.at(placement.law);
      }
      simulation.overlaps.emplace_back(std::move(overlap), std::move(closings));
    }
    for (auto& entry : simulations) {
      proof.simulations.push_back(std::move(entry.second));
    }
    for (const PairState& state : goal_states_) {
      proof.goals.push_back(renumbered(state.closings));
    }
    return {std::move(proof), {lemmas.begin(), lemmas.end()}};
  }

  Setting& setting_;
  const SimulationTask& task_;
  Effort effort_;
  std::vector<kernel::Goal> goals_;
  LawTable table_;
  RuleMask eager_rules_;
  kernel::DemandPaths demand_;
  std::map<evidence::LawOverlap, bool> demanded_;
  /// For each of the first laws of the table, its transform and its number in evidence.
  std::vector<std::pair<Index, Index>> sources_;
  /// How many laws all transforms have, proved or not.
  Index transform_laws_ = 0;
  /// For each goal.
  std::vector<std::vector<Index>> hypotheses_;
  std::vector<PairState> goal_states_;
  std::map<evidence::LawOverlap, PairState> overlaps_;
  std::map<Index, std::map<Symbol, PairState>> passages_;
  /// By law and rule.
  std::map<Index, std::map<Index, std::vector<evidence::Placement>>> placements_;
  std::size_t pairs_made_ = 0;
  std::size_t attempts_left_;
  bool has_many_cases_ = false;

  /// What the last `close_all` met.
  std::vector<Index> needed_;
  std::vector<evidence::LawOverlap> overlaps_seen_;
  Index failed_law_ = no_index;
  std::optional<UnclosedPair> unclosed_;
};

}  // namespace

SimulationOutcome find_simulation(Setting& setting, const SimulationTask& task, Effort effort) {
  const Document& document = setting.document;
  const System& ranges = task.transform == setting.claim.operands[0]
                             ? kernel::ranges_of_claim(document, setting.claim, setting.scope)
                             : document.system;
  return SimulationSearch(setting, task,
                          kernel::goals_of(document, ranges, document.transforms[task.transform],
                                           task.induction),
                          effort)
      .run();
}

}  // namespace joinable::transforms
