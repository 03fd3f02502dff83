#include "checkers/provers/transforms/closing.hpp"

#include <algorithm>
#include <set>

#include "checkers/provers/transforms/generalisation.hpp"
#include "lib/graph/parts.hpp"

namespace joinable::transforms {
namespace {

/// A difference that a law is to cover.
struct CoveredPart {
  Difference part;
  std::string shape;
  Demand demand;
  /// Its cells in the net of the induction phase, if it can be replaced there.
  std::vector<Index> induction_cells;
};

struct Cover {
  std::vector<CoveredPart> parts;
  std::size_t cost = 0;
};

/// The net in which the laws that are being proved are used, while more uses can be added.
struct InductionPhase {
  const Graph& net;
  /// Its cells that are not replaced so far.
  std::vector<Index> remaining;

  /// Nothing if the part has a cell or a wire that a replacement brought.
  [[nodiscard]] std::vector<Index> cells_of(const Difference& part) const {
    std::vector<Index> cells;
    for (const Index cell : part.left_cells) {
      if (cell >= remaining.size()) {
        return {};
      }
      cells.push_back(remaining[cell]);
    }
    const auto image = [&](Index port) {
      return net.port(cells[part.left.cell_of(port)], part.left.slot_of(port));
    };
    for (Index port = part.left.free_count(); port < part.left.port_count(); ++port) {
      const Index peer = part.left.peer(port);
      if (!part.left.is_free(peer) && net.peer(image(port)) != image(peer)) {
        return {};
      }
    }
    return cells;
  }
};

class InstanceCloser {
 public:
  InstanceCloser(const Setting& setting, LawTable& table, const RuleMask& eager_rules,
                 const Demand& demand, Effort effort)
      : setting_(setting),
        table_(table),
        eager_rules_(eager_rules),
        demand_(demand),
        most_steps_(std::size_t{100} << effort),
        most_tries_(std::size_t{12} << effort) {}

  ClosingAttempt close(Trace left, Trace right, const Expr& assumption) {
    const bool is_passage = demand_.level == wire_level;
    std::vector<Trace> lefts = is_passage ? std::vector{left} : reducts_to_try(std::move(left));
    rights_ = reducts_to_try(std::move(right));
    for (const Trace& reduct : lefts) {
      try_induction(reduct, {});
    }
    if (!is_passage && !is_closed()) {
      try_known_laws(lefts);
    }
    if (!is_passage && !is_closed() && table_.policy().style == Style::freeing_leaves &&
        conjecture_generalisations(lefts[0])) {
      try_known_laws(lefts);
    }
    return {best_ ? commit(assumption) : std::nullopt, visible_part(lefts[0].net),
            visible_part(rights_[0].net)};
  }

 private:
  struct Plan {
    Trace left;
    const Trace* right;
    Cover cover;
  };

  [[nodiscard]] bool is_closed() const { return best_ && best_->cover.cost == 0; }

  /// The normal form. With recursion, a few rounds of it, and the end if no variable decides that.
  [[nodiscard]] std::vector<Trace> reducts_to_try(Trace start) const {
    constexpr std::size_t most_rounds = 3;
    std::vector<Trace> reducts;
    do {
      if (Trace normal = start; normal.normalise(setting_, eager_rules_, most_steps_)) {
        start = std::move(normal);
      }
      reducts.push_back(start);
    } while (reducts.size() < most_rounds && start.unfold(setting_));
    if (reducts.size() == most_rounds && start.normalise(setting_, {}, most_steps_ / 2) &&
        start.facts.size() == reducts.back().facts.size()) {
      reducts.push_back(std::move(start));
    }
    return reducts;
  }

  /// Adds to `lefts` the nets that lemmas reach without adding steps.
  void try_known_laws(std::vector<Trace>& lefts) {
    const std::size_t most_lefts = lefts.size() + most_tries_ / 2;
    for (std::size_t i = 0; i < lefts.size() && !is_closed(); ++i) {
      const std::vector<Occurrence> occurrences = lefts[i].occurrences(table_, demand_.level);
      std::vector<const Occurrence*> chosen;
      std::size_t tries = most_tries_;
      try_choices(lefts[i], occurrences, chosen, tries);
      for (const Occurrence& occurrence : occurrences) {
        if (table_[occurrence.replacement.law].improves && lefts.size() < most_lefts) {
          Trace improved = lefts[i];
          improved.replace(table_, std::array{&occurrence});
          improved.normalise(setting_, eager_rules_, most_steps_);
          try_induction(lefts.emplace_back(std::move(improved)), {});
        }
      }
    }
  }

