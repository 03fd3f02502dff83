// Sets of values. A step changes no cell outside its redex. So "all cells are accepted" is kept if
// each rule keeps it, and "some cell is not accepted" is kept if each rule with only accepted cells
// on its right has only such cells on its left. A common reduct would satisfy both.
#include "checkers/kernel/separation/values.hpp"

#include "checkers/kernel/orders/arithmetic.hpp"
#include "checkers/kernel/ranges.hpp"

namespace joinable::kernel {

void StepValues::require_always(const Move& move, const Expr& claim, const char* message) {
  if (claim.is_true()) {
    return;
  }
  if (!stays_in_range_) {
    stays_in_range_ = in_range(system_, side_.net().net()).is_true() &&
                      !rule_that_leaves_range(system_, deadline_);
  }
  const Expr applies = *stays_in_range_ ? both(in_range(system_, move.left->net()), *move.condition)
                                        : *move.condition;
  conditions_.require_impossible(both(applies, negation(claim)), message);
}

void require_total(const std::vector<Expr>& by_symbol, const EndNumbering& numbering) {
  require(by_symbol.size() == numbering.symbols().size(), "a symbol has no expression");
  for (std::size_t i = 0; i < by_symbol.size(); ++i) {
    require_total(by_symbol[i], numbering.symbols()[i].parameter_count());
  }
}

void check_invariant(const TwoSides& sides, const evidence::ValueSets& sets) {
  const EndNumbering& numbering = sides.first.numbering();
  const auto has_only = [&](const std::vector<Expr>& set, const Context& net) {
    Expr all = Expr::constant(1);
    for (const Cell& cell : net.net().cells()) {
      all = both(all, substitute(set[numbering.letter(cell.symbol)], cell.parameters));
    }
    return all;
  };
  const auto require_closed = [&](const std::vector<Expr>& set, const Side& side,
                                  StepValues& values) {
    require_total(set, numbering);
    require(has_only(set, side.net()).is_true(), "a cell of a net is outside its set of values");
    for (const Move& move : side.moves()) {
      values.require_always(move,
                            either(negation(has_only(set, *move.left)), has_only(set, *move.right)),
                            "a usable rule leaves a set of values");
    }
  };
  const Side& accepted = sets.accepts_second ? sides.second : sides.first;
  const Side& rejected = sets.accepts_second ? sides.first : sides.second;
  StepValues of_accepted(sides.system, accepted, sides.deadline);
  StepValues of_rejected(sides.system, rejected, sides.deadline);
  require_closed(sets.accepted, accepted, of_accepted);
  require_closed(sets.possible, rejected, of_rejected);
  require(has_only(sets.accepted, rejected.net()).is_false(),
          "the set of values accepts both nets");
  for (const Move& move : rejected.moves()) {
    const Expr enters = both(
        has_only(sets.possible, *move.left),
        both(has_only(sets.accepted, *move.right), negation(has_only(sets.accepted, *move.left))));
    of_rejected.require_always(move, negation(enters), "a usable rule enters a set of values");
  }
}

}  // namespace joinable::kernel
