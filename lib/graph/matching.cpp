// Finds all steps of a graph: the parts of a left side in turn, then its bare wires, then a branch.
#include <algorithm>
#include <utility>

#include "lib/graph/rewriter.hpp"
#include "lib/rewriting/binding.hpp"

namespace joinable {
namespace {

std::vector<Index> sorted_symbol_ids(const Graph& graph) {
  std::vector<Index> ids(graph.cell_count());
  for (Index cell = 0; cell < graph.cell_count(); ++cell) {
    ids[cell] = graph.symbol(cell).id();
  }
  std::ranges::sort(ids);
  return ids;
}

}  // namespace

PreparedRule::PreparedRule(const Rule& from, bool ignore_loops)
    : rule(&from),
      left(to_graph(from.left())),
      has_parameters(from.has_parameters()),
      part_of(left.cell_count(), no_index),
      slot_to_root(left.cell_count(), no_index) {
  for (const Branch& branch : from.branches()) {
    for (Graph& summand : rights.emplace_back(to_graphs(branch.right))) {
      summand.set_loops(ignore_loops ? 0 : summand.loops());
    }
  }
  for (Index root = 0; root < left.cell_count(); ++root) {
    if (part_of[root] != no_index) {
      continue;
    }
    part_of[root] = static_cast<Index>(parts.size());
    std::vector<Index>& part = parts.emplace_back(1, root);
    for (std::size_t next = 0; next < part.size(); ++next) {
      for (Index slot = 0; slot < left.slots(part[next]); ++slot) {
        const Index peer = left.peer(left.port(part[next], slot));
        if (!left.is_free(peer) && part_of[left.cell_of(peer)] == no_index) {
          part.push_back(left.cell_of(peer));
          part_of[part.back()] = part_of[root];
          slot_to_root[part.back()] = left.slot_of(peer);
        }
      }
    }
  }
}

void RuleIndex::add(const Graph& left, Entry entry) {
  Index slot = no_index;
  for (Index other = left.slots(entry.cell); other-- > 0;) {
    slot = left.is_free(left.peer(left.port(entry.cell, other))) ? slot : other;
  }
  Bucket& bucket = entries_[key(left, entry.cell, slot)];
  // The first constant that a bucket sees decides which parameter it goes by.
  const auto consider = [&](Index cell, bool is_of_peer) {
    const auto values = left.parameters(cell);
    const auto constant = std::ranges::find_if(values, &Expr::is_constant);
    if (bucket.parameter == no_index && constant != values.end()) {
      bucket.parameter = static_cast<Index>(constant - values.begin());
      bucket.is_of_peer = is_of_peer;
    }
  };
  if (slot != no_index) {
    consider(left.cell_of(left.peer(left.port(entry.cell, slot))), true);
  }
  consider(entry.cell, false);
  const std::optional<std::int64_t> value = bucket.value(left, entry.cell, slot);
  (value ? bucket.by_value[*value] : bucket.others).push_back(entry);
  const std::size_t id = left.symbol(entry.cell).id();
  slots_.resize(std::max(slots_.size(), id + 1));
  if (std::ranges::find(slots_[id], slot) == slots_[id].end()) {
    slots_[id].push_back(slot);
  }
}

Rewriter::Rewriter(const System& system, Deadline deadline)
    : system_(&system), deadline_(std::move(deadline)) {
  rules_.reserve(system.rules.size());
  for (const Rule& rule : system.rules) {
    const auto number = static_cast<Index>(rules_.size());
    const Graph& left = rules_.emplace_back(rule, system.ignore_loops).left;
    if (left.cell_count() == 0) {
      without_cells_.push_back(number);
    } else {
      index_.add(left, {number, 0});
    }
  }
}

/// The search on one host. Each function returns false once the visitor has had enough.
class Rewriter::Matcher {
 public:
  Matcher(const Rewriter& rewriter, const Graph& host,
          const std::function<bool(const Step&)>& visit)
      : rewriter_(rewriter), host_(host), visit_(visit), used_(host.cell_count()) {}

  bool run() {
    for (Index cell = 0; cell < host_.cell_count(); ++cell) {
      const auto try_here = [&](RuleIndex::Entry entry) { return try_rule(entry.rule, cell); };
      if (!rewriter_.index_.for_each_candidate(host_, cell, try_here)) {
        return false;
      }
    }
    return std::ranges::all_of(rewriter_.without_cells_,
                               [&](Index rule) { return try_rule(rule, no_index); });
  }

 private:
  bool try_rule(Index rule, Index cell) {
    rule_ = &rewriter_.rules_[rule];
    step_.rule = rule;
    step_.match.cells.resize(rule_->left.cell_count());
    if (rule_->left.loops() > host_.loops() || (rule_->parts.size() > 1 && !has_enough_cells())) {
      return true;
    }
    return cell == no_index ? place_bare_wires() : place_part(0, cell);
  }

