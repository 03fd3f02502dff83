// Few uniformly random nets have a redex, and hardly any has two that compete. So left sides are
// placed: one is laid down, and the next starts on a cell that is already there. It follows the
// wires that exist and makes those that do not, to new cells or to old ones, which closes rings.
// Parameters come last, by hill climbing toward values at which all placed rules apply. Nothing
// here enumerates overlaps, so a fault in the analysis of critical pairs cannot repeat itself here.
#include "properties/sampling/hosts.hpp"

#include <algorithm>

#include "lib/families/values.hpp"
#include "properties/sampling/nets.hpp"

namespace joinable::sampling {
namespace {

constexpr int overlap_tries = 12;
constexpr int climbing_tries = 24;
constexpr unsigned reuse_percent = 35;

/// One attempt to lay a left side on a draft. If it fails, the draft must be thrown away.
class Embedder {
 public:
  Embedder(Dice& dice, Draft& draft, const Net& left, bool may_share)
      : dice_(dice),
        draft_(draft),
        left_(left),
        old_cells_(may_share ? draft.cells().size() : 0),
        image_(left.cells().size(), no_cell) {}

  void put(std::uint32_t cell, std::uint32_t host_cell) {
    image_[cell] = host_cell;
    taken_.resize(draft_.cells().size());
    taken_[host_cell] = true;
    pending_.push_back(cell);
  }

  /// The draft's cell for each cell of the left side.
  std::optional<std::vector<std::uint32_t>> finish() {
    for (std::uint32_t root = 0; follow_wires(); ++root) {
      if (root == image_.size()) {
        draft_.ensure_loops(left_.loops().size());
        return image_;
      }
      if (image_[root] == no_cell) {
        put(root, old_or_new(root));
      }
    }
    return std::nullopt;
  }

 private:
  [[nodiscard]] bool can_take(std::uint32_t cell, std::uint32_t host_cell) const {
    return draft_.cells()[host_cell].symbol == left_.cells()[cell].symbol &&
           (host_cell >= taken_.size() || !taken_[host_cell]);
  }

  std::uint32_t old_or_new(std::uint32_t cell) {
    std::vector<std::uint32_t> old;
    if (old_cells_ > 0 && dice_.percent(reuse_percent)) {
      for (std::uint32_t host_cell = 0; host_cell < old_cells_; ++host_cell) {
        if (can_take(cell, host_cell)) {
          old.push_back(host_cell);
        }
      }
    }
    return old.empty() ? draft_.add_cell(left_.cells()[cell].symbol) : dice_.pick(old);
  }

  bool lay_wire(Port here, Place to) {
    const std::optional<Port> existing = draft_.peer(here);
    if (image_[to.cell] == no_cell) {
      const std::uint32_t host_cell = existing ? draft_.place(*existing).cell : old_or_new(to.cell);
      if (!can_take(to.cell, host_cell)) {
        return false;
      }
      put(to.cell, host_cell);
    }
    const Port there = draft_.port(image_[to.cell], to.slot);
    return existing ? *existing == there : draft_.join(here, there);
  }

  bool follow_wires() {
    while (!pending_.empty()) {
      const std::uint32_t cell = pending_.back();
      pending_.pop_back();
      const std::vector<Port>& ports = left_.cells()[cell].ports;
      for (std::uint32_t slot = 0; slot < ports.size(); ++slot) {
        const auto to = left_.place(left_.peer(ports[slot]));
        if (to && !lay_wire(draft_.port(image_[cell], slot), *to)) {
          return false;
        }
      }
    }
    return true;
  }

  Dice& dice_;
  Draft& draft_;
  const Net& left_;
  std::size_t old_cells_;
  std::vector<std::uint32_t> image_;
  std::vector<bool> taken_;
  std::vector<std::uint32_t> pending_;
};

struct Placement {
  const Rule* rule;
  std::uint32_t branch;
  std::vector<std::uint32_t> cells;

  /// Calls `visit(pattern, parameter)` on each parameter of the left side and that of its image.
  template <class Visit>
  void for_each_parameter(Draft& draft, Visit visit) const {
    for (std::size_t cell = 0; cell < cells.size(); ++cell) {
      const std::vector<Expr>& patterns = rule->left().net().cells()[cell].parameters;
      for (std::size_t i = 0; i < patterns.size(); ++i) {
        visit(patterns[i], draft.parameters(cells[cell])[i]);
      }
    }
  }

  [[nodiscard]] std::vector<Integer> variables(Draft& draft) const {
    std::vector<Integer> values(rule->variable_count());
    for_each_parameter(draft, [&](const Expr& pattern, const Expr& parameter) {
      if (!pattern.is_constant()) {
        values[pattern.index()] = parameter.value();
      }
    });
    return values;
  }

  [[nodiscard]] bool applies(Draft& draft) const {
    const std::vector<Integer> values = variables(draft);
    bool fits = true;
    for_each_parameter(draft, [&](const Expr& pattern, const Expr& parameter) {
      fits = fits && evaluate(pattern, values) == parameter.value();
    });
    try {
      return fits && evaluate(rule->condition(branch), values).value_or(0) != 0;
    } catch (const LimitError&) {
      return false;
    }
  }
};

}  // namespace

/// A draft and what has been placed in it.
class HostSampler::HostBuilder {
 public:
  HostBuilder(const HostSampler& sampler, Dice& dice)
      : sampler_(sampler), dice_(dice), draft_(sampler.family_) {}

  [[nodiscard]] std::size_t cell_count() const { return draft_.cells().size(); }

