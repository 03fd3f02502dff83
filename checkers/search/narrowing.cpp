#include "checkers/search/narrowing.hpp"

#include <algorithm>

namespace joinable::termination {
namespace {

/// The cells in an order in which each, unless it starts a component, touches an earlier one.
std::vector<Index> connected_order(const Graph& graph) {
  std::vector<Index> order;
  std::vector<bool> seen(graph.cell_count());
  const auto reach = [&](Index cell) {
    if (cell != no_index && !seen[cell]) {
      seen[cell] = true;
      order.push_back(cell);
    }
  };
  for (Index root = 0, next = 0; root < graph.cell_count(); ++root) {
    for (reach(root); next < order.size(); ++next) {
      for (Index slot = 0; slot < graph.slots(order[next]); ++slot) {
        reach(graph.cell_of(graph.peer(graph.port(order[next], slot))));
      }
    }
  }
  return order;
}

class OverlaySearch {
 public:
  OverlaySearch(const Graph& pattern, const Graph& host, Fit fit)
      : pattern_(pattern), host_(host), fit_(fit), overlay_(pattern.cell_count(), undecided) {}

  void run(std::int64_t& budget, const std::function<bool(const Overlay&)>& visit) {
    const std::vector<Index> order = connected_order(pattern_);
    // The host's cells are tried in turn, and last a new one.
    const Index choices = host_.cell_count() + (fit_ == Fit::partial ? 1 : 0);
    std::vector<Index> tried(order.size());
    std::vector<bool> taken(host_.cell_count());
    Index taken_count = 0;
    if (order.empty() && fit_ == Fit::exact) {
      visit(overlay_);
    }
    for (std::size_t depth = 0; depth < order.size() && --budget > 0;) {
      Index& image = overlay_[order[depth]];
      if (image < host_.cell_count()) {
        taken[image] = false;
        --taken_count;
      }
      image = undecided;
      if (tried[depth] == choices) {
        tried[depth--] = 0;  // Leaving the first level wraps round, and ends the loop.
        continue;
      }
      Index choice = tried[depth]++;
      if (const Index only = choice == 0 ? forced(order[depth]) : no_index; only != no_index) {
        choice = only;
        tried[depth] = choices;
      }
      if (choice == host_.cell_count()) {
        image = no_index;
      } else if (!taken[choice] && host_.symbol(choice) == pattern_.symbol(order[depth])) {
        image = choice;
        taken[choice] = true;
        ++taken_count;
      }
      if (image == undecided || !wires_fit(order[depth])) {
        continue;
      }
      if (depth + 1 < order.size()) {
        ++depth;
      } else if (taken_count > 0 && !visit(overlay_)) {
        return;
      }
    }
  }

 private:
  static constexpr Index undecided = no_index - 1;

  [[nodiscard]] bool is_decided(Index port) const {
    return !pattern_.is_free(port) && overlay_[pattern_.cell_of(port)] != undecided;
  }
  /// `no_index` on a new cell.
  [[nodiscard]] Index host_port(Index port) const {
    const Index image = overlay_[pattern_.cell_of(port)];
    return image == no_index ? no_index : host_.port(image, pattern_.slot_of(port));
  }
  [[nodiscard]] bool is_loose(Index port) const {
    return port == no_index || host_.is_free(host_.peer(port));
  }

  /// The host's cell at the end of a wire from a cell that is already laid, or `no_index`.
  [[nodiscard]] Index forced(Index cell) const {
    for (Index slot = 0; slot < pattern_.slots(cell); ++slot) {
      const Index peer = pattern_.peer(pattern_.port(cell, slot));
      if (is_decided(peer) && !is_loose(host_port(peer))) {
        return host_.cell_of(host_.peer(host_port(peer)));
      }
    }
    return no_index;
  }

  [[nodiscard]] bool wires_fit(Index cell) const {
    for (Index slot = 0; slot < pattern_.slots(cell); ++slot) {
      const Index port = pattern_.port(cell, slot);
      const Index peer = pattern_.peer(port);
      if (!is_decided(peer)) {
        continue;
      }
      const Index here = host_port(port);
      const Index there = host_port(peer);
      const bool joined = here != no_index && host_.peer(here) == there;
      if (!joined && (fit_ == Fit::exact || !is_loose(here) || !is_loose(there))) {
        return false;
      }
    }
    return true;
  }

  const Graph& pattern_;
  const Graph& host_;
  Fit fit_;
  Overlay overlay_;
};

}  // namespace

void for_each_overlay(const Graph& pattern, const Graph& host, Fit fit, std::int64_t& budget,
                      const std::function<bool(const Overlay&)>& visit) {
  OverlaySearch(pattern, host, fit).run(budget, visit);
}

Narrowing::Narrowing(const Graph& pattern, const Graph& host, const Overlay& overlay)
    : pattern_(pattern), loops_(pattern.loops() - std::min(pattern.loops(), host.loops())) {
  const auto new_cells = static_cast<Index>(std::ranges::count(overlay, no_index));
  for (Index cell = 0; cell < pattern.cell_count(); ++cell) {
    match_.push_back(overlay[cell] == no_index ? added_cells() : overlay[cell] + new_cells);
    if (overlay[cell] == no_index) {
      added_.push_back(cell);
    }
  }
  const auto end_at = [&](Index port) {
    const Index image = overlay[pattern.cell_of(port)];
    return image == no_index ? End{true, port}
                             : End{false, host.peer(host.port(image, pattern.slot_of(port)))};
  };
  std::vector<bool> used(host.free_count());
  for (Index port = pattern.free_count(); port < pattern.port_count(); ++port) {
    const End end = end_at(port);
    const Index peer = pattern.peer(port);
    if (pattern.is_free(peer)) {
      if (end.added) {
        interface_.push_back(end);
      }
    } else if (end.added || host.is_free(end.port)) {
      if (!end.added) {
        used[end.port] = true;
      }
      if (port < peer) {
        wires_.emplace_back(end, end_at(peer));
      }
    }
  }
  for (Index port = 0; port < host.free_count(); ++port) {
    if (!used[port]) {
      interface_.push_back({false, port});
    }
  }
}

Graph Narrowing::extend(const Graph& net, std::span<const Expr> values) const {
  Graph result(static_cast<Index>(interface_.size()));
  for (const Index cell : added_) {
    result.add_cell(pattern_.symbol(cell), pattern_.parameters(cell));
  }
  for (Expr& parameter : result.all_parameters()) {
    parameter = substitute(parameter, values);
  }
  std::vector<Index> image(net.free_count(), no_index);
  for (Index cell = 0; cell < net.cell_count(); ++cell) {
    const Index copy = result.add_cell(net.symbol(cell), net.parameters(cell));
    for (Index slot = 0; slot < net.slots(cell); ++slot) {
      image.push_back(result.port(copy, slot));
    }
  }
  const auto cell_port = [&](const End& end) {
    return end.added ? result.port(match_[pattern_.cell_of(end.port)], pattern_.slot_of(end.port))
                     : image[net.peer(end.port)];
  };
  for (Index port = 0; port < interface_.size(); ++port) {
    if (interface_[port].added) {
      result.connect(port, cell_port(interface_[port]));
    } else {
      image[interface_[port].port] = port;
    }
  }
  for (Index port = 0; port < net.port_count(); ++port) {
    if (image[port] != no_index && image[net.peer(port)] != no_index) {
      result.connect(image[port], image[net.peer(port)]);
    }
  }
  for (const auto& [a, b] : wires_) {
    result.connect(cell_port(a), cell_port(b));
  }
  result.set_loops(net.loops() + loops_);
  return result;
}

}  // namespace joinable::termination
