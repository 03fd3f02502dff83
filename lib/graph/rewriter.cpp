// Applies steps. Wires are fused by walking to and fro between the host and the right side.
#include "lib/graph/rewriter.hpp"

#include <algorithm>

namespace joinable {
namespace {

/// A host with a match taken out. One is kept for each thread, so that a step allocates only its
/// result.
class Hole {
 public:
  void open(const Graph& host, const Graph& left, const Rule& rule, const Match& match) {
    host_ = &host;
    ends_.resize(host.port_count());
    for (Index port = 0; port < host.port_count(); ++port) {
      ends_[port] = {host.peer(port), no_index, no_index};
    }
    removed_.assign(host.cell_count(), 0);
    for (const Index cell : match.cells) {
      removed_[cell] = 1;
    }
    boundary_.resize(left.free_count());
    for (Index position = 0; position < left.free_count(); ++position) {
      if (const Index port = left.peer(position); !left.is_free(port)) {
        attach(position, host.port(match.cells[left.cell_of(port)], left.slot_of(port)));
      }
    }
    loops_ = host.loops() - left.loops();
    for (std::size_t i = 0; i < match.splices.size(); ++i) {
      splice(rule.bare_wires()[i], match.splices[i]);
    }
  }

  Graph fill(const Graph& right, std::span<const Expr> values, bool ignore_loops) {
    const Graph& host = *host_;
    Graph result(host.free_count());
    result.reserve(host.cell_count() + right.cell_count(), host.port_count() + right.port_count());
    Index next = 0;
    for (; next < host.free_count(); ++next) {
      ends_[next].image = next;
    }
    for (Index cell = 0; cell < host.cell_count(); ++cell) {
      if (removed_[cell] == 0) {
        host.copy_cell(cell, result);
        for (Index slot = 0; slot < host.slots(cell); ++slot) {
          ends_[host.port(cell, slot)].image = next++;
        }
      }
    }
    const Index offset = next - right.free_count();
    const std::size_t kept_parameters = result.all_parameters().size();
    for (Index cell = 0; cell < right.cell_count(); ++cell) {
      right.copy_cell(cell, result);
    }
    for (Expr& parameter : result.all_parameters().subspan(kept_parameters)) {
      parameter = substitute(parameter, values);
    }

    crossed_.assign(boundary_.size(), 0);
    // Where a wire that arrives at this end of the host finally stops.
    const auto stop_of = [&](Index end) {
      for (Index position = ends_[end].position; position != no_index;
           position = ends_[end].position) {
        const Index inside = right.peer(position);
        if (!right.is_free(inside)) {
          return offset + inside;
        }
        crossed_[position] = crossed_[inside] = 1;
        end = ends_[boundary_[inside]].peer;
      }
      return ends_[end].image;
    };
    for (const End& end : ends_) {
      if (end.image != no_index) {
        result.connect(end.image, stop_of(end.peer));
      }
    }
    for (Index port = right.free_count(); port < right.port_count(); ++port) {
      const Index peer = right.peer(port);
      result.connect(offset + port,
                     right.is_free(peer) ? stop_of(ends_[boundary_[peer]].peer) : offset + peer);
    }
    result.set_loops(ignore_loops ? 0 : loops_ + right.loops() + count_closed_loops(right));
    assert(result.is_wired());
    return result;
  }

 private:
  struct End {
    Index peer;
    /// Its position in the interface of the rule, if it is on the boundary of the match.
    Index position;
    /// Its port in the result, if it stays.
    Index image;
  };

  void attach(Index position, Index end) {
    boundary_[position] = end;
    ends_[end].position = position;
  }

  void splice(std::pair<Index, Index> positions, Index at) {
    const auto near = static_cast<Index>(ends_.size());
    const Index far = near + 1;
    ends_.push_back({far, no_index, no_index});
    ends_.push_back({near, no_index, no_index});
    attach(positions.first, near);
    attach(positions.second, far);
    if (at == Match::on_loop) {
      --loops_;
      return;
    }
    const Index other = ends_[at].peer;
    ends_[at].peer = near;
    ends_[near].peer = at;
    ends_[far].peer = other;
    ends_[other].peer = far;
  }

