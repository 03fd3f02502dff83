#include "checkers/provers/termination/measures.hpp"

#include <algorithm>

#include "checkers/smt/comparisons.hpp"

namespace joinable::termination {

bool has_parameters(const Task& task) {
  return std::ranges::any_of(task.symbols, &Symbol::parameter_count);
}

void add_measure(std::vector<Expr>& measures, const Expr& measure) {
  if (std::ranges::count(measures, measure) == 0) {
    measures.push_back(measure);
  }
}

void add_tested_measures(std::vector<Expr>& measures, const Task& task,
                         const kernel::RuleCase& item, std::span<const Expr> values) {
  const Expr tests = both(*item.condition, in_range(*task.open.system, item.left->net()));
  for (const Expr& comparison : smt::comparisons_in(tests)) {
    if (const std::optional<Expr> own = smt::in_terms_of(values, comparison)) {
      add_measure(measures, own->is_constant() ? *own : smt::difference_of(*own));
    }
  }
  for (std::uint32_t i = 0; i < values.size(); ++i) {
    if (values[i].is_constant()) {
      add_measure(measures, Expr::binary(Op::equal, Expr::variable(i), values[i]));
    }
  }
}

std::vector<std::vector<Expr>> measures_by_symbol(const Task& task) {
  std::vector<std::vector<Expr>> all;
  for (const Symbol symbol : task.symbols) {
    std::vector<Expr>& own = all.emplace_back();
    for (std::uint32_t i = 0; i < symbol.parameter_count(); ++i) {
      own.push_back(Expr::variable(i));
    }
  }
  for (const kernel::RuleCase& item : task.open.cases) {
    task.deadline.enforce();
    for (const Cell& cell : item.left->net().cells()) {
      add_tested_measures(all[task.position(cell.symbol)], task, item, cell.parameters);
    }
  }
  return all;
}

std::vector<Expr> with_variations(const std::vector<Expr>& measures) {
  const Expr one = Expr::constant(1);
  std::vector<Expr> all;
  for (const Expr& measure : measures) {
    if (measure.is_constant() || measure.op() == Op::equal) {
      all.push_back(measure);
      continue;
    }
    const Expr opposite =
        measure.op() == Op::subtract
            ? Expr::binary(Op::subtract, measure.operands()[1], measure.operands()[0])
            : Expr::unary(Op::negate, measure);
    for (const Expr& way : {measure, opposite}) {
      add_measure(all, way);
      add_measure(all, Expr::binary(Op::add, way, one));
      add_measure(all, Expr::binary(Op::subtract, way, one));
    }
  }
  return all;
}

}  // namespace joinable::termination