  /// Enters a more general law for each difference that has one, and says whether any is new.
  bool conjecture_generalisations(const Trace& left) {
    bool is_any_new = false;
    for (const Difference& part : split(whole_difference(left.net, rights_[0].net),
                                        Dropping::values, setting_.document.values)) {
      for (Difference& general : with_a_leaf_freed(setting_, part)) {
        const std::string shape = put_in_canonical_order(general);
        if (const auto offer = table_.has_room_for(general) ? table_.offer(general, shape, demand_)
                                                            : std::nullopt) {
          std::vector<Expr> numbers;
          std::ranges::copy(general.left.all_parameters(), std::back_inserter(numbers));
          std::ranges::copy(general.right.all_parameters(), std::back_inserter(numbers));
          table_.accept(*offer, general, shape, demand_, numbers, {});
          is_any_new = is_any_new || offer->cost > 0;
          break;
        }
      }
    }
    return is_any_new;
  }

  /// Tries each set of disjoint occurrences that extends `chosen`, the larger first.
  void try_choices(const Trace& left, std::span<const Occurrence> occurrences,
                   std::vector<const Occurrence*>& chosen, std::size_t& tries) {
    for (std::size_t i = 0; i < occurrences.size() && tries > 0 && !is_closed(); ++i) {
      const std::vector<Index>& cells = occurrences[i].replacement.cells;
      if (std::ranges::none_of(chosen, [&](const Occurrence* other) {
            return std::ranges::find_first_of(cells, other->replacement.cells) != cells.end();
          })) {
        chosen.push_back(&occurrences[i]);
        try_choices(left, occurrences.subspan(i + 1), chosen, tries);
        chosen.pop_back();
      }
    }
    if (!chosen.empty() && tries > 0 && !is_closed()) {
      --tries;
      try_lemmas(try_induction(left, chosen));
    }
  }

  Trace try_induction(const Trace& left, std::span<const Occurrence* const> chosen) {
    InductionPhase phase{left.net};
    for (Index cell = 0; cell < left.net.cell_count(); ++cell) {
      if (std::ranges::none_of(chosen, [&](const Occurrence* occurrence) {
            return std::ranges::count(occurrence->replacement.cells, cell) > 0;
          })) {
        phase.remaining.push_back(cell);
      }
    }
    Trace replaced = left;
    replaced.replace(table_, chosen);
    compare(replaced, &phase);
    return replaced;
  }

  /// Breadth first, with the rules after each replacement.
  void try_lemmas(Trace start) {
    std::deque<Trace> open{std::move(start)};
    std::set<std::string> seen;
    for (; !open.empty() && seen.size() < most_tries_ && !is_closed(); open.pop_front()) {
      setting_.deadline.enforce();
      Trace& reduct = open.front();
      reduct.normalise(setting_, eager_rules_, most_steps_);
      if (!seen.insert(canonical_key(reduct.net)).second) {
        continue;
      }
      compare(reduct, nullptr);
      if (Trace unfolded = reduct; !is_closed() && unfolded.unfold(setting_)) {
        unfolded.normalise(setting_, eager_rules_, most_steps_);
        compare(unfolded, nullptr);
      }
      for (const Occurrence& occurrence : reduct.occurrences(table_, demand_.level + 1)) {
        open.emplace_back(reduct).replace(table_, std::array{&occurrence});
      }
    }
  }

  void compare(const Trace& left, const InductionPhase* phase) {
    for (std::size_t i = 0; i < rights_.size() && !is_closed(); ++i) {
      Demand demand = demand_;
      for (const Trace* side : {&left, &std::as_const(rights_[i])}) {
        for (const Step& step : side->phases[0].steps) {
          demand.origin = (demand.origin * 31 + step.rule) * 31 + step.branch;
        }
      }
      std::optional<Cover> cover =
          cover_of(whole_difference(left.net, rights_[i].net), demand, phase);
      if (cover && (!best_ || cover->cost < best_->cover.cost)) {
        best_ = {left, &rights_[i], std::move(*cover)};
      }
    }
  }

  /// Each part is generalised in the way that adds the least work.
  [[nodiscard]] std::optional<Cover> cover_of(const Difference& pair, const Demand& demand,
                                              const InductionPhase* phase) const {
    setting_.deadline.enforce();
    const std::vector<Symbol>& values = setting_.document.values;
    if (demand.level == wire_level) {
      return covered(split(pair, Dropping::by_principal_port, values), demand, nullptr);
    }
    std::vector<Dropping> ways{Dropping::values, Dropping::by_principal_port};
    if (table_.policy().style != Style::cautious) {
      ways.insert(ways.end(), {Dropping::by_any_port, Dropping::by_auxiliary_port});
      // Two equal trees may have nothing to do with each other, so this is for laws that grow.
      if (demand.owner != no_index) {
        ways.push_back(Dropping::equal_trees);
      }
    }
    Cover all;
    for (const Difference& part : split(pair, Dropping::values, values)) {
      std::optional<Cover> best;
      for (std::size_t i = 0; i < ways.size() && (!best || best->cost > 0); ++i) {
        std::vector<Difference> parts = split(part, ways[i], values);
        if (i > 0 && parts.size() == 1 && parts[0].left.cell_count() == part.left.cell_count()) {
          continue;
        }
        std::optional<Cover> cover = covered(std::move(parts), demand, phase);
        if (cover && (!best || cover->cost < best->cost)) {
          best = std::move(cover);
        }
      }
      if (!best) {
        return std::nullopt;
      }
      all.cost += best->cost;
      std::ranges::move(best->parts, std::back_inserter(all.parts));
    }
    return all;
  }

