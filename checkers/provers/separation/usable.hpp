// Which wires the reducts of a net can have, and so which rules can ever fire.
#pragma once

#include <boost/dynamic_bitset.hpp>
#include <map>
#include <memory>
#include <vector>

#include "checkers/evidence/separation.hpp"
#include "checkers/provers/separation/work.hpp"
#include "lib/graph/rewriter.hpp"

namespace joinable::separation {

using Bits = boost::dynamic_bitset<>;
using IndexPair = std::pair<Index, Index>;

/// One summand of one branch of a rule.
struct Move {
  const Graph* left;
  const Graph* right;
  const Expr* condition;
};

bool has_bare_wire(const Graph& graph);

struct Future {
  /// For each end, those that a wire may join it to.
  std::vector<Bits> neighbours;
  /// Of the usable rules, each after those that make it usable.
  std::vector<Move> moves;
  /// Whether a usable rule has `0` on its right.
  bool may_vanish = false;

  [[nodiscard]] evidence::PossibleWires wires() const;
};

/// Numbers symbols and ends as the evidence does, and remembers the futures of nets.
class Alphabet {
 public:
  /// `symbols` holds at least those of the system.
  Alphabet(const Rewriter& rewriter, std::vector<Symbol> symbols);

  [[nodiscard]] const System& system() const { return rewriter_->system(); }
  [[nodiscard]] const std::vector<Symbol>& symbols() const { return symbols_; }
  [[nodiscard]] Index size() const { return static_cast<Index>(symbols_.size()); }
  /// `no_index` for a symbol that is not here.
  [[nodiscard]] Index letter(Symbol symbol) const {
    return symbol.id() < letters_.size() ? letters_[symbol.id()] : no_index;
  }
  /// The letter past the last gives the end of the first free port.
  [[nodiscard]] Index first_end(Index letter) const { return first_ends_[letter]; }
  [[nodiscard]] Index end(const Graph& graph, Index port) const {
    return graph.is_free(port)
               ? first_ends_.back() + port
               : first_ends_[letter(graph.symbol(graph.cell_of(port)))] + graph.slot_of(port);
  }

  /// Null if there are too many ends for a table of their pairs.
  std::shared_ptr<const Future> future(const Graph& net, bool reduces, const Deadline& deadline);

 private:
  [[nodiscard]] bool is_usable(const Graph& left, const Future& future) const;
  bool add_wires(const Move& move, Future& future) const;
  void close(Future& future, const Deadline& deadline) const;

  const Rewriter* rewriter_;
  std::vector<Symbol> symbols_;
  std::vector<Index> letters_;
  std::vector<Index> first_ends_;
  std::map<std::vector<IndexPair>, std::shared_ptr<const Future>> futures_;
  std::size_t cached_bytes_ = 0;
};

struct Side {
  const Graph& net;
  const Future& future;
};

/// Two nets to keep apart.
struct Problem {
  const Alphabet& alphabet;
  Side first;
  Side second;
};

}  // namespace joinable::separation
