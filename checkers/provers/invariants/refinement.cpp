#include "checkers/provers/invariants/refinement.hpp"

#include <algorithm>
#include <memory>
#include <set>

#include "checkers/kernel/invariants/consumable_pairs.hpp"
#include "checkers/provers/invariants/analysis.hpp"

namespace joinable::invariants {
namespace {

using flow::Precision;
using flow::WireFlow;
using PortWire = std::pair<Id, Id>;

void add_left_wires(const WireFlow& flow, const WireFlow::Step& step,
                    std::vector<PortWire>& wires) {
  for (const auto& [a, b] : flow.production(step.production).left_wires) {
    wires.emplace_back(flow.port(step.colours, a), flow.port(step.colours, b));
  }
}

/// The labels through which the wires first came about, and with `with_redexes` also those through
/// which the left sides of these steps did.
std::vector<bool> labels_behind(const WireFlow& flow, Id label_count, std::vector<PortWire> open,
                                bool with_redexes) {
  std::vector<bool> labels(label_count);
  std::set<PortWire> seen;
  while (!open.empty()) {
    const auto [a, b] = open.back();
    open.pop_back();
    if (a == WireFlow::any_port || b == WireFlow::any_port || !seen.emplace(a, b).second) {
      continue;
    }
    const WireFlow::Link& link = flow.link(a, b);
    const WireFlow::Step& step = flow.steps()[link.step];
    labels[flow.colours()[flow.colour_of(a)].label] = true;
    for (Id cell = 0; cell < flow.production(step.production).left_count; ++cell) {
      labels[flow.colours()[step.colours[cell]].label] = true;
    }
    open.emplace_back(b, a);
    if (link.before != flow::none) {
      open.emplace_back(a, link.before);
    }
    if (with_redexes) {
      add_left_wires(flow, step, open);
    }
  }
  return labels;
}

class Refinement {
 public:
  Refinement(const Model& model, Facts* facts, Effort effort, const Deadline& deadline)
      : model_(model),
        facts_(facts),
        deadline_(deadline),
        has_pattern_(model.provenance(static_cast<Id>(model.productions().size() - 1)).kind ==
                     Provenance::Kind::pattern),
        pairs_(model.document().system, deadline),
        solver_(deadline),
        precisions_(model.label_count(), Precision::label),
        work_left_(work_allowed(model, effort)) {}

  /// Runs the analysis afresh, and says whether it closed the set. With `stops_early` it gives up
  /// soon after the first fault, since that is enough to split colours by.
  bool analyse(bool stops_early) {
    faults_.clear();
    faulty_labels_.clear();
    const auto stop_soon = [this, stops_early] {
      if (stops_early) {
        analysis_->flow().stop_at(2 * analysis_->flow().work());
      }
    };
    const auto meet = [this, stop_soon](Id a, Id b) {
      if (!has_pattern_ && is_new_stuck_pair(a, b)) {
        faults_.push_back({{flow().port(a, 0), flow().port(b, 0)}});
        stop_soon();
      }
    };
    analysis_.reset();
    analysis_ = std::make_unique<Analysis>(model_, precisions_, facts_, meet, stop_soon);
    const bool is_closed =
        analysis_->flow().run(std::min(work_left_, most_work_in_one_run), deadline_);
    work_left_ -= std::min(work_left_, flow().work());
    const auto match = std::ranges::find(flow().steps(), model_.productions().size() - 1,
                                         &WireFlow::Step::production);
    if (has_pattern_ && match != flow().steps().end()) {
      add_left_wires(flow(), *match, faults_.emplace_back());
      // A cell of the pattern that has no wire is there for some reason too.
      add_causes_of_cells(match->colours, faults_.back());
    }
    return is_closed;
  }

  /// Raises the precision of some labels behind each fault, or says that all are at the finest.
  bool split_colours() {
    constexpr std::size_t most_faults = 16;
    const std::vector<Precision> old = precisions_;
    for (std::size_t i = 0; i < faults_.size() && i < most_faults; ++i) {
      const std::vector<bool> near = labels_behind(flow(), model_.label_count(), faults_[i], false);
      if (!raise(near, old, Precision::calls) &&
          !raise(labels_behind(flow(), model_.label_count(), faults_[i], true), old,
                 Precision::calls)) {
        raise(near, old, Precision::partners);
      }
    }
    return old != precisions_ || raise(std::vector(old.size(), true), old, Precision::partners);
  }

  [[nodiscard]] bool has_faults() const { return !faults_.empty(); }
  [[nodiscard]] const Analysis& analysis() const { return *analysis_; }

