// Searches for weights on parameters: a sum, over all cells, of what the rules may count down.
#include "checkers/provers/termination/factors.hpp"
#include "checkers/provers/termination/measures.hpp"

namespace joinable::termination {

Attempt find_countdown(const Task& task) {
  constexpr std::int64_t largest_factor = 31;
  if (!has_parameters(task)) {
    return {};
  }
  if (task.open.cases.size() > scaled(4, task.effort)) {
    return {.exhausted = false};
  }
  std::vector<evidence::Counter> counters;
  const std::vector<std::vector<Expr>> measures = measures_by_symbol(task);
  for (std::size_t i = 0; i < measures.size(); ++i) {
    counters.push_back({task.symbols[i], 0, Expr::constant(1)});
    for (const Expr& measure : with_variations(measures[i])) {
      counters.push_back({task.symbols[i], 0, measure});
    }
  }

  kernel::Arithmetic arithmetic(task.open, task.deadline);
  const smt::Term zero = arithmetic.solver().number(0);
  std::vector<Comparison> comparisons;
  for (const kernel::RuleCase& item : task.open.cases) {
    Comparison& comparison = comparisons.emplace_back(Comparison{arithmetic.applies(item)});
    for (const Context* side : {item.left, item.right}) {
      for (const Cell& cell : side->net().cells()) {
        task.deadline.enforce();
        for (std::size_t i = 0; i < counters.size(); ++i) {
          if (counters[i].symbol == cell.symbol) {
            const smt::Term value =
                arithmetic.natural(substitute(counters[i].value, cell.parameters));
            comparison.terms.push_back({i, {zero, side == item.left ? value : zero - value}});
          }
        }
      }
    }
  }

  FactorSearch search(task.deadline, scaled(4, task.effort));
  const auto factors = search.find(counters.size(), largest_factor, comparisons);
  if (!factors) {
    return {.exhausted = !search.is_spent()};
  }
  return {evidence::Countdown{with_factors(std::move(counters), *factors)}};
}

}  // namespace joinable::termination
