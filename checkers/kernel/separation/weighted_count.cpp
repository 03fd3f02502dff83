// Weighted counts. A step changes the number of cells of each symbol by what its two sides show.
// Loops change by that too, except that gluing can close a bare wire of either side into a loop.
#include "checkers/kernel/separation/side.hpp"

namespace joinable::kernel {

void check_invariant(const TwoSides& sides, const evidence::WeightedCount& count) {
  const EndNumbering& numbering = sides.first.numbering();
  require(count.weights.size() == numbering.symbols().size() + 1, "a symbol has no weight");
  const Integer& loop = count.weights.back();
  require(!sides.system.ignore_loops || loop == 0, "ignored loops have a weight");

  const auto weight = [&](const Context& net) {
    Integer total = loop * static_cast<std::int64_t>(net.net().loops().size());
    for (const Cell& cell : net.net().cells()) {
      total = total + count.weights[numbering.letter(cell.symbol)];
    }
    return total;
  };
  const auto is_harmless = [&](const Integer& gain) {
    return count.modulus == 0 ? gain >= 0 : gain % count.modulus == 0;
  };
  for (const Side* side : {&sides.first, &sides.second}) {
    const Integer sign = side == &sides.first ? 1 : -1;
    for (const Move& move : side->moves()) {
      sides.deadline.enforce();
      require(is_harmless(sign * (weight(*move.right) - weight(*move.left))),
              "a usable rule changes the count");
      require((!has_bare_wire(*move.right) || is_harmless(sign * loop)) &&
                  (!has_bare_wire(*move.left) || is_harmless(0 - sign * loop)),
              "a usable rule can change the count by a loop");
    }
  }
  require(!is_harmless(weight(sides.second.net()) - weight(sides.first.net())),
          "the count does not tell the nets apart");
}

}  // namespace joinable::kernel