  [[nodiscard]] std::optional<Cover> covered(std::vector<Difference> parts, const Demand& demand,
                                             const InductionPhase* phase) const {
    Cover cover;
    std::set<std::string> shapes;
    for (Difference& part : parts) {
      const bool is_wire = part.left.cell_count() == 0;
      if ((demand.level == wire_level && !is_wire) || !table_.has_room_for(part)) {
        return std::nullopt;
      }
      std::string shape = put_in_canonical_order(part);
      CoveredPart& entry =
          cover.parts.emplace_back(CoveredPart{std::move(part), std::move(shape), demand});
      if (phase != nullptr) {
        entry.induction_cells = phase->cells_of(entry.part);
      }
      if (entry.induction_cells.empty()) {
        entry.demand.level = is_wire ? wire_level : demand.level + 1;
      }
      const auto offer = table_.offer(entry.part, entry.shape, entry.demand);
      if (!offer) {
        return std::nullopt;
      }
      cover.cost +=
          shapes.insert(entry.shape).second ? offer->cost : std::min<std::size_t>(offer->cost, 1);
    }
    return cover;
  }

  std::optional<evidence::PairClosing> commit(const Expr& assumption) {
    const auto& [left, right, cover] = *best_;
    std::vector<Expr> facts = left.facts;
    add_conjuncts(both(conjunction(right->facts), assumption), facts);
    evidence::PairClosing closing{left.phases, right->phases[0]};
    evidence::Phase last;
    std::vector<Index> removed;
    for (const auto& [part, shape, demand, induction_cells] : cover.parts) {
      // An earlier part may have made the law that this one needs.
      const auto offer = table_.offer(part, shape, demand);
      if (!offer) {
        return std::nullopt;
      }
      std::vector<Expr> terms = left.terms_of(part.left_cells);
      std::ranges::copy(right->terms_of(part.right_cells), std::back_inserter(terms));
      const Index law = table_.accept(*offer, part, shape, demand, terms, facts);
      if (demand.level == wire_level) {
        closing.right.replacements.push_back({law, part.right_cells, terms});
      } else if (induction_cells.empty()) {
        last.replacements.push_back({law, part.left_cells, terms});
      } else {
        closing.left.back().replacements.push_back({law, induction_cells, terms});
        removed.insert(removed.end(), part.left_cells.begin(), part.left_cells.end());
      }
    }
    for (evidence::Replacement& replacement : last.replacements) {
      replacement.cells = after_removal(replacement.cells, removed);
    }
    closing.left.push_back(std::move(last));
    while (!closing.left.empty() && closing.left.back() == evidence::Phase()) {
      closing.left.pop_back();
    }
    return closing;
  }

  const Setting& setting_;
  LawTable& table_;
  const RuleMask& eager_rules_;
  Demand demand_;
  std::size_t most_steps_;
  std::size_t most_tries_;
  std::vector<Trace> rights_;
  std::optional<Plan> best_;
};

}  // namespace

RuleMask rules_without_recursion(const Setting& setting) {
  constexpr std::size_t most_steps = 32;
  const std::vector<Rule>& rules = setting.scope.rules;
  RuleMask mask(rules.size(), true);
  for (Index rule = 0; rule < rules.size(); ++rule) {
    for (Index branch = 0; branch < rules[rule].branches().size(); ++branch) {
      Graph net = instantiated(setting.rewriter.right(rule, branch)[0],
                               Valuation(rules[rule].variable_count(), 5));
      for (std::size_t taken = 0; taken < most_steps && mask[rule]; ++taken) {
        const std::optional<Step> step = setting.next_step(net);
        if (!step) {
          break;
        }
        mask[rule] = step->rule != rule;
        net = std::move(setting.rewriter.apply(net, *step)[0]);
      }
    }
  }
  return mask;
}

ClosingAttempt close_instance(const Setting& setting, LawTable& table, const RuleMask& eager_rules,
                              const kernel::Obligation& pair, const Valuation& values,
                              const Demand& demand, Effort effort) {
  Trace left(to_graph(pair.left), values);
  if (std::optional<Step> step = pair.first) {
    const std::size_t branches = setting.scope.rules[step->rule].branches().size();
    while (step->branch + 1 < branches && !setting.rewriter.condition(left.net, *step).is_true()) {
      ++step->branch;
    }
    left.take(setting.rewriter, *step);
  }
  return InstanceCloser(setting, table, eager_rules, demand, effort)
      .close(std::move(left), Trace(to_graph(pair.right), values), pair.assumption);
}

}  // namespace joinable::transforms
