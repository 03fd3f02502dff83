// Searches for a simulation that proves a transform. Each pair that does not close gives new laws,
// whose overlaps are further pairs. A law with a pair that cannot be closed is withdrawn, and the
// pairs that used it try something less general.
#pragma once

#include "checkers/kernel/confluence/confluence.hpp"
#include "checkers/provers/transforms/law_table.hpp"
#include "checkers/provers/transforms/notes.hpp"

namespace joinable::transforms {

struct SimulationTask {
  /// A position in `Document::transforms`.
  Index transform = 0;
  std::optional<evidence::MemberInduction> induction;
  /// For each transform, whether it may serve as a lemma.
  std::vector<bool> proved;
  /// Whether it may also come before the laws at hand, since it adds no steps.
  std::vector<bool> improving;
  /// For the claim's own transform: the peaks that its nets can hold. Empty for all.
  kernel::PeakCondition occurs;
  Style style = Style::bold;
};

struct SimulationOutcome {
  std::optional<evidence::TransformProof> proof;
  /// The transforms that the proof uses as lemmas.
  std::vector<Index> lemmas;
  std::optional<UnclosedPair> unclosed;
  /// Whether a higher effort could end differently.
  bool met_limit = false;
};

SimulationOutcome find_simulation(Setting& setting, const SimulationTask& task, Effort effort);

}  // namespace joinable::transforms
