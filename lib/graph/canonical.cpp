// Canonical forms. Ports are ordered, so a breadth-first walk from a fixed start numbers a
// component in only one way. The interface fixes the start for all that it reaches; a closed
// component takes the least code over the cells of its rarest symbol. Where those are many,
// `LeastCode` picks one. It would do for all, but setting it up costs more than the few walks that
// the tiny nets of a search need.
#include <algorithm>
#include <map>
#include <numeric>

#include "lib/graph/least_code.hpp"

namespace joinable {
namespace {

void append_number(std::string& code, std::uint64_t number) {
  for (; number >= 0x80; number >>= 7U) {
    code.push_back(static_cast<char>(number | 0x80U));
  }
  code.push_back(static_cast<char>(number));
}

/// `SymbolNumber` gives each symbol the number that stands for it in a code.
template <class SymbolNumber>
class CanonicalWalk {
 public:
  CanonicalWalk(const Graph& graph, SymbolNumber symbol_number)
      : graph_(graph), symbol_number_(symbol_number), numbers_(graph.cell_count(), no_index) {
    order_.reserve(graph.cell_count());
    code_.reserve(2 * graph.port_count() + 8);
    append_number(code_, graph.free_count());
    append_number(code_, graph.loops());
    for (Index port = 0; port < graph.free_count(); ++port) {
      append_port(code_, graph.peer(port));
    }
    // The order grows as its cells are written.
    for (std::size_t next = 0; next < order_.size();) {
      append_cell(code_, order_[next++]);
    }
    if (order_.size() < graph.cell_count()) {
      append_closed_components();
    }
  }

  std::string code() && { return std::move(code_); }
  std::vector<Index> order() && { return std::move(order_); }

 private:
  struct Component {
    std::string code;
    std::vector<Index> cells;
  };

  Index visit(Index cell) {
    if (numbers_[cell] == no_index) {
      numbers_[cell] = static_cast<Index>(order_.size());
      order_.push_back(cell);
    }
    return numbers_[cell];
  }

  void append_port(std::string& code, Index port) {
    const bool is_free = graph_.is_free(port);
    append_number(code, is_free ? 0 : visit(graph_.cell_of(port)) + 1);
    append_number(code, is_free ? port : graph_.slot_of(port));
  }

  void append_label(std::string& code, Index cell) const {
    append_number(code, symbol_number_(graph_.symbol(cell)));
    for (const Expr& parameter : graph_.parameters(cell)) {
      code.append(print(parameter)).push_back(';');
    }
  }

  void append_cell(std::string& code, Index cell) {
    append_label(code, cell);
    for (Index slot = 0; slot < graph_.slots(cell); ++slot) {
      // A wire is written once, from the end that the walk comes to first.
      const Index peer = graph_.peer(graph_.port(cell, slot));
      if (!graph_.is_free(peer) && numbers_[graph_.cell_of(peer)] >= numbers_[cell]) {
        append_port(code, peer);
      }
    }
  }

  /// Walks from `root` and leaves no marks. Gives nothing once the code is past `bound`.
  std::optional<Component> walk_from(Index root, const std::string* bound) {
    Component component;
    order_.clear();
    visit(root);
    int comparison = bound == nullptr ? -1 : 0;
    for (std::size_t next = 0; next < order_.size() && comparison <= 0; ++next) {
      const std::size_t written = component.code.size();
      append_cell(component.code, order_[next]);
      if (comparison == 0) {
        const std::string_view added = std::string_view(component.code).substr(written);
        comparison = added.compare(std::string_view(*bound).substr(written, added.size()));
      }
    }
    for (const Index cell : order_) {
      numbers_[cell] = no_index;
    }
    if (comparison > 0) {
      return std::nullopt;
    }
    component.cells = order_;
    return component;
  }

  /// A cell of a closed component that every renaming picks alike, up to its symmetries.
  Index canonical_root(const std::vector<Index>& cells) {
    // The labels rank the cells by symbol and parameters, so they do not depend on their order.
    std::map<std::string, std::vector<Index>> alike;
    for (Index node = 0; node < cells.size(); ++node) {
      std::string label;
      append_label(label, cells[node]);
      alike[label].push_back(node);
      numbers_[cells[node]] = node;
    }
    LeastCode least;
    NodeGraph& nodes = least.graph;
    nodes.labels.resize(cells.size());
    for (Index rank = 0; const auto& entry : alike) {
      std::ranges::for_each(entry.second, [&](Index node) { nodes.labels[node] = rank; });
      ++rank;
    }
    nodes.first.push_back(0);
    for (const Index cell : cells) {
      for (Index slot = 0; slot < graph_.slots(cell); ++slot) {
        const Index peer = graph_.peer(graph_.port(cell, slot));
        nodes.peers.push_back({numbers_[graph_.cell_of(peer)], graph_.slot_of(peer)});
      }
      nodes.first.push_back(nodes.port_count());
    }
    std::ranges::for_each(cells, [&](Index cell) { numbers_[cell] = no_index; });
    least.find(Deadline());
    return cells[least.order[0]];
  }

