// Puts a proof of soundness together: the hypotheses on the rules, the lemmas, and the simulation.
#pragma once

#include <map>
#include <set>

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
  SimulationOutcome simulate(SimulationTask task, Effort effort);
  void prove_lemmas(Effort effort);
  [[nodiscard]] std::vector<bool> proved() const;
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
  /// Searches that ended without meeting a limit: their transform, way and number of lemmas.
  std::set<std::array<std::size_t, 3>> exhausted_;
};

}  // namespace joinable::transforms
