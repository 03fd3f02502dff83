// Rigid cells: the counterpart on nets of `tcap`. All cells start out rigid, and a cell loses that
// once a usable left side fits over it, where a wire to a cell that is not rigid may lead anywhere.
// What remains is in every reduct, so two nets whose rigid parts clash never meet.
#include <algorithm>

#include "checkers/provers/separation/invariants.hpp"

namespace joinable::separation {
namespace {

/// What is sure about all reducts of a net or, without a future, about all hosts of a left side.
struct Sketch {
  const Graph& graph;
  const Future* future = nullptr;
  Bits rigid;

  [[nodiscard]] bool is_sure(Index port) const {
    return graph.is_free(port) ? future != nullptr
                               : future == nullptr || rigid[graph.cell_of(port)];
  }
};

class Fitting {
 public:
  Fitting(const Alphabet& alphabet, Work& work) : alphabet_(alphabet), work_(work) {}

  /// Whether one net can fit both sketches, with `cell_a` and `cell_b` the same cell. Without
  /// cells, the two start out from their free ports.
  bool fit(const Sketch& a, const Sketch& b, Index cell_a = no_index, Index cell_b = no_index) {
    for (const auto& [x, y] : paired_) {
      partner_in_b_[x] = partner_in_a_[y] = no_index;
    }
    paired_.clear();
    partner_in_b_.resize(std::max<std::size_t>(partner_in_b_.size(), a.graph.cell_count()),
                         no_index);
    partner_in_a_.resize(std::max<std::size_t>(partner_in_a_.size(), b.graph.cell_count()),
                         no_index);
    if (cell_a != no_index && !pair_up(a.graph, b.graph, cell_a, cell_b)) {
      return false;
    }
    for (Index port = 0; cell_a == no_index && port < a.graph.free_count(); ++port) {
      if (!follow(a, b, port, port)) {
        return false;
      }
    }
    // The list grows on the way.
    for (std::size_t next = 0; next < paired_.size();) {
      const auto [x, y] = paired_[next++];
      for (Index slot = 0; slot < a.graph.slots(x); ++slot) {
        if (!follow(a, b, a.graph.port(x, slot), b.graph.port(y, slot))) {
          return false;
        }
      }
    }
    return true;
  }

  /// The cells that the last call laid on each other.
  [[nodiscard]] const std::vector<IndexPair>& paired() const { return paired_; }

 private:
  bool pair_up(const Graph& a, const Graph& b, Index x, Index y) {
    work_.spend();
    if (partner_in_b_[x] != no_index || partner_in_a_[y] != no_index) {
      return partner_in_b_[x] == y;
    }
    const auto may_agree = [](const Expr& u, const Expr& v) {
      return !u.is_constant() || !v.is_constant() || u.value() == v.value();
    };
    if (a.symbol(x) != b.symbol(y) ||
        !std::ranges::equal(a.parameters(x), b.parameters(y), may_agree)) {
      return false;
    }
    partner_in_b_[x] = y;
    partner_in_a_[y] = x;
    paired_.emplace_back(x, y);
    return true;
  }

  bool follow(const Sketch& a, const Sketch& b, Index port_a, Index port_b) {
    const Index far_a = a.graph.peer(port_a);
    const Index far_b = b.graph.peer(port_b);
    const auto allows = [&](const Sketch& other, const Graph& graph, Index near, Index far) {
      return other.future == nullptr ||
             other.future->neighbours[alphabet_.end(graph, near)][alphabet_.end(graph, far)];
    };
    if (!a.is_sure(far_a)) {
      return !b.is_sure(far_b) || allows(a, b.graph, port_b, far_b);
    }
    if (!b.is_sure(far_b)) {
      return allows(b, a.graph, port_a, far_a);
    }
    return alphabet_.end(a.graph, far_a) == alphabet_.end(b.graph, far_b) &&
           (a.graph.is_free(far_a) ||
            pair_up(a.graph, b.graph, a.graph.cell_of(far_a), b.graph.cell_of(far_b)));
  }

  const Alphabet& alphabet_;
  Work& work_;
  std::vector<IndexPair> paired_;
  std::vector<Index> partner_in_a_;
  std::vector<Index> partner_in_b_;
};

/// Whether some cell of `a` can be `cell` of `b`.
bool has_counterpart(const Sketch& a, const Sketch& b, Index cell, Fitting& fitting, Work& work) {
  work.spend(1 + a.graph.cell_count() / 8);
  for (Index other = 0; other < a.graph.cell_count(); ++other) {
    if (a.graph.symbol(other) == b.graph.symbol(cell) && fitting.fit(a, b, other, cell)) {
      return true;
    }
  }
  return false;
}

Sketch sketch(const Side& side, Fitting& fitting, Work& work) {
  const Index cells = side.net.cell_count();
  Sketch result{side.net, &side.future, Bits(cells).set()};
  // Loss spreads along chains of cells, so the sweeps take turns in direction.
  for (bool shrank = true, upward = true; shrank; upward = !upward) {
    shrank = false;
    for (Index i = 0; i < cells; ++i) {
      const Index cell = upward ? i : cells - 1 - i;
      if (result.rigid[cell] && std::ranges::any_of(side.future.moves, [&](const Move& move) {
            return has_counterpart({*move.left}, result, cell, fitting, work);
          })) {
        shrank = true;
        for (const IndexPair& covered : fitting.paired()) {
          result.rigid.reset(covered.second);
        }
      }
    }
  }
  return result;
}

/// A rigid cell of `own` that `other` neither has nor can make.
std::optional<Index> find_anchor(const Sketch& own, const Sketch& other, const Alphabet& alphabet,
                                 Fitting& fitting, Work& work) {
  if (own.rigid.none()) {
    return std::nullopt;
  }
  Bits made(alphabet.size());
  for (const Move& move : other.future->moves) {
    for (Index cell = 0; cell < move.right->cell_count(); ++cell) {
      made.set(alphabet.letter(move.right->symbol(cell)));
    }
  }
  for (Index cell = 0; cell < own.graph.cell_count(); ++cell) {
    if (own.rigid[cell] && !made[alphabet.letter(own.graph.symbol(cell))] &&
        !has_counterpart(other, own, cell, fitting, work)) {
      return cell;
    }
  }
  return std::nullopt;
}

std::vector<Index> members(const Bits& bits) {
  std::vector<Index> result;
  for (auto bit = bits.find_first(); bit != Bits::npos; bit = bits.find_next(bit)) {
    result.push_back(static_cast<Index>(bit));
  }
  return result;
}

}  // namespace

Found find_rigid_cells(const Problem& problem, Work& work) {
  for (const Side& side : {problem.first, problem.second}) {
    if (std::ranges::any_of(side.future.moves,
                            [](const Move& move) { return has_bare_wire(*move.left); })) {
      return std::nullopt;
    }
  }
  Fitting fitting(problem.alphabet, work);
  const Sketch first = sketch(problem.first, fitting, work);
  const Sketch second = sketch(problem.second, fitting, work);
  evidence::RigidCells found;
  if (fitting.fit(first, second)) {
    found.anchor = find_anchor(first, second, problem.alphabet, fitting, work);
    if (!found.anchor) {
      found.anchor = find_anchor(second, first, problem.alphabet, fitting, work);
      found.anchor_in_second = true;
    }
    if (!found.anchor) {
      return std::nullopt;
    }
  }
  found.first = members(first.rigid);
  found.second = members(second.rigid);
  return found;
}

}  // namespace joinable::separation
