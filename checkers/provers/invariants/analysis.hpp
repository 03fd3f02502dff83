// One run of the flow analysis on a model, with one choice of precision for each label.
#pragma once

#include <map>

#include "checkers/evidence/invariants.hpp"
#include "checkers/provers/invariants/facts.hpp"
#include "lib/flow/wire_flow.hpp"

namespace joinable::invariants {

/// The work that a search may do at an effort, and the most that one run may, which bounds memory.
std::uint64_t work_allowed(const Model& model, Effort effort);
inline constexpr std::uint64_t most_work_in_one_run = 500'000'000;

class Analysis {
 public:
  /// Without facts, every branch is taken whatever the values. It refers to the model and the
  /// facts.
  Analysis(const Model& model, std::span<const flow::Precision> precisions, Facts* facts,
           std::function<void(Id, Id)> meet = {}, std::function<void()> match_pattern = {});
  Analysis(const Analysis&) = delete;
  Analysis& operator=(const Analysis&) = delete;

  [[nodiscard]] flow::WireFlow& flow() { return flow_; }
  [[nodiscard]] const flow::WireFlow& flow() const { return flow_; }
  [[nodiscard]] evidence::CellColour colour(Id index) const;
  /// Only after a run that has closed the set.
  [[nodiscard]] evidence::WireInvariant invariant() const;

 private:
  const std::vector<Id>* facts_after(Id production, const std::vector<Id>& left);

  const Model& model_;
  Facts* facts_;
  std::function<void()> match_pattern_;
  std::vector<Id> no_facts_;
  flow::WireFlow flow_;
};

/// The invariant with one precision for all labels, if it is found within the effort.
std::optional<evidence::WireInvariant> uniform_invariant(const Model& model,
                                                         flow::Precision precision, Facts* facts,
                                                         Effort effort, const Deadline& deadline);

}  // namespace joinable::invariants