  std::vector<PossiblePair> stuck_pairs() {
    std::vector<PossiblePair> result;
    for (const std::vector<PortWire>& fault : faults_) {
      const auto [a, b] = fault.front();
      const evidence::CellColour one = analysis_->colour(flow().colour_of(a));
      const evidence::CellColour other = analysis_->colour(flow().colour_of(b));
      const Expr always = Expr::constant(1);
      result.push_back(
          {{one.symbol, route(a, b)},
           {other.symbol, route(b, a)},
           pairs_.may_be_stuck(one.symbol, one.condition, other.symbol, other.condition),
           !pairs_.may_be_stuck(one.symbol, always, other.symbol, always).is_true()});
    }
    return result;
  }

 private:
  [[nodiscard]] const WireFlow& flow() const { return std::as_const(*analysis_).flow(); }

  /// One pair of colours is enough for each pair of labels.
  bool is_new_stuck_pair(Id a, Id b) {
    const WireFlow::Colour& one = flow().colours()[a];
    const WireFlow::Colour& other = flow().colours()[b];
    if (model_.is_family(one.label) || model_.is_family(other.label)) {
      return false;
    }
    const auto [entry, is_new] = stuck_.try_emplace({one.label, one.fact, other.label, other.fact});
    if (is_new) {
      entry->second = !solver_.is_impossible(
          pairs_.may_be_stuck(model_.symbol(one.label), analysis_->colour(a).condition,
                              model_.symbol(other.label), analysis_->colour(b).condition));
    }
    return entry->second && faulty_labels_.insert(std::minmax(one.label, other.label)).second;
  }

  /// Adds the left wires of the first step that builds each of the colours.
  void add_causes_of_cells(std::vector<Id> colours, std::vector<PortWire>& wires) const {
    for (const WireFlow::Step& step : flow().steps()) {
      if (std::erase_if(colours, [&](Id colour) {
            return std::ranges::find(step.colours, colour) != step.colours.end();
          }) > 0) {
        add_left_wires(flow(), step, wires);
      }
    }
  }

  /// Takes the coarsest of some labels one level up from `old`, unless they are at the limit.
  bool raise(const std::vector<bool>& labels, const std::vector<Precision>& old, Precision limit) {
    const auto can_split = [&](Id label) { return labels[label] && model_.slot_count(label) > 1; };
    Precision coarsest = limit;
    for (Id label = 0; label < labels.size(); ++label) {
      coarsest = can_split(label) ? std::min(coarsest, old[label]) : coarsest;
    }
    for (Id label = 0; coarsest < limit && label < labels.size(); ++label) {
      if (can_split(label) && old[label] == coarsest) {
        precisions_[label] = static_cast<Precision>(static_cast<int>(coarsest) + 1);
      }
    }
    return coarsest < limit;
  }

  [[nodiscard]] std::vector<Provenance> route(Id port, Id far) const {
    std::vector<Provenance> steps;
    while (far != flow::none && far != WireFlow::any_port) {
      const WireFlow::Link& link = flow().link(port, far);
      steps.push_back(model_.provenance(flow().steps()[link.step].production));
      far = link.before;
    }
    std::ranges::reverse(steps);
    return steps;
  }

  const Model& model_;
  Facts* facts_;
  const Deadline& deadline_;
  bool has_pattern_;
  kernel::ConsumablePairs pairs_;
  kernel::ConditionChecker solver_;
  /// Whether a pair may be stuck, by the label and the fact of each cell.
  std::map<std::array<Id, 4>, bool> stuck_;
  std::vector<Precision> precisions_;
  std::uint64_t work_left_;

  std::unique_ptr<Analysis> analysis_;
  /// The wires of each stuck pair or match of the pattern.
  std::vector<std::vector<PortWire>> faults_;
  std::set<std::pair<Id, Id>> faulty_labels_;
};

}  // namespace

Refined refine(const Model& model, Facts* facts, Effort effort, const Deadline& deadline) {
  Refinement refinement(model, facts, effort, deadline);
  while (true) {
    const bool is_closed = refinement.analyse(true);
    if (!refinement.has_faults()) {
      return {is_closed ? std::optional(refinement.analysis().invariant()) : std::nullopt};
    }
    if (!refinement.split_colours()) {
      return {.is_finest = true};
    }
  }
}

std::vector<PossiblePair> possible_stuck_pairs(const Document& document, std::size_t family,
                                               const Deadline& deadline) {
  constexpr Effort effort = 2;
  const Model model(document, family);
  Facts facts(model, effort, deadline);
  std::optional<std::vector<PossiblePair>> fewest;
  for (Facts* used : {static_cast<Facts*>(nullptr), &facts}) {
    Refinement refinement(model, used, effort, deadline);
    while ((used == nullptr || facts.matter()) && refinement.analyse(false)) {
      if (std::vector<PossiblePair> pairs = refinement.stuck_pairs();
          !fewest || pairs.size() <= fewest->size()) {
        fewest = std::move(pairs);
      }
      if (!refinement.has_faults() || !refinement.split_colours()) {
        break;
      }
    }
  }
  return fewest.value_or(std::vector<PossiblePair>());
}

}  // namespace joinable::invariants
