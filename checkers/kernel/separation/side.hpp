// One of two nets that are said never to meet, with the rules that its reducts can use.
#pragma once

#include <map>
#include <set>
#include <vector>

#include "checkers/evidence/separation.hpp"
#include "checkers/kernel/kernel.hpp"

namespace joinable::kernel {

using Numbers = std::vector<std::uint32_t>;
using NumberSet = std::set<std::uint32_t>;

/// The numbering of symbols and of wire ends that the evidence uses.
class EndNumbering {
 public:
  explicit EndNumbering(const std::vector<Symbol>& symbols);

  [[nodiscard]] const std::vector<Symbol>& symbols() const { return symbols_; }
  [[nodiscard]] std::uint32_t letter(Symbol symbol) const;
  [[nodiscard]] std::uint32_t cell_end(Symbol symbol, std::uint32_t slot) const;
  [[nodiscard]] std::uint32_t free_end(std::uint32_t position) const { return ends_ + position; }
  [[nodiscard]] std::uint32_t end(const Context& net, Port port) const;

 private:
  std::vector<Symbol> symbols_;
  std::map<Symbol, std::uint32_t> letters_;
  Numbers first_ends_;
  std::uint32_t ends_ = 0;
};

/// Where a free port stands in the interface.
std::uint32_t interface_position(const Context& net, Port port);
bool has_bare_wire(const Context& net);

/// One summand of one branch of a usable rule.
struct Move {
  const Context* left;
  const Context* right;
  const Expr* condition;
};

class Side {
 public:
  /// Requires that `wires` holds those of the net and is closed under the rules it makes usable.
  Side(const EndNumbering& numbering, const Context& net, std::span<const Rule> rules,
       const evidence::PossibleWires& wires, const Deadline& deadline);

  [[nodiscard]] const EndNumbering& numbering() const { return *numbering_; }
  [[nodiscard]] const Context& net() const { return *net_; }
  [[nodiscard]] const std::vector<Move>& moves() const { return moves_; }
  /// Whether a usable rule has `0` on its right.
  [[nodiscard]] bool may_vanish() const { return may_vanish_; }
  [[nodiscard]] const NumberSet& neighbours(std::uint32_t end) const;

 private:
  [[nodiscard]] bool is_usable(const Net& left) const;
  void require_closed(const Move& move, const Deadline& deadline) const;

  const EndNumbering* numbering_;
  const Context* net_;
  std::map<std::uint32_t, NumberSet> neighbours_;
  std::vector<Move> moves_;
  bool may_vanish_ = false;
};

struct TwoSides {
  const System& system;
  const Side& first;
  const Side& second;
  const Deadline& deadline;
};

void check_invariant(const TwoSides& sides, const evidence::DisjointWires& wires);
void check_invariant(const TwoSides& sides, const evidence::RigidCells& rigid);
void check_invariant(const TwoSides& sides, const evidence::WeightedCount& count);
void check_invariant(const TwoSides& sides, const evidence::DisjointLanguages& languages);
void check_invariant(const TwoSides& sides, const evidence::OrderedAlgebra& algebra);
void check_invariant(const TwoSides& sides, const evidence::WireColouring& colouring);
void check_invariant(const TwoSides& sides, const evidence::ValueSets& sets);

}  // namespace joinable::kernel
