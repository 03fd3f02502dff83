#include "checkers/provers/invariants/analysis.hpp"

#include <algorithm>

#include "checkers/search/effort.hpp"

namespace joinable::invariants {

std::uint64_t work_allowed(const Model& model, Effort effort) {
  std::uint64_t cells = 0;
  for (const flow::Production& production : model.productions()) {
    cells += production.labels.size();
  }
  return scaled(1'000'000 + 2'000 * cells, effort);
}

Analysis::Analysis(const Model& model, std::span<const flow::Precision> precisions, Facts* facts,
                   std::function<void(Id, Id)> meet, std::function<void()> match_pattern)
    : model_(model),
      facts_(facts),
      match_pattern_(std::move(match_pattern)),
      flow_({std::move(meet), std::bind_front(&Analysis::facts_after, this),
             std::bind_front(&Facts::admits, facts)}) {
  for (Id label = 0; label < model.label_count(); ++label) {
    flow_.add_label({model.slot_count(label), precisions[label]});
  }
  for (const flow::Production& production : model.productions()) {
    flow_.add_production(production);
    no_facts_.resize(std::max(no_facts_.size(), production.labels.size()));
  }
}

const std::vector<Id>* Analysis::facts_after(Id production, const std::vector<Id>& left) {
  const std::vector<Id>* right = facts_ != nullptr ? facts_->after(production, left) : &no_facts_;
  if (facts_ != nullptr && facts_->is_spent()) {
    flow_.stop_at(0);
  }
  if (right != nullptr && model_.provenance(production).kind == Provenance::Kind::pattern) {
    match_pattern_();
  }
  return right;
}

evidence::CellColour Analysis::colour(Id index) const {
  const flow::WireFlow::Colour& colour = flow_.colours()[index];
  return {
      model_.symbol(colour.label),
      model_.is_family(colour.label) ? std::optional(model_.family_of(colour.label)) : std::nullopt,
      colour.fact == 0 ? Expr::constant(1) : facts_->condition(colour.fact)};
}

evidence::WireInvariant Analysis::invariant() const {
  evidence::WireInvariant result;
  for (Id index = 0; index < flow_.colours().size(); ++index) {
    result.colours.push_back(colour(index));
  }
  // The analysis has one port more, before the others.
  for (Id port = 1; port < flow_.port_count(); ++port) {
    std::vector<std::uint32_t>& wires = result.wires.emplace_back();
    for (const flow::WireFlow::Link& link : flow_.links(port)) {
      if (link.port >= port) {
        wires.push_back(link.port - 1);
      }
    }
    std::ranges::sort(wires);
  }
  for (const auto& [production, colours] : flow_.steps()) {
    const Provenance& source = model_.provenance(production);
    const auto right = colours.begin() + flow_.production(production).left_count;
    if (source.kind == Provenance::Kind::start) {
      result.start = colours.front();
    } else if (source.kind == Provenance::Kind::alternative) {
      result.alternatives.push_back({colours.front(), source.part, {right, colours.end()}});
    } else if (source.kind == Provenance::Kind::branch) {
      result.steps.push_back(
          {source.owner, source.part, {colours.begin(), right}, {right, colours.end()}});
    }
  }
  return result;
}

std::optional<evidence::WireInvariant> uniform_invariant(const Model& model,
                                                         flow::Precision precision, Facts* facts,
                                                         Effort effort, const Deadline& deadline) {
  Analysis analysis(model, std::vector(model.label_count(), precision), facts);
  return analysis.flow().run(std::min(work_allowed(model, effort), most_work_in_one_run), deadline)
             ? std::optional(analysis.invariant())
             : std::nullopt;
}

}  // namespace joinable::invariants
