// Puts a proof of soundness together: the hypotheses on the rules, the lemmas, and the simulation.
#pragma once

#include <map>
#include <set>
#include <tuple>

#include "checkers/provers/confluence/problem.hpp"
#include "checkers/provers/transforms/simulation.hpp"

namespace joinable::transforms {

/// Keeps what it has learnt from one effort to the next.
class SoundnessProver {
 public:
  SoundnessProver(Setting& setting, TransformNotes& notes);

  /// With `uses_lemmas`, it first tries to prove the other transforms of the document.
  std::optional<evidence::SoundTransform> prove(Effort effort, bool uses_lemmas);

 private:
  /// Whether the rules were shown to meet the hypotheses.
  bool check_rules(Effort effort);
  void note_unjoined_rules(Effort effort);
  [[nodiscard]] std::vector<std::optional<evidence::MemberInduction>> inductions() const;
  /// The ways to search for a simulation, the plainest first.
  [[nodiscard]] std::vector<SimulationTask> tasks_for(Index transform, Effort effort) const;
  SimulationOutcome simulate(Index transform, Effort effort);
  void prove_lemmas(Effort effort);
  [[nodiscard]] bool is_related(Index other) const;
  [[nodiscard]] evidence::SoundTransform assembled(SimulationOutcome claim) const;

  Setting& setting_;
  TransformNotes& notes_;
  bool is_applicable_ = true;
  std::optional<Problem> problem_;
  std::optional<Effort> rules_tried_at_;
  /// Without its proofs.
  std::optional<evidence::SoundTransform> about_rules_;
  /// In the order in which they were proved.
  std::vector<SimulationOutcome> lemmas_;
  std::set<Symbol> reached_;
  /// For each transform.
  std::vector<bool> proved_;
  std::vector<bool> improving_;
  std::optional<evidence::WireInvariant> invariant_;
  Effort invariants_tried_ = 0;
  /// What a task depends on, with the least effort at which it could end differently.
  using TaskKey = std::tuple<Index, std::optional<std::pair<Index, Index>>, std::size_t, Style,
                             std::size_t, Effort>;
  std::map<TaskKey, Effort> next_efforts_;
};

}  // namespace joinable::transforms
