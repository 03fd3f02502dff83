// Weights on cells and loops. A step changes the weight of a net by that of the rule's two sides,
// except that each bare wire of the right side may close a loop.
#include "checkers/kernel/orders/orders.hpp"

namespace joinable::kernel {

Changes compare(const Obligations& open, const evidence::Weights& order,
                const Deadline& /*deadline*/) {
  const SymbolTable<Integer> weights(order.symbols);
  for (const auto& [symbol, weight] : order.symbols) {
    require(weight >= 0, "a weight is negative");
  }
  require(order.loop == 0 || (order.loop > 0 && !open.system->ignore_loops),
          "the weight of a loop is negative, or loops are ignored");
  const auto weigh = [&](const Net& net) {
    Integer total = order.loop * std::ssize(net.loops());
    for (const Cell& cell : net.cells()) {
      if (const Integer* weight = weights.find(cell.symbol)) {
        total = total + *weight;
      }
    }
    return total;
  };
  Changes changes;
  for (const RuleCase& item : open.cases) {
    const Net& right = item.right->net();
    const Integer new_loops = order.loop == 0 ? 0 : bare_wire_count(right);
    changes.push_back(
        change_between(weigh(item.left->net()), weigh(right) + order.loop * new_loops));
  }
  return changes;
}

}  // namespace joinable::kernel
