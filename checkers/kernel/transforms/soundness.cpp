// Checks a proof by simulation: the hypotheses on the rules, then for each transform its wire laws,
// its simulations and its goals, each with only the laws that were proved before it as lemmas.
#include "checkers/kernel/transforms/soundness.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include "checkers/kernel/cases.hpp"
#include "checkers/kernel/confluence.hpp"
#include "checkers/kernel/ranges.hpp"
#include "checkers/kernel/termination.hpp"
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
  std::vector<std::uint32_t> rules(scope.rules.size());
  std::iota(rules.begin(), rules.end(), 0);
  require(
      std::ranges::count(check_rounds(scope, rules, *evidence.termination, deadline), false) == 0,
      "some rule is removed in no round");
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
  enum class Use : std::uint8_t { never, in_first_phase, as_lemma, as_wire_law };

  SimulationChecker(const Document& document, const System& scope, const Transform& transform,
                    const std::vector<bool>& proved, CaseChecker& cases, const Deadline& deadline)
      : document_(document),
        scope_(scope),
        transform_(transform),
        cases_(cases),
        deadline_(deadline) {
    for (std::size_t i = 0; i < proved.size(); ++i) {
      add(laws_of(document.system, document.transforms[i]), proved[i] ? Use::as_lemma : Use::never);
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
  void check_simulation(const evidence::Simulation& simulation, const PeakCondition& occurs) {
    std::ranges::replace(uses_, Use::in_first_phase, Use::as_lemma);
    for (const evidence::Law& law : simulation.laws) {
      require(suits_simulation(document_, transform_, law),
              "a law has a bare wire, fits inside a value, or is malformed");
    }
    add(simulation.laws, Use::in_first_phase);
    const std::map given(simulation.overlaps.begin(), simulation.overlaps.end());
    for (std::uint32_t rule = 0; rule < scope_.rules.size(); ++rule) {
      std::vector<evidence::Placement> placements;
      for (std::uint32_t law = 0; law < simulation.laws.size(); ++law) {
        std::ranges::move(placements_of(scope_.rules[rule], simulation.laws[law], law, deadline_),
                          std::back_inserter(placements));
      }
      for_each_law_overlap(rule, std::move(placements), [&](const evidence::LawOverlap& overlap) {
        require(given.contains(overlap),
                "an overlap of a rule with laws is missing from the proof");
        Obligation pair = obligation_of(scope_, simulation.laws, overlap);
        pair.assumption = occurs ? both(pair.assumption, occurs(pair.left)) : pair.assumption;
        check(pair, given.at(overlap));
      });
    }
  }

  void check_goal(const Goal& goal, const evidence::ClosingCases& closings) {
    const std::size_t before = laws_.size();
    add(goal.hypotheses, Use::as_lemma);
    check(goal.pair, closings);
    laws_.resize(before);
    uses_.resize(before);
  }

 private:
  void add(const std::vector<evidence::Law>& laws, Use use) {
    laws_.insert(laws_.end(), laws.begin(), laws.end());
    uses_.resize(laws_.size(), use);
  }

  [[nodiscard]] bool uses_only(const evidence::Phase& phase, Use one, Use other) const {
    return std::ranges::all_of(phase.replacements, [&](const evidence::Replacement& replacement) {
      return replacement.law < uses_.size() &&
             (uses_[replacement.law] == one || uses_[replacement.law] == other);
    });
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
      for (std::size_t i = 0; i < closing.left.size(); ++i) {
        require(
            uses_only(closing.left[i], Use::as_lemma, i == 0 ? Use::in_first_phase : Use::as_lemma),
            "a closing uses a law that is not yet proved, other than in its first phase");
      }
      require(uses_only(closing.right, Use::as_wire_law, Use::as_wire_law),
              "a closing uses a law from right to left that is no wire law");
      uncovered = both(uncovered, negation(validity(scope_, laws_, pair, closing, deadline_)));
    }
    cases_.require_none(uncovered, "a pair does not close for all values");
  }

  const Document& document_;
  const System& scope_;
  const Transform& transform_;
  CaseChecker& cases_;
  const Deadline& deadline_;
  std::vector<evidence::Law> laws_;
  std::vector<Use> uses_;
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
  return claim.from ? scope : document.system;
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

void check_soundness(const Document& document, const Claim& claim,
                     const evidence::SoundTransform& evidence, const Deadline& deadline) {
  require(!evidence.proofs.empty() && evidence.proofs.back().transform == claim.operands.at(0),
          "the proof is of another transform");
  const System scope = scope_of_proof(document.system, evidence.within_ranges);
  check_rules(document, scope, evidence, deadline);
  check_member_variables(document.transforms.at(claim.operands[0]), evidence);

  // The net that is simulated changes only by the rules, so it stays among those of the claim. That
  // helps only the last simulation: lemmas are used on the other side, after a replacement.
  PeakCondition occurs;
  if (stays_acyclic(document.system) && !evidence.proofs.back().induction) {
    occurs = [&](const Context& peak) {
      return Expr::constant(is_acyclic(scope.signature, peak.net()) ? 1 : 0);
    };
  }
  CaseChecker cases(deadline);
  std::vector<bool> proved(document.transforms.size());
  for (const evidence::TransformProof& proof : evidence.proofs) {
    require(proof.transform < proved.size(), "a proof is of a transform that does not exist");
    const Transform& transform = document.transforms[proof.transform];
    const bool is_claim = &proof == &evidence.proofs.back();
    require(is_claim || transform.over.empty(), "a transform over a family is no lemma");
    SimulationChecker checker(document, scope, transform, proved, cases, deadline);
    checker.check_wire_laws(proof.wire_laws);
    for (const evidence::Simulation& simulation : proof.simulations) {
      const bool is_last = is_claim && &simulation == &proof.simulations.back();
      checker.check_simulation(simulation, is_last ? occurs : PeakCondition());
    }
    const std::vector<Goal> goals =
        goals_of(document, is_claim ? ranges_of_claim(document, claim, scope) : document.system,
                 transform, proof.induction);
    require(goals.size() == proof.goals.size(), "the closings are not one list for each goal");
    for (std::size_t i = 0; i < goals.size(); ++i) {
      checker.check_goal(goals[i], proof.goals[i]);
    }
    proved[proof.transform] = true;
  }
}

}  // namespace joinable::kernel