  void place_apart(std::size_t max_cells) {
    place(dice_.below(sampler_.rules_.size()), std::nullopt, max_cells);
  }

  bool place_overlapping(std::size_t max_cells) {
    for (int i = 0; i < overlap_tries && cell_count() > 0; ++i) {
      const std::uint32_t host_cell = dice_.below(cell_count());
      const LeftCell left = dice_.pick(sampler_.left_cells_.at(draft_.cells()[host_cell].symbol));
      if (place(left.rule, std::pair(left.cell, host_cell), max_cells)) {
        return true;
      }
    }
    return false;
  }

  Context finish(std::size_t further_cells) {
    choose_parameters();
    add_random_cells(dice_, sampler_.family_, draft_, further_cells);
    return complete(dice_, std::move(draft_));
  }

 private:
  bool place(std::uint32_t index, std::optional<std::pair<std::uint32_t, std::uint32_t>> anchor,
             std::size_t max_cells) {
    const Rule& rule = sampler_.rules_[index];
    Draft grown = draft_;
    Embedder embedder(dice_, grown, rule.left().net(), anchor.has_value());
    if (anchor) {
      embedder.put(anchor->first, anchor->second);
    }
    auto cells = embedder.finish();
    const auto is_same = [&](const Placement& old) {
      return old.rule == &rule && old.cells == *cells;
    };
    if (!cells || grown.cells().size() > max_cells || std::ranges::any_of(placements_, is_same)) {
      return false;
    }
    if (grown.cells().empty() && !rule.bare_wires().empty()) {
      grown.add_bare_wire();
    }
    draft_ = std::move(grown);
    const std::size_t branches = std::max<std::size_t>(rule.branches().size(), 1);
    placements_.push_back({&rule, dice_.below(branches), std::move(*cells)});
    return true;
  }

  void redraw(const Placement& placement, Draft& draft, unsigned percent) {
    std::vector<Integer> values = placement.variables(draft);
    for (Integer& value : values) {
      if (dice_.percent(percent)) {
        value = dice_.percent(15) ? dice_.pick(values) : random_value(dice_, sampler_.family_);
      }
    }
    placement.for_each_parameter(draft, [&](const Expr& pattern, Expr& parameter) {
      parameter = Expr::constant(*evaluate(pattern, values));
    });
    for (const std::uint32_t cell : placement.cells) {
      move_into_range(dice_, sampler_.family_, draft.cells()[cell].symbol, draft.parameters(cell));
    }
  }

  std::vector<const Placement*> inapplicable_placements(Draft& draft) const {
    std::vector<const Placement*> inapplicable;
    for (const Placement& placement : placements_) {
      if (!placement.applies(draft)) {
        inapplicable.push_back(&placement);
      }
    }
    return inapplicable;
  }

  void choose_parameters() {
    for (std::uint32_t cell = 0; cell < cell_count(); ++cell) {
      move_into_range(dice_, sampler_.family_, draft_.cells()[cell].symbol,
                      draft_.parameters(cell));
    }
    std::erase_if(placements_, [](const Placement& placement) {
      return !placement.rule->has_parameters() || placement.rule->branches().empty();
    });
    for (const Placement& placement : placements_) {
      redraw(placement, draft_, 100);
    }
    std::vector<const Placement*> inapplicable = inapplicable_placements(draft_);
    for (int i = 0; i < climbing_tries && !inapplicable.empty(); ++i) {
      Draft changed = draft_;
      redraw(*dice_.pick(inapplicable), changed, 70);
      if (auto still = inapplicable_placements(changed); still.size() <= inapplicable.size()) {
        inapplicable = std::move(still);
        draft_ = std::move(changed);
      }
    }
  }

  const HostSampler& sampler_;
  Dice& dice_;
  Draft draft_;
  std::vector<Placement> placements_;
};

HostSampler::HostSampler(const System& system) : family_(family_of(system)), rules_(system.rules) {
  require_consistent(family_);
  // A left side cannot be placed if no values are found for one of its cells.
  std::set<Symbol> without_values;
  for (const auto& [symbol, range] : family_.ranges) {
    if (families::tuples_within(range, symbol.parameter_count(), family_.values, 1).empty()) {
      without_values.insert(symbol);
    }
  }
  std::erase_if(rules_, [&](const Rule& rule) {
    return std::ranges::any_of(rule.left().net().cells(), [&](const Cell& cell) {
      return without_values.contains(cell.symbol);
    });
  });
  for (std::uint32_t rule = 0; rule < rules_.size(); ++rule) {
    const std::vector<Cell>& cells = rules_[rule].left().net().cells();
    for (std::uint32_t cell = 0; cell < cells.size(); ++cell) {
      left_cells_[cells[cell].symbol].push_back({rule, cell});
    }
  }
}

Context HostSampler::operator()(Dice& dice, std::uint32_t max_cells) const {
  HostBuilder builder(*this, dice);
  if (!rules_.empty()) {
    builder.place_apart(SIZE_MAX);
    if (!dice.percent(80) || !builder.place_overlapping(SIZE_MAX)) {
      builder.place_apart(max_cells);
    }
    for (std::uint32_t more = dice.below(max_cells / 2 + 1); more > 0; --more) {
      if (!dice.percent(60) || !builder.place_overlapping(max_cells)) {
        builder.place_apart(max_cells);
      }
    }
  }
  const std::size_t room = max_cells - std::min<std::size_t>(max_cells, builder.cell_count());
  return builder.finish(dice.below(room + 1));
}

}  // namespace joinable::sampling
