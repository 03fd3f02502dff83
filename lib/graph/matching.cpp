// Finds steps. Each rule is filed under one wire of its left side, so that a cell of the host meets
// only the rules that fit it there; the rest of the left side is then followed along its wires.
#include <algorithm>
#include <utility>

#include "lib/graph/rewriter.hpp"

namespace joinable {
namespace {

/// The symbol of `cell` with what its `slot` is wired to; the symbol alone for `no_index`. Two
/// anchors that collide cost only a failed match.
std::uint64_t anchor_key(const Graph& graph, Index cell, Index slot) {
  constexpr std::uint64_t odd = 0x9E3779B97F4A7C15;
  std::uint64_t key = (graph.symbol(cell).id() * odd + slot) * odd;
  if (slot != no_index) {
    const Index peer = graph.peer(graph.port(cell, slot));
    key = (key + graph.symbol(graph.cell_of(peer)).id()) * odd + graph.slot_of(peer);
  }
  return key;
}

std::vector<Index> sorted_symbol_ids(const Graph& graph) {
  std::vector<Index> ids(graph.cell_count());
  for (Index cell = 0; cell < graph.cell_count(); ++cell) {
    ids[cell] = graph.symbol(cell).id();
  }
  std::ranges::sort(ids);
  return ids;
}

Index first_inner_slot(const Graph& graph, Index cell) {
  for (Index slot = 0; slot < graph.slots(cell); ++slot) {
    if (!graph.is_free(graph.peer(graph.port(cell, slot)))) {
      return slot;
    }
  }
  return no_index;
}

}  // namespace

std::vector<Rewriter::Move> Rewriter::plan_walk(const Graph& left) {
  std::vector<Move> walk;
  walk.reserve(left.cell_count());
  std::vector<bool> seen(left.cell_count());
  for (Index start = 0; start < left.cell_count(); ++start) {
    if (seen[start]) {
      continue;
    }
    seen[start] = true;
    walk.push_back({start, 0, no_index});
    for (std::size_t next = walk.size() - 1; next < walk.size(); ++next) {
      const Index cell = walk[next].cell;
      for (Index slot = 0; slot < left.slots(cell); ++slot) {
        const Index peer = left.peer(left.port(cell, slot));
        if (!left.is_free(peer) && !seen[left.cell_of(peer)]) {
          seen[left.cell_of(peer)] = true;
          walk.push_back({left.cell_of(peer), left.slot_of(peer), left.port(cell, slot)});
        }
      }
    }
  }
  return walk;
}

Rewriter::Rewriter(const System& system, Deadline deadline)
    : system_(&system), deadline_(std::move(deadline)) {
  rules_.reserve(system.rules.size());
  for (const Rule& rule : system.rules) {
    const auto index = static_cast<Index>(rules_.size());
    Prepared& prepared = rules_.emplace_back(Prepared{to_graph(rule.left())});
    const Graph& left = prepared.left;
    prepared.walk = plan_walk(left);
    prepared.has_parameters = rule.has_parameters();
    prepared.is_disconnected = std::ranges::count(prepared.walk, no_index, &Move::from) > 1;
    for (const Branch& branch : rule.branches()) {
      for (Graph& summand : prepared.rights.emplace_back(to_graphs(branch.right))) {
        summand.set_loops(system.ignore_loops ? 0 : summand.loops());
      }
    }
    if (left.cell_count() == 0) {
      without_cells_.push_back(index);
      continue;
    }
    const Index slot = first_inner_slot(left, 0);
    by_anchor_[anchor_key(left, 0, slot)].push_back(index);
    const std::size_t id = left.symbol(0).id();
    anchor_slots_.resize(std::max(anchor_slots_.size(), id + 1));
    if (std::ranges::find(anchor_slots_[id], slot) == anchor_slots_[id].end()) {
      anchor_slots_[id].push_back(slot);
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
      const std::size_t id = host_.symbol(cell).id();
      if (id >= rewriter_.anchor_slots_.size()) {
        continue;
      }
      for (const Index slot : rewriter_.anchor_slots_[id]) {
        if (slot != no_index && host_.is_free(host_.peer(host_.port(cell, slot)))) {
          continue;
        }
        const auto found = rewriter_.by_anchor_.find(anchor_key(host_, cell, slot));
        if (found != rewriter_.by_anchor_.end() && !try_rules(found->second, cell)) {
          return false;
        }
      }
    }
    return try_rules(rewriter_.without_cells_, no_index);
  }

 private:
  bool try_rules(const std::vector<Index>& rules, Index cell) {
    return std::ranges::all_of(rules, [&](Index rule) {
      rule_ = &rewriter_.rules_[rule];
      step_.rule = rule;
      step_.match.cells.assign(rule_->left.cell_count(), no_index);
      if (rule_->left.loops() > host_.loops() || (rule_->is_disconnected && !has_enough_cells())) {
        return true;
      }
      return cell == no_index ? place_bare_wires() : place_component(0, cell);
    });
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

  /// Sends a cell of the left side to `target` if its wires to the cells placed so far are there.
  bool place(Index cell, Index target) {
    const Graph& left = rule_->left;
    if (target == no_index || used_[target] != 0 || host_.symbol(target) != left.symbol(cell)) {
      return false;
    }
    std::vector<Index>& images = step_.match.cells;
    images[cell] = target;
    for (Index slot = 0; slot < left.slots(cell); ++slot) {
      const Index peer = left.peer(left.port(cell, slot));
      if (!left.is_free(peer) && images[left.cell_of(peer)] != no_index &&
          host_.peer(host_.port(target, slot)) != image_of(peer)) {
        images[cell] = no_index;
        return false;
      }
    }
    used_[target] = 1;
    return true;
  }

  bool place_component(std::size_t first, Index root) {
    const std::vector<Move>& walk = rule_->walk;
    if (!place(walk[first].cell, root)) {
      return true;
    }
    std::size_t next = first + 1;
    while (next < walk.size() && walk[next].from != no_index &&
           place(walk[next].cell, host_.cell_of(host_.peer(image_of(walk[next].from))))) {
      ++next;
    }
    bool go_on = true;
    if (next == walk.size()) {
      go_on = place_bare_wires();
    } else if (walk[next].from == no_index) {
      for (Index target = 0; go_on && target < host_.cell_count(); ++target) {
        tick();
        go_on = place_component(next, target);
      }
    }
    for (std::size_t move = first; move < next; ++move) {
      used_[std::exchange(step_.match.cells[walk[move].cell], no_index)] = 0;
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
    for (step_.branch = 0; step_.branch < rule_->rights.size(); ++step_.branch) {
      const bool taken =
          rule_->has_parameters
              ? rewriter_.condition(host_, step_).is_true()
              : rewriter_.system().rules[step_.rule].condition(step_.branch).is_true();
      if (taken) {
        return !keeps_types() || visit_(step_);
      }
    }
    return true;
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
  const Prepared* rule_ = nullptr;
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
