// A cell whose principal port meets an auxiliary port is a subtree of that port's cell. Every other
// cell is the root of a tree, and what no root reaches hangs on a vicious circle, which is cut open
// at one wire.
#include "lib/reducer/equations.hpp"

#include <algorithm>
#include <utility>

namespace joinable::reducer {
namespace {

class TreeCutter {
 public:
  TreeCutter(const Graph& net, std::optional<Symbol> immediate, std::span<const Index> fields)
      : net_(net),
        immediate_(immediate),
        fields_(fields),
        written_(net.cell_count()),
        wire_at_(net.port_count(), no_index) {}

  Equations run() && {
    Body& body = result_.body;
    body.loops = net_.loops();
    for (Index port = 0; port < net_.free_count(); ++port) {
      if (net_.is_free(net_.peer(port)) && port < net_.peer(port)) {
        body.field(field(port)).field(field(net_.peer(port))).equation();
      }
    }
    for (Index cell = 0; cell < net_.cell_count(); ++cell) {
      const Index peer = net_.peer(net_.port(cell, 0));
      if (!written_[cell] && (net_.is_free(peer) || net_.slot_of(peer) == 0)) {
        write_equation(cell);
      }
    }
    std::vector<bool> climbed(net_.cell_count());
    for (Index cell = 0; cell < net_.cell_count(); ++cell) {
      if (!written_[cell]) {
        Index top = cell;
        for (; !climbed[top]; top = net_.cell_of(net_.peer(net_.port(top, 0)))) {
          climbed[top] = true;
        }
        write_equation(top);
      }
    }
    return std::move(result_);
  }

 private:
  [[nodiscard]] Index field(Index port) const { return fields_.empty() ? port : fields_[port]; }

  void write_equation(Index root) {
    write_tree(root);
    if (const Index other = write_leaf(net_.port(root, 0)); other != no_index) {
      write_tree(other);
    }
    result_.body.equation();
  }

  void write_tree(Index root) {
    std::vector<std::pair<Index, Index>> path{{root, 1}};
    written_[root] = true;
    while (!path.empty()) {
      const auto [cell, slot] = path.back();
      if (slot < net_.slots(cell)) {
        ++path.back().second;
        if (const Index child = write_leaf(net_.port(cell, slot)); child != no_index) {
          written_[child] = true;
          path.emplace_back(child, 1);
        }
        continue;
      }
      for (const Expr& parameter : net_.parameters(cell)) {
        result_.body.number(parameter);
      }
      if (net_.symbol(cell) != immediate_) {
        result_.body.cell(net_.symbol(cell));
      }
      path.pop_back();
    }
  }

  /// Writes what `port` leads to, unless that is the root of a new tree: then returns its cell.
  Index write_leaf(Index port) {
    const Index peer = net_.peer(port);
    if (net_.is_free(peer)) {
      result_.body.field(field(peer));
    } else if (net_.slot_of(peer) == 0 && !written_[net_.cell_of(peer)]) {
      return net_.cell_of(peer);
    } else {
      if (wire_at_[port] == no_index) {
        wire_at_[port] = wire_at_[peer] = static_cast<Index>(result_.wire_ports.size());
        result_.wire_ports.push_back(port);
      }
      result_.body.wire(wire_at_[port]);
    }
    return no_index;
  }

  const Graph& net_;
  std::optional<Symbol> immediate_;
  std::span<const Index> fields_;
  std::vector<bool> written_;
  std::vector<Index> wire_at_;
  Equations result_;
};

/// Builds a graph while its wires are still in pieces. An end is a port of the graph, or one end of
/// a piece; joining two ends fuses their pieces, so only ports are left when all are joined.
class Splicer {
 public:
  static constexpr Index piece_bit = Index{1} << 31;

  Splicer(Graph& graph, Index pieces) : graph_(graph), far_(std::size_t{2} * pieces) {
    for (Index end = 0; end < far_.size(); ++end) {
      far_[end] = (end ^ 1) | piece_bit;
    }
  }

  void join(Index a, Index b) {
    const Index beyond_a = beyond(a);
    const Index beyond_b = beyond(b);
    if (beyond_a == b) {
      graph_.set_loops(graph_.loops() + 1);
    } else if (((beyond_a | beyond_b) & piece_bit) == 0) {
      graph_.connect(beyond_a, beyond_b);
    } else {
      lead(beyond_a, beyond_b);
      lead(beyond_b, beyond_a);
    }
  }

 private:
  [[nodiscard]] Index beyond(Index end) const {
    return (end & piece_bit) == 0 ? end : far_[end ^ piece_bit];
  }
  void lead(Index end, Index to) {
    if ((end & piece_bit) != 0) {
      far_[end ^ piece_bit] = to;
    }
  }

  Graph& graph_;
  std::vector<Index> far_;
};

}  // namespace

std::vector<std::uint32_t> term_starts(std::span<const Item> items) {
  std::vector<std::uint32_t> starts(items.size());
  for (std::uint32_t at = 0; at < items.size(); ++at) {
    const Item& item = items[at];
    std::uint32_t children = item.kind == Item::Kind::equation ? 2 : 0;
    if (item.kind == Item::Kind::cell) {
      children = field_count(item.symbol);
    }
    for (starts[at] = at; children > 0; --children) {
      starts[at] = starts[starts[at] - 1];
    }
  }
  return starts;
}

Equations to_equations(const Graph& net, std::optional<Symbol> immediate,
                       std::span<const Index> fields) {
  return TreeCutter(net, immediate, fields).run();
}

Graph from_equations(const Body& body, std::optional<Symbol> immediate, Index free_count,
                     std::span<const Index> ports) {
  Graph graph(free_count);
  graph.set_loops(body.loops);
  Splicer splicer(graph, body.wires);
  std::vector<bool> seen(body.wires);
  // A number is a parameter or an immediate cell, and only its parent can tell which.
  struct Term {
    Index end;
    const Expr* number;
  };
  std::vector<Term> terms;
  const auto pop_end = [&] {
    const Term term = terms.back();
    terms.pop_back();
    return term.number == nullptr
               ? term.end
               : graph.port(graph.add_cell(immediate.value(), {term.number, 1}), 0);
  };
  for (const Item& item : body.items) {
    switch (item.kind) {
      case Item::Kind::field:
        terms.push_back({ports.empty() ? item.index : ports[item.index], nullptr});
        break;
      case Item::Kind::wire:
        terms.push_back(
            {(2 * item.index + (seen[item.index] ? 1 : 0)) | Splicer::piece_bit, nullptr});
        seen[item.index] = true;
        break;
      case Item::Kind::number:
        terms.push_back({no_index, &body.numbers[item.index]});
        break;
      case Item::Kind::cell: {
        std::vector<Expr> parameters;
        for (Index left = item.symbol.parameter_count(); left > 0; --left) {
          parameters.push_back(*terms.back().number);
          terms.pop_back();
        }
        std::ranges::reverse(parameters);
        const Index cell = graph.add_cell(item.symbol, parameters);
        for (Index slot = item.symbol.arity(); slot > 0; --slot) {
          splicer.join(graph.port(cell, slot), pop_end());
        }
        terms.push_back({graph.port(cell, 0), nullptr});
        break;
      }
      case Item::Kind::equation: {
        const Index right = pop_end();
        splicer.join(pop_end(), right);
        break;
      }
    }
  }
  assert(terms.empty() && graph.is_wired());
  return graph;
}

}  // namespace joinable::reducer