  Component least_walk(Index start) {
    constexpr std::size_t most_roots = 16;
    Component best = *walk_from(start, nullptr);
    if (best.cells.size() == 1) {
      return best;
    }
    std::map<std::uint32_t, std::vector<Index>> by_symbol;
    for (const Index cell : best.cells) {
      by_symbol[symbol_number_(graph_.symbol(cell))].push_back(cell);
    }
    std::vector<Index> roots = std::ranges::min_element(by_symbol, {}, [](const auto& entry) {
                                 return entry.second.size();
                               })->second;
    if (roots.size() > most_roots) {
      roots = {canonical_root(best.cells)};
    }
    best = *walk_from(roots[0], nullptr);
    for (const Index root : std::span(roots).subspan(1)) {
      if (std::optional<Component> found = walk_from(root, &best.code)) {
        best = std::move(*found);
      }
    }
    return best;
  }

  void append_closed_components() {
    std::vector<Index> order = order_;
    std::vector<Component> components;
    for (Index start = 0; start < graph_.cell_count(); ++start) {
      if (numbers_[start] == no_index) {
        for (const Index cell : components.emplace_back(least_walk(start)).cells) {
          numbers_[cell] = 0;
        }
      }
    }
    std::ranges::sort(components, {}, &Component::code);
    for (const Component& component : components) {
      code_ += component.code;
      order.insert(order.end(), component.cells.begin(), component.cells.end());
    }
    order_ = std::move(order);
  }

  const Graph& graph_;
  SymbolNumber symbol_number_;
  std::vector<Index> numbers_;
  std::vector<Index> order_;
  std::string code_;
};

}  // namespace

std::string canonical_key(const Graph& graph) {
  assert(graph.is_wired());
  return CanonicalWalk(graph, [](Symbol symbol) { return symbol.id(); }).code();
}

std::string canonical_key(const GraphSum& sum) {
  if (sum.size() == 1) {
    return canonical_key(sum[0]);
  }
  std::vector<std::string> keys;
  for (const Graph& summand : sum) {
    keys.push_back(canonical_key(summand));
  }
  std::ranges::sort(keys);
  // No number is written with a final zero group, so no single graph's key starts like this.
  std::string key("\x80\x00", 2);
  for (const std::string& part : keys) {
    append_number(key, part.size());
    key += part;
  }
  return key;
}

Context canonical_form(const Context& context) {
  const Graph graph = to_graph(context);
  std::map<Symbol, std::uint32_t> ranks;
  for (Index cell = 0; cell < graph.cell_count(); ++cell) {
    ranks.emplace(graph.symbol(cell), 0);
  }
  for (std::uint32_t rank = 0; auto& entry : ranks) {
    entry.second = rank++;
  }
  const auto rank_of = [&](Symbol symbol) { return ranks.at(symbol); };

  Graph form(graph.free_count());
  std::vector<Index> images(graph.port_count());
  std::iota(images.begin(), images.end(), 0);
  for (const Index cell : CanonicalWalk(graph, rank_of).order()) {
    const Index image = graph.copy_cell(cell, form);
    for (Index slot = 0; slot < graph.slots(cell); ++slot) {
      images[graph.port(cell, slot)] = form.port(image, slot);
    }
  }
  for (Index port = 0; port < graph.port_count(); ++port) {
    form.connect(images[port], images[graph.peer(port)]);
  }
  form.set_loops(graph.loops());
  return to_context(form);
}

bool equal(const Context& a, const Context& b) {
  return canonical_key(to_graph(a)) == canonical_key(to_graph(b));
}

bool equal(const NamedSum& a, const NamedSum& b) {
  const std::optional<Sum> other = aligned(b, a.names);
  return other && canonical_key(to_graphs(a.summands)) == canonical_key(to_graphs(*other));
}

}  // namespace joinable
