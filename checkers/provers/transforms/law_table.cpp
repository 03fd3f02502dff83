#include "checkers/provers/transforms/law_table.hpp"

#include <algorithm>

#include "checkers/kernel/transforms/obligations.hpp"
#include "checkers/kernel/transforms/soundness.hpp"

namespace joinable::transforms {
namespace {

Valuation parameters_of(const Difference& part) {
  Valuation values;
  for (const Graph* side : {&part.left, &part.right}) {
    for (const Expr& parameter : side->all_parameters()) {
      values.push_back(parameter.value());
    }
  }
  return values;
}

bool has_only_placed_variables(const Expr& expr, std::span<const Index> places) {
  if (expr.op() == Op::variable) {
    return places[expr.index()] != no_index;
  }
  return std::ranges::all_of(expr.operands(), [&](const Expr& operand) {
    return has_only_placed_variables(operand, places);
  });
}

/// The symbol of the cell whose principal port a free port meets.
std::optional<Symbol> head_at(const Graph& net, Index port) {
  const Index peer = net.peer(port);
  if (net.is_free(peer) || net.slot_of(peer) != 0) {
    return std::nullopt;
  }
  return net.symbol(net.cell_of(peer));
}

}  // namespace

Index LawTable::add_given(evidence::Law law, bool is_withdrawn, bool improves) {
  const auto index = static_cast<Index>(laws_.size());
  laws_.push_back(std::move(law));
  entries_.emplace_back().is_withdrawn = is_withdrawn;
  entries_.back().improves = improves;
  if (!is_withdrawn) {
    prepare(index);
  }
  return index;
}

void LawTable::refute(Index law) {
  LawEntry& entry = entries_[law];
  entry.is_withdrawn = true;
  Level& barred = barred_from_.emplace(entry.shape, entry.level).first->second;
  barred = std::min(barred, entry.level);
}

bool LawTable::has_room_for(const Difference& part) {
  const bool fits = std::max(part.left.cell_count(), part.right.cell_count()) <= policy_.cells;
  met_limit_ = met_limit_ || !fits;
  return fits;
}

bool LawTable::is_plausible(const Difference& part, bool is_wire) const {
  const std::vector<Symbol>& values = setting_.document.values;
  for (Index port = 0; port < part.left.free_count(); ++port) {
    const std::optional<Symbol> before = head_at(part.left, port);
    const std::optional<Symbol> after = head_at(part.right, port);
    if (before && after && before != after && std::ranges::binary_search(values, *before) &&
        std::ranges::binary_search(values, *after)) {
      return false;
    }
  }
  const evidence::Law law{to_context(part.left), to_context(part.right)};
  if (is_wire) {
    return transform_.over.empty() && kernel::feeding_symbols(setting_.scope, values, law);
  }
  return kernel::suits_simulation(setting_.document, transform_, law);
}

bool LawTable::passes_tests(const Difference& part, const std::string& shape, Level level) {
  constexpr Index tests = 12;

  if (level < policy_.first_tested || level == wire_level || trial_.is_spent()) {
    return true;
  }
  const auto [result, is_new] = test_results_.try_emplace({shape, parameters_of(part)}, true);
  if (!is_new) {
    return result->second;
  }
  const System law{.rules = {Rule(to_context(part.left), to_context(part.right))}};
  const Rewriter replacer(law);
  const Step step{0, 0, 0, {whole_difference(part.left, part.right).left_cells}};
  const std::vector<Symbol>& values = setting_.document.values;
  for (Index test = 0; test < tests && result->second; ++test) {
    const Index kept = setting_.scope.signature.empty() ? test % part.left.free_count() : no_index;
    const Graph program =
        builder_.with_values(part.left, test % 4 == 3 ? 60 : 100, 1 + test % 3, kept);
    const Run original = trial_.run(program);
    if (!original.is_finished) {
      break;
    }
    const Graph& before = original.end;
    std::optional<Run> after;
    for (Index port = 0; port < program.free_count() && result->second; ++port) {
      if (!value_cells(values, before, port).empty()) {
        if (!after) {
          after = trial_.run(replacer.apply(program, step)[0]);
        }
        result->second = !after->is_finished || show_the_same(values, before, after->end, port);
      }
    }
  }
  return result->second;
}

bool LawTable::descends_from(Index law, const std::string& shape) const {
  while (law != no_index && entries_[law].shape != shape) {
    law = entries_[law].demand.owner;
  }
  return law != no_index;
}

std::optional<LawTable::Offer> LawTable::offer(const Difference& part, const std::string& shape,
                                               const Demand& demand) {
  const Valuation instance = parameters_of(part);
  Index variants = 0;
  Index nearest = no_index;
  std::size_t least_losses = SIZE_MAX;
  for (auto [it, end] = by_shape_.equal_range(shape); it != end; ++it) {
    const LawEntry& entry = entries_[it->second];
    if (entry.is_withdrawn || entry.level < demand.level) {
      continue;
    }
    std::size_t losses = entry.relation->losses(instance);
    if (losses == 0) {
      return Offer{it->second, 0};
    }
    ++variants;
    losses = entry.demand.origin == demand.origin ? 0 : losses;
    if (losses < least_losses) {
      least_losses = losses;
      nearest = it->second;
    }
  }
  if (least_losses == 0 || variants >= policy_.variants) {
    return passes_tests(part, shape, demand.level) ? std::optional(Offer{nearest, 1})
                                                   : std::nullopt;
  }

  const bool is_wire = demand.level == wire_level;
  const LawEntry* owner = demand.owner == no_index ? nullptr : &entries_[demand.owner];
  const bool is_lemma = demand.level > (owner != nullptr ? owner->level : 0);
  const auto barred = barred_from_.find(shape);
  // A lemma that needs itself would be two replacements in a row.
  if ((barred != barred_from_.end() && barred->second <= demand.level) ||
      (is_lemma && descends_from(demand.owner, shape)) || !is_plausible(part, is_wire) ||
      !passes_tests(part, shape, demand.level)) {
    return std::nullopt;
  }
  if ((!is_wire && demand.level >= policy_.levels) ||
      (owner != nullptr && owner->generation >= policy_.generations)) {
    met_limit_ = true;
    return std::nullopt;
  }
  return Offer{no_index,
               std::size_t{is_lemma ? 3U : 1U} + part.left.cell_count() + part.right.cell_count()};
}

Index LawTable::accept(const Offer& offer, const Difference& part, const std::string& shape,
                       const Demand& demand, std::span<const Expr> terms,
                       std::span<const Expr> facts) {
  if (offer.cost == 0) {
    return offer.law;
  }
  Index law = offer.law;
  const std::size_t on_the_left = part.left.all_parameters().size();
  if (law == no_index) {
    law = static_cast<Index>(laws_.size());
    laws_.emplace_back();
    by_shape_.emplace(shape, law);
    LawEntry& entry = entries_.emplace_back();
    entry.level = demand.level;
    entry.generation = demand.owner == no_index ? 1 : entries_[demand.owner].generation + 1;
    entry.demand = demand;
    entry.shape = shape;
    const Graph general = with_parameters(part.left, first_variables(on_the_left));
    entry.relation.emplace(parameters_of(part), terms, facts,
                           steps_blocked(setting_.rewriter, general));
  } else {
    entries_[law].relation->admit(parameters_of(part));
    ++entries_[law].version;
    ++weakenings_;
  }
  const auto [parameters, condition] = entries_[law].relation->solved();
  laws_[law] = {to_context(with_parameters(part.left, std::span(parameters).first(on_the_left))),
                to_context(with_parameters(part.right, std::span(parameters).subspan(on_the_left))),
                condition};
  prepare(law);
  return law;
}

void LawTable::prepare(Index index) {
  const evidence::Law& law = laws_[index];
  LawEntry& entry = entries_[index];
  entry.left = to_graph(law.left);
  entry.right = to_graph(law.right);
  entry.condition = kernel::instance_condition(setting_.scope, law);
  entry.places.assign(kernel::variable_count(law), no_index);
  for (auto place = static_cast<Index>(entry.left.all_parameters().size()); place-- > 0;) {
    if (const Expr& parameter = entry.left.all_parameters()[place];
        parameter.op() == Op::variable) {
      entry.places[parameter.index()] = place;
    }
  }
  const auto is_fixed = [&](const Expr& expr) {
    return has_only_placed_variables(expr, entry.places);
  };
  entry.matcher.reset();
  const Context shape = kernel::with_own_variables(law.left);
  const Rule rule(shape, to_context(instantiated(entry.right, Valuation(entry.places.size()))));
  if (rule.bare_wires().empty() && entry.left.cell_count() > 0 && is_fixed(entry.condition) &&
      std::ranges::all_of(entry.left.all_parameters(), is_fixed) &&
      std::ranges::all_of(entry.right.all_parameters(), is_fixed)) {
    entry.shapes = std::make_unique<System>(
        System{.rules = {rule}, .ignore_loops = setting_.scope.ignore_loops});
    entry.matcher = std::make_unique<Rewriter>(*entry.shapes, setting_.deadline);
  }
}

}  // namespace joinable::transforms