  void tick() {
    constexpr std::uint32_t ticks_per_look = 1U << 14U;
    if (++ticks_ % ticks_per_look == 0) {
      rewriter_.deadline_.enforce();
    }
  }

  /// Spares trying every placement of some components when another has no place at all.
  bool has_enough_cells() {
    if (symbols_.empty()) {
      symbols_ = sorted_symbol_ids(host_);
    }
    return std::ranges::includes(symbols_, sorted_symbol_ids(rule_->left));
  }

  [[nodiscard]] Index image_of(Index left_port) const {
    const Graph& left = rule_->left;
    return host_.port(step_.match.cells[left.cell_of(left_port)], left.slot_of(left_port));
  }

  /// Lays a part with its root on `root`, and the later parts wherever they fit.
  bool place_part(Index part, Index root) {
    std::vector<Index>& images = step_.match.cells;
    if (!rule_->lay(host_, part, root, images)) {
      return true;
    }
    const std::vector<Index>& cells = rule_->parts[part];
    std::size_t distinct = 0;
    while (distinct < cells.size() && std::exchange(used_[images[cells[distinct]]], 1) == 0) {
      ++distinct;
    }
    bool go_on = true;
    if (distinct == cells.size() && part + 1 == rule_->parts.size()) {
      go_on = place_bare_wires();
    } else if (distinct == cells.size()) {
      for (Index target = 0; go_on && target < host_.cell_count(); ++target) {
        tick();
        go_on = place_part(part + 1, target);
      }
    }
    for (const Index cell : std::span(cells).first(distinct)) {
      used_[images[cell]] = 0;
    }
    return go_on;
  }

  bool place_bare_wires() {
    std::vector<Index>& splices = step_.match.splices;
    if (splices.size() == rewriter_.system().rules[step_.rule].bare_wires().size()) {
      return try_branches();
    }
    const Graph& left = rule_->left;
    std::vector<bool> is_inner(host_.port_count() + 2 * splices.size());
    for (Index port = left.free_count(); port < left.port_count(); ++port) {
      is_inner[image_of(port)] = !left.is_free(left.peer(port));
    }
    const auto splice_at = [&](Index end) {
      tick();
      splices.push_back(end);
      const bool go_on = place_bare_wires();
      splices.pop_back();
      return go_on;
    };
    for (Index end = 0; end < is_inner.size(); ++end) {
      if (!is_inner[end] && !splice_at(end)) {
        return false;
      }
    }
    return left.loops() + std::ranges::count(splices, Match::on_loop) >= host_.loops() ||
           splice_at(Match::on_loop);
  }

  bool try_branches() {
    const Rule& rule = rewriter_.system().rules[step_.rule];
    if (!rule_->has_parameters && rule.condition(0).is_true()) {
      step_.branch = 0;
      return !keeps_types() || visit_(step_);
    }
    Expr fits = Expr::constant(1);
    const std::vector<Expr> values = rewriter_.bind(host_, step_, fits);
    step_.branch = candidate_branch(rule, values);
    const bool taken = fits.is_true() && substitute(rule.condition(step_.branch), values).is_true();
    return !taken || !keeps_types() || visit_(step_);
  }

  /// Only a bare wire can lie where its type does not fit.
  [[nodiscard]] bool keeps_types() const {
    const Signature& signature = rewriter_.system().signature;
    if (step_.match.splices.empty() || signature.empty()) {
      return true;
    }
    Sum sides = to_sum(rewriter_.apply(host_, step_));
    sides.push_back(to_context(host_));
    return !find_type_fault(signature, sides);
  }

  const Rewriter& rewriter_;
  const Graph& host_;
  const std::function<bool(const Step&)>& visit_;
  std::vector<std::uint8_t> used_;
  std::vector<Index> symbols_;
  const PreparedRule* rule_ = nullptr;
  Step step_;
  std::uint32_t ticks_ = 0;
};

bool Rewriter::for_each_step(const Graph& host,
                             const std::function<bool(const Step&)>& visit) const {
  return Matcher(*this, host, visit).run();
}

bool Rewriter::for_each_step(const GraphSum& host,
                             const std::function<bool(const Step&)>& visit) const {
  if (host.size() == 1) {
    return for_each_step(host[0], visit);
  }
  for (Index summand = 0; summand < host.size(); ++summand) {
    const auto visit_here = [&](Step step) {
      step.summand = summand;
      return visit(step);
    };
    if (!for_each_step(host[summand], visit_here)) {
      return false;
    }
  }
  return true;
}

std::vector<Step> Rewriter::steps(const GraphSum& host) const {
  std::vector<Step> found;
  for_each_step(host, [&](const Step& step) {
    found.push_back(step);
    return true;
  });
  return found;
}

bool Rewriter::is_normal(const GraphSum& host) const {
  return for_each_step(host, [](const Step&) { return false; });
}

}  // namespace joinable