  /// The bare wires of the right side that no walk crossed lie on new loops.
  Index count_closed_loops(const Graph& right) {
    Index count = 0;
    for (Index start = 0; start < boundary_.size(); ++start) {
      if (crossed_[start] != 0 || !right.is_free(right.peer(start))) {
        continue;
      }
      ++count;
      for (Index position = start; crossed_[position] == 0;) {
        const Index inside = right.peer(position);
        crossed_[position] = crossed_[inside] = 1;
        position = ends_[ends_[boundary_[inside]].peer].position;
      }
    }
    return count;
  }

  const Graph* host_ = nullptr;
  std::vector<End> ends_;
  std::vector<Index> boundary_;
  std::vector<std::uint8_t> removed_;
  std::vector<std::uint8_t> crossed_;
  Index loops_ = 0;
};

}  // namespace

std::vector<Expr> Rewriter::bind(const Graph& host, const Step& step, Expr& condition) const {
  const Graph& pattern = left(step.rule);
  std::vector<std::optional<Expr>> bound(system_->rules[step.rule].variable_count());
  for (Index cell = 0; cell < pattern.cell_count(); ++cell) {
    const std::span<const Expr> actual = host.parameters(step.match.cells[cell]);
    for (std::size_t i = 0; i < actual.size(); ++i) {
      const Expr& wanted = pattern.parameters(cell)[i];
      if (wanted.is_constant()) {
        condition = both(condition, same_value(actual[i], wanted));
      } else if (std::optional<Expr>& value = bound[wanted.index()]) {
        condition = both(condition, same_value(*value, actual[i]));
      } else {
        value = actual[i];
      }
    }
  }
  std::vector<Expr> values;
  values.reserve(bound.size());
  for (std::optional<Expr>& value : bound) {
    values.push_back(std::move(*value));
  }
  return values;
}

Expr Rewriter::condition(const Graph& host, const Step& step) const {
  Expr fits = Expr::constant(1);
  const std::vector<Expr> values = bind(host, step, fits);
  return both(fits, substitute(system_->rules[step.rule].condition(step.branch), values));
}

GraphSum Rewriter::apply(const Graph& host, const Step& step) const {
  std::vector<Expr> values;
  if (rules_[step.rule].has_parameters) {
    Expr unused;
    values = bind(host, step, unused);
  }
  thread_local Hole hole;
  hole.open(host, left(step.rule), system_->rules[step.rule], step.match);
  GraphSum results;
  for (const Graph& summand : right(step.rule, step.branch)) {
    results.push_back(hole.fill(summand, values, system_->ignore_loops));
  }
  return results;
}

GraphSum Rewriter::apply(const GraphSum& host, const Step& step) const {
  GraphSum results = apply(host[step.summand], step);
  results.insert(results.begin(), host.begin(), host.begin() + step.summand);
  results.insert(results.end(), host.begin() + step.summand + 1, host.end());
  return results;
}

GraphSum Rewriter::apply(GraphSum host, const Derivation& steps) const {
  for (const Step& step : steps) {
    host = apply(host, step);
  }
  return host;
}

bool Rewriter::has_one_typing(const GraphSum& left, const Derivation& left_steps,
                              const GraphSum& right, const Derivation& right_steps) const {
  if (system_->signature.empty() || !has_bare_wires(*system_)) {
    return true;
  }
  Sum nets;
  const auto keep = [&](const GraphSum& sum) {
    std::ranges::move(to_sum(sum), std::back_inserter(nets));
  };
  for (auto [net, steps] : {std::pair(left, &left_steps), std::pair(right, &right_steps)}) {
    keep(net);
    for (const Step& step : *steps) {
      net = apply(net, step);
      if (!step.match.splices.empty()) {
        keep(net);
      }
    }
  }
  return !find_type_fault(system_->signature, nets);
}

}  // namespace joinable
