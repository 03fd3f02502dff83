// Weights that depend on the parameters of a cell. Each is a natural number for all values, and the
// solver compares the two sides of a rule under the condition of the branch.
#include <array>

#include "checkers/kernel/orders/arithmetic.hpp"

namespace joinable::kernel {

Changes compare(const Obligations& open, const evidence::Countdown& order,
                const Deadline& deadline) {
  for (const evidence::Counter& counter : order.counters) {
    require(counter.factor >= 0, "a weight is negative");
    require_total(counter.value, counter.symbol.parameter_count());
  }
  Arithmetic arithmetic(open, deadline);
  const auto weigh = [&](const Context& side) {
    smt::Term total = arithmetic.solver().number(0);
    for (const Cell& cell : side.net().cells()) {
      for (const evidence::Counter& counter : order.counters) {
        if (counter.symbol == cell.symbol) {
          const smt::Term value = arithmetic.natural(substitute(counter.value, cell.parameters));
          total = total + arithmetic.solver().number(counter.factor) * value;
        }
      }
    }
    return std::array{total};
  };
  Changes changes;
  for (const RuleCase& item : open.cases) {
    const auto left = weigh(*item.left);
    changes.push_back(arithmetic.compare(item, left, weigh(*item.right)));
  }
  return changes;
}

}  // namespace joinable::kernel
