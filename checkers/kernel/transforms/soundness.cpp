// Checks a proof by simulation: the hypotheses on the rules, then for each transform its wire laws,
// its simulations and its goals, each with only the laws that were proved before it as lemmas.
#include "checkers/kernel/transforms/soundness.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "checkers/kernel/conditions.hpp"
#include "checkers/kernel/confluence/confluence.hpp"
#include "checkers/kernel/invariants/coloured_wires.hpp"
#include "checkers/kernel/invariants/invariants.hpp"
#include "checkers/kernel/ranges.hpp"
#include "checkers/kernel/termination/termination.hpp"
#include "checkers/kernel/transforms/demand.hpp"
#include "checkers/kernel/transforms/goals.hpp"
#include "checkers/kernel/transforms/obligations.hpp"
#include "checkers/kernel/transforms/values.hpp"

namespace joinable::kernel {
namespace {

bool joins_in_one_step(const evidence::ConfluenceProof& proof) {
  const auto* diagrams = std::get_if<evidence::DecreasingDiagrams>(&proof.criterion);
  return proof.revisions.empty() && diagrams != nullptr && diagrams->labels.empty() &&
         diagrams->measure.empty();
}

void check_rules(const Document& document, const System& scope,
                 const evidence::SoundTransform& evidence, const Deadline& deadline) {
  require(std::ranges::none_of(
              scope.rules,
              [&](const Rule& rule) { return fault_of(rule, document.values).has_value(); }),
          "a rule does not meet the hypotheses of the simulation");
  require(!rule_that_leaves_range(scope, deadline), "a rule leaves the ranges");
  check_confluence(scope, evidence.confluence, deadline);
  if (!evidence.termination) {
    require(joins_in_one_step(evidence.confluence), "the critical pairs do not join in one step");
    return;
  }
  check_termination(scope, *evidence.termination, deadline);
}

/// A member may lie outside the ranges, or be ill typed where a hypothesis of an induction puts it.
void check_member_variables(const Transform& transform, const evidence::SoundTransform& evidence) {
  for (const MemberVariable& variable : transform.over) {
    const auto has_it_on_the_left = [&](const Rule& rule) {
      return std::ranges::count(rule.left().net().cells(), variable.symbol, &Cell::symbol) > 0;
    };
    require(std::ranges::all_of(transform.rules, has_it_on_the_left),
            "a member stands only on the right");
  }
  const auto relies_on_types = [](const evidence::TransformProof& proof) {
    return !proof.wire_laws.empty();
  };
  require(!evidence.proofs.back().induction ||
              (!evidence.termination && std::ranges::none_of(evidence.proofs, relies_on_types)),
          "an induction on members relies on types");
}

/// Checks the proof of one transform.
class SimulationChecker {
 public:
  /// How a closing may use a law.
  enum class Use : std::uint8_t { never, in_one_phase, as_lemma, as_improvement, as_wire_law };

  /// `given` has the use of each transform.
  SimulationChecker(const Document& document, const System& scope, const Transform& transform,
                    std::span<const Use> given, ConditionChecker& cases, const Deadline& deadline)
      : document_(document),
        scope_(scope),
        transform_(transform),
        cases_(cases),
        deadline_(deadline) {
    for (std::size_t i = 0; i < given.size(); ++i) {
      if (given[i] == Use::never) {
        next_law_ += law_count(document.transforms[i]);
      } else {
        add(laws_of(document.system, document.transforms[i]), given[i]);
      }
    }
  }

  void check_wire_laws(std::span<const evidence::WireLaw> wire_laws) {
    for (const evidence::WireLaw& wire_law : wire_laws) {
      add({wire_law.law}, Use::as_wire_law);
    }
    for (const auto& [law, passages] : wire_laws) {
      const auto symbols = feeding_symbols(scope_, document_.values, law);
      require(law.right.is_canonical() && symbols.has_value(), "a wire law is not allowed");
      const std::map given(passages.begin(), passages.end());
      for (const Symbol symbol : *symbols) {
        require(given.contains(symbol), "the passage of a cell is missing from the proof");
        const Obligation pair = passage_of(scope_, law, symbol);
        for (const evidence::PairClosing& closing : given.at(symbol)) {
          require(passes(pair, closing), "a cell does not pass through a wire law");
        }
        check(pair, given.at(symbol));
      }
    }
  }

