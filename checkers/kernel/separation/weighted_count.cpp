// Weighted counts. A step changes the number of cells of each symbol by what its two sides show.
// Loops change by that too, except that gluing can close a bare wire of either side into a loop.
#include "checkers/kernel/separation/values.hpp"

namespace joinable::kernel {

void check_invariant(const TwoSides& sides, const evidence::WeightedCount& count) {
  const EndNumbering& numbering = sides.first.numbering();
  require(count.weights.size() == numbering.symbols().size() + 1, "a symbol has no weight");
  const Integer& loop = count.weights.back();
  require(!sides.system.ignore_loops || loop == 0, "ignored loops have a weight");
  if (!count.by_parameters.empty()) {
    require_total(count.by_parameters, numbering);
  }

  const auto weight = [&](const Context& net) {
    Integer total = loop * static_cast<std::int64_t>(net.net().loops().size());
    Expr rest;
    for (const Cell& cell : net.net().cells()) {
      const std::uint32_t letter = numbering.letter(cell.symbol);
      total = total + count.weights[letter];
      if (!count.by_parameters.empty() && !count.by_parameters[letter].is_false()) {
        rest =
            Expr::binary(Op::add, rest, substitute(count.by_parameters[letter], cell.parameters));
      }
    }
    return Expr::binary(Op::add, rest, Expr::constant(total));
  };
  const auto is_harmless = [&](const Expr& gain) {
    return count.modulus == 0
               ? Expr::binary(Op::greater_equal, gain, Expr())
               : negation(Expr::binary(Op::remainder, gain, Expr::constant(count.modulus)));
  };
  const auto gain = [&](const Context& from, const Context& to) {
    return Expr::binary(Op::subtract, weight(to), weight(from));
  };
  for (const Side* side : {&sides.first, &sides.second}) {
    const bool is_first = side == &sides.first;
    const Integer by_loop = is_first ? loop : 0 - loop;
    StepValues values(sides.system, *side, sides.deadline);
    for (const Move& move : side->moves()) {
      sides.deadline.enforce();
      values.require_always(
          move,
          is_harmless(is_first ? gain(*move.left, *move.right) : gain(*move.right, *move.left)),
          "a usable rule changes the count");
      require(
          (!has_bare_wire(*move.right) || is_harmless(Expr::constant(by_loop)).is_true()) &&
              (!has_bare_wire(*move.left) || is_harmless(Expr::constant(0 - by_loop)).is_true()),
          "a usable rule can change the count by a loop");
    }
  }
  require(is_harmless(gain(sides.first.net(), sides.second.net())).is_false(),
          "the count does not tell the nets apart");
}

}  // namespace joinable::kernel
