// Wire colourings from the solver: a finite ordered interpretation for nets of any shape. Each
// symbol has an unknown Boolean tensor, and a net stands for their contraction along its wires.
#include <algorithm>
#include <map>

#include "checkers/provers/separation/circuit.hpp"
#include "checkers/provers/separation/invariants.hpp"

namespace joinable::separation {
namespace {

/// A formula for each colouring of some wires, each named after its lesser port.
struct Tensor {
  std::vector<Index> wires;
  std::vector<Circuit::Gate> entries;
};

class UnknownColouring {
 public:
  UnknownColouring(const Alphabet& alphabet, Index colours, Circuit& circuit)
      : alphabet_(alphabet), colours_(colours), circuit_(circuit) {}

  Found solve(const Side& accepted, const Side& rejected, bool accepts_second) {
    for (const Move& move : accepted.future.moves) {
      require_included(*move.left, *move.right);
    }
    for (const Move& move : rejected.future.moves) {
      require_included(*move.right, *move.left);
    }
    std::vector<Circuit::Gate> apart = boundaries(accepted.net);
    const std::vector<Circuit::Gate> other = boundaries(rejected.net);
    for (std::size_t i = 0; i < apart.size(); ++i) {
      apart[i] = circuit_.both(apart[i], !other[i]);
    }
    circuit_.require(circuit_.any(apart));
    if (!circuit_.solve()) {
      return std::nullopt;
    }
    const auto boundary =
        std::ranges::find_if(apart, [&](auto gate) { return circuit_.holds(gate); });
    evidence::WireColouring colouring{
        colours_,
        {},
        digits(boundary - apart.begin(), colours_, accepted.net.free_count()),
        accepts_second};
    colouring.allowed.resize(alphabet_.size());
    for (const auto& [letter, table] : tables_) {
      for (std::size_t i = 0; i < table.size(); ++i) {
        if (circuit_.holds(table[i])) {
          colouring.allowed[letter].push_back(
              digits(i, colours_, alphabet_.symbols()[letter].arity() + 1));
        }
      }
    }
    return colouring;
  }

 private:
  Tensor of_cell(const Graph& graph, Index cell) {
    auto& table = tables_[alphabet_.letter(graph.symbol(cell))];
    if (table.empty()) {
      table = circuit_.unknowns(circuit_.tuples(colours_, graph.slots(cell)));
    }
    Tensor tensor{{}, table};
    for (Index slot = 0; slot < graph.slots(cell); ++slot) {
      tensor.wires.push_back(std::min(graph.port(cell, slot), graph.peer(graph.port(cell, slot))));
    }
    return tensor;
  }

  /// Sums over the wires that occur twice.
  Tensor contract(const Tensor& a, const Tensor& b, std::vector<Index>& colour_of) {
    std::map<Index, int> ends;
    for (const Tensor* tensor : {&a, &b}) {
      for (const Index wire : tensor->wires) {
        ++ends[wire];
      }
    }
    Tensor result;
    std::vector<Index> summed;
    for (const auto& [wire, count] : ends) {
      (count == 1 ? result.wires : summed).push_back(wire);
    }
    const std::size_t total = circuit_.tuples(colours_, ends.size());
    const std::size_t each = circuit_.tuples(colours_, summed.size());
    for (std::size_t row = 0; row < total / each; ++row) {
      assign(result.wires, row, colour_of);
      std::vector<Circuit::Gate> ways;
      for (std::size_t inner = 0; inner < each; ++inner) {
        assign(summed, inner, colour_of);
        ways.push_back(circuit_.both(entry(a, colour_of), entry(b, colour_of)));
      }
      result.entries.push_back(circuit_.any(std::move(ways)));
    }
    return result;
  }

  void assign(const std::vector<Index>& wires, std::size_t number,
              std::vector<Index>& colour_of) const {
    const std::vector<Index> colours = digits(number, colours_, wires.size());
    for (std::size_t i = 0; i < wires.size(); ++i) {
      colour_of[wires[i]] = colours[i];
    }
  }

  [[nodiscard]] Circuit::Gate entry(const Tensor& tensor,
                                    const std::vector<Index>& colour_of) const {
    return tensor.entries[tuple_number(colour_of, tensor.wires, colours_)];
  }

  /// For each colouring of the free ports, whether it extends to the net. The cells are taken in
  /// the kernel's order, so what fits here fits there.
  std::vector<Circuit::Gate> boundaries(const Graph& graph) {
    std::vector<Tensor> cells;
    cells.reserve(graph.cell_count());
    for (Index cell = 0; cell < graph.cell_count(); ++cell) {
      cells.push_back(of_cell(graph, cell));
    }
    std::vector<Index> colour_of(graph.port_count());
    Tensor whole{{}, {circuit_.constant(true)}};
    while (!cells.empty()) {
      circuit_.work().spend(cells.size() / 16);
      const auto next = std::ranges::min_element(cells, {}, [&](const Tensor& cell) {
        return std::ssize(cell.wires) - 2 * std::ranges::count_if(cell.wires, [&](Index wire) {
                                          return std::ranges::binary_search(whole.wires, wire);
                                        });
      });
      whole = contract(whole, *next, colour_of);
      cells.erase(next);
    }
    std::vector<Circuit::Gate> result(circuit_.tuples(colours_, graph.free_count()));
    for (std::size_t row = 0; row < result.size(); ++row) {
      const std::vector<Index> colours = digits(row, colours_, graph.free_count());
      bool bare_wires_agree = true;
      for (Index port = 0; port < graph.free_count(); ++port) {
        colour_of[port] = colours[port];
        if (graph.is_free(graph.peer(port)) && colours[port] != colours[graph.peer(port)]) {
          bare_wires_agree = false;
        }
      }
      result[row] = bare_wires_agree ? entry(whole, colour_of) : circuit_.constant(false);
    }
    return result;
  }

  void require_included(const Graph& lesser, const Graph& greater) {
    const std::vector<Circuit::Gate> premises = boundaries(lesser);
    const std::vector<Circuit::Gate> conclusions = boundaries(greater);
    for (std::size_t i = 0; i < premises.size(); ++i) {
      circuit_.require_implies(premises[i], conclusions[i]);
    }
  }

  const Alphabet& alphabet_;
  Index colours_;
  Circuit& circuit_;
  std::map<Index, std::vector<Circuit::Gate>> tables_;
};

}  // namespace

Found solve_for_colouring(const Problem& problem, bool accepts_second, Index colours,
                          Circuit& circuit) {
  return UnknownColouring(problem.alphabet, colours, circuit)
      .solve(accepts_second ? problem.second : problem.first,
             accepts_second ? problem.first : problem.second, accepts_second);
}

}  // namespace joinable::separation