  /// `occurs` says for which values a peak can be part of a net that the laws are wanted for.
  void check_simulation(const evidence::Simulation& simulation, const DemandPaths& demand,
                        const PeakCondition& occurs) {
    for (auto& entry : laws_) {
      Use& use = entry.second.second;
      use = use == Use::in_one_phase ? Use::as_lemma : use;
    }
    for (const evidence::Law& law : simulation.laws) {
      require(suits_simulation(document_, transform_, law),
              "a law has a bare wire, fits inside a value, or is malformed");
    }
    add(simulation.laws, Use::in_one_phase);
    const std::map given(simulation.overlaps.begin(), simulation.overlaps.end());
    for (std::uint32_t rule = 0; rule < scope_.rules.size(); ++rule) {
      std::vector<evidence::Placement> placements;
      for (std::uint32_t law = 0; law < simulation.laws.size(); ++law) {
        std::ranges::move(placements_of(scope_.rules[rule], simulation.laws[law], law, deadline_),
                          std::back_inserter(placements));
      }
      for_each_law_overlap(rule, std::move(placements), [&](const evidence::LawOverlap& overlap) {
        Obligation pair = obligation_of(scope_, simulation.laws, overlap);
        if (!demand.can_reach(pair)) {
          return;
        }
        require(given.contains(overlap),
                "an overlap of a rule with laws is missing from the proof");
        pair.assumption = occurs ? both(pair.assumption, occurs(pair.left)) : pair.assumption;
        check(pair, given.at(overlap));
      });
    }
  }

  void check_goal(const Goal& goal, const evidence::ClosingCases& closings) {
    const std::size_t before = next_law_;
    add(goal.hypotheses, Use::as_lemma);
    check(goal.pair, closings);
    laws_.erase(laws_.lower_bound(before), laws_.end());
    next_law_ = before;
  }

 private:
  void add(const std::vector<evidence::Law>& laws, Use use) {
    for (const evidence::Law& law : laws) {
      laws_.try_emplace(next_law_++, law, use);
    }
  }

  /// Where a closing whose uses have been checked is valid.
  [[nodiscard]] Expr validity_of(const Obligation& pair, evidence::PairClosing closing) const {
    std::vector<evidence::Law> used;
    const auto renumber = [&](evidence::Phase& phase) {
      for (evidence::Replacement& replacement : phase.replacements) {
        used.push_back(laws_.at(replacement.law).first);
        replacement.law = static_cast<std::uint32_t>(used.size() - 1);
      }
    };
    std::ranges::for_each(closing.left, renumber);
    renumber(closing.right);
    return validity(scope_, used, pair, closing, deadline_);
  }

  [[nodiscard]] Use use_of(const evidence::Replacement& replacement) const {
    const auto law = laws_.find(replacement.law);
    return law == laws_.end() ? Use::never : law->second.second;
  }

  /// The induction is on the steps to a value. Its hypothesis covers one replacement by the laws at
  /// hand, in a net that needs no more steps than the first reduct does.
  void check_uses(const evidence::PairClosing& closing) const {
    bool may_induce = true;
    for (const evidence::Phase& phase : closing.left) {
      bool keeps_measure = true;
      for (const evidence::Replacement& replacement : phase.replacements) {
        const Use use = use_of(replacement);
        require(use == Use::as_lemma || use == Use::as_improvement ||
                    (use == Use::in_one_phase && may_induce),
                "a closing uses a law that is not yet proved, or does so twice in a row");
        keeps_measure = keeps_measure && use == Use::as_improvement;
      }
      may_induce = may_induce && keeps_measure;
    }
    for (const evidence::Replacement& replacement : closing.right.replacements) {
      require(use_of(replacement) == Use::as_wire_law,
              "a closing uses a law from right to left that is no wire law");
    }
  }

  /// The cell stays as it is, and comes out in front of all that is removed.
  [[nodiscard]] bool passes(const Obligation& pair, const evidence::PairClosing& closing) const {
    const Context end =
        run_symbolically(scope_, {pair.right}, closing.right.steps, deadline_).sum.at(0);
    const std::optional<Place> front = end.net().place(end.net().peer(end.interface()[0]));
    return closing.left.empty() && front &&
           std::ranges::none_of(closing.right.replacements, [&](const auto& replacement) {
             return std::ranges::count(replacement.cells, front->cell) > 0;
           });
  }

  void check(const Obligation& pair, const evidence::ClosingCases& closings) {
    deadline_.enforce();
    Expr uncovered = pair.assumption;
    for (const evidence::PairClosing& closing : closings) {
      check_uses(closing);
      uncovered = both(uncovered, negation(validity_of(pair, closing)));
    }
    cases_.require_impossible(uncovered, "a pair does not close for all values");
  }

  const Document& document_;
  const System& scope_;
  const Transform& transform_;
  ConditionChecker& cases_;
  const Deadline& deadline_;
  /// By their numbers. Those that may never be used are left out, since a file can have thousands.
  std::map<std::size_t, std::pair<evidence::Law, Use>> laws_;
  std::size_t next_law_ = 0;
};

}  // namespace

System scope_of_proof(const System& system, bool within_ranges) {
  System scope = system;
  scope.assume_acyclic = false;
  if (!within_ranges) {
    scope.ranges.clear();
  }
  return scope;
}

const System& ranges_of_claim(const Document& document, const Claim& claim, const System& scope) {
  // The reducts of a member count even where the rules have left the ranges.
  return claim.from ? scope : document.system;  // NOLINT(bugprone-return-const-ref-from-parameter)
}

bool suits_simulation(const Document& document, const Transform& transform,
                      const evidence::Law& law) {
  const auto is_plain = [&](const Context& side) {
    return side.is_canonical() && side.interface().size() == law.left.interface().size() &&
           std::ranges::none_of(side.net().cells(), [&](const Cell& cell) {
             return stands_for_member(transform, cell.symbol);
           });
  };
  const Net& left = law.left.net();
  const Signature& signature = document.system.signature;
  return is_plain(law.left) && is_plain(law.right) && left.loops().empty() &&
         std::ranges::none_of(left.free_ports(),
                              [&](Port port) { return left.is_free(left.peer(port)); }) &&
         !fits_inside_value(document.values, left) &&
         (signature.empty() || !find_type_fault(signature, Sum{law.left, law.right}));
}

PeakCondition peaks_of_claim(const Document& document,
                             const std::optional<evidence::WireInvariant>& invariant,
                             const Deadline& deadline) {
  const bool is_acyclic_throughout = stays_acyclic(document.system);
  if (!is_acyclic_throughout && !invariant) {
    return {};
  }
  const auto wires = invariant ? std::make_shared<ColouredWires>(document, *invariant) : nullptr;
  return [&document, is_acyclic_throughout, wires, deadline](const Context& peak) {
    if (is_acyclic_throughout && !is_acyclic(document.system.signature, peak.net())) {
      return Expr();
    }
    return wires ? wires->occurs(peak.net(), deadline) : Expr::constant(1);
  };
}

bool adds_no_steps(const Document& document, const evidence::TransformProof& proof,
                   const std::vector<bool>& known) {
  const auto is_known = [&](std::uint32_t law) {
    for (std::size_t i = 0; i < known.size(); ++i) {
      const std::uint32_t count = law_count(document.transforms[i]);
      if (law < count) {
        return bool{known[i]};
      }
      law -= count;
    }
    return true;
  };
  bool holds = proof.wire_laws.empty();
  const auto look_at = [&](const evidence::ClosingCases& closings, std::size_t steps_saved) {
    for (const evidence::PairClosing& closing : closings) {
      holds = holds && closing.right.steps.size() <= steps_saved;
      for (const evidence::Phase& phase : closing.left) {
        for (const evidence::Replacement& replacement : phase.replacements) {
          holds = holds && is_known(replacement.law);
        }
      }
    }
  };
  // Only the step of an overlap is known to bring the value nearer.
  for (const evidence::Simulation& simulation : proof.simulations) {
    for (const auto& overlap : simulation.overlaps) {
      look_at(overlap.second, 1);
    }
  }
  for (const evidence::ClosingCases& closings : proof.goals) {
    look_at(closings, 0);
  }
  return holds;
}

void check_soundness(const Document& document, const Claim& claim,
                     const evidence::SoundTransform& evidence, const Deadline& deadline) {
  using Use = SimulationChecker::Use;
  require(!evidence.proofs.empty() && evidence.proofs.back().transform == claim.operands.at(0),
          "the proof is of another transform");
  const System scope = scope_of_proof(document.system, evidence.within_ranges);
  check_rules(document, scope, evidence, deadline);
  check_member_variables(document.transforms.at(claim.operands[0]), evidence);
  if (evidence.invariant) {
    require(claim.from.has_value(), "the invariant is of no family");
    check_wire_invariant(document, *claim.from, *evidence.invariant, deadline);
  }

  const DemandPaths demand(scope, document.values,
                           document.transforms[claim.operands[0]].over.empty());
  ConditionChecker cases(deadline, 0);
  std::vector<Use> given(document.transforms.size(), Use::never);
  std::vector<bool> improves(given.size());
  for (const evidence::TransformProof& proof : evidence.proofs) {
    require(proof.transform < given.size(), "a proof is of a transform that does not exist");
    const Transform& transform = document.transforms[proof.transform];
    const bool is_claim = &proof == &evidence.proofs.back();
    require(is_claim || transform.over.empty(), "a transform over a family is no lemma");
    // The net that is simulated stays among those of the claim as long as only the rules change it.
    // That helps the last simulation alone: lemmas and hypotheses are used on other nets.
    const PeakCondition occurs = is_claim && !proof.induction
                                     ? peaks_of_claim(document, evidence.invariant, deadline)
                                     : PeakCondition();
    if (occurs) {
      std::ranges::replace(given, Use::as_improvement, Use::as_lemma);
    }
    SimulationChecker checker(document, scope, transform, given, cases, deadline);
    checker.check_wire_laws(proof.wire_laws);
    for (const evidence::Simulation& simulation : proof.simulations) {
      checker.check_simulation(simulation, demand,
                               &simulation == &proof.simulations.back() ? occurs : PeakCondition());
    }
    const std::vector<Goal> goals =
        goals_of(document, is_claim ? ranges_of_claim(document, claim, scope) : document.system,
                 transform, proof.induction);
    require(goals.size() == proof.goals.size(), "the closings are not one list for each goal");
    for (std::size_t i = 0; i < goals.size(); ++i) {
      checker.check_goal(goals[i], proof.goals[i]);
    }
    improves[proof.transform] = !evidence.termination && adds_no_steps(document, proof, improves);
    given[proof.transform] = improves[proof.transform] ? Use::as_improvement : Use::as_lemma;
  }
}

}  // namespace joinable::kernel
