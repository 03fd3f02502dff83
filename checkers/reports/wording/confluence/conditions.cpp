#include "checkers/reports/wording/confluence/conditions.hpp"

#include "checkers/kernel/kernel.hpp"
#include "checkers/reports/wording/confluence/naming.hpp"
#include "checkers/smt/solver.hpp"
#include "lib/graph/graph.hpp"

namespace joinable {
namespace {

/// Adds the conjuncts of `condition`, or of its negation.
void add_conjuncts(const Expr& condition, bool positive, std::vector<Expr>& conjuncts) {
  if (condition.op() == Op::logical_not) {
    add_conjuncts(condition.operands()[0], !positive, conjuncts);
  } else if (condition.op() == (positive ? Op::logical_and : Op::logical_or)) {
    add_conjuncts(condition.operands()[0], positive, conjuncts);
    add_conjuncts(condition.operands()[1], positive, conjuncts);
  } else {
    conjuncts.push_back(positive ? condition : negation(condition));
  }
}

/// Comparisons that often say in one piece what several guards say together.
std::vector<Expr> simple_comparisons(std::uint32_t variable_count, std::span<const Expr> sample) {
  constexpr std::uint32_t most_variables = 6;
  std::vector<Expr> comparisons;
  for (std::uint32_t i = 0; i < variable_count && variable_count <= most_variables; ++i) {
    for (std::uint32_t j = i + 1; j < variable_count; ++j) {
      for (const Op op : {Op::equal, Op::less, Op::greater, Op::not_equal}) {
        comparisons.push_back(Expr::binary(op, Expr::variable(i), Expr::variable(j)));
      }
    }
  }
  for (std::uint32_t i = 0; i < sample.size() && variable_count <= most_variables; ++i) {
    comparisons.push_back(Expr::binary(Op::equal, Expr::variable(i), sample[i]));
  }
  return comparisons;
}

Expr has_no_step(const System& system, const Sum& sum) {
  Expr none = Expr::constant(1);
  for (const Context& summand : sum) {
    for (const Rule& rule : system.rules) {
      for (const Match& match : find_matches(rule, summand)) {
        for (std::size_t branch = 0; branch < rule.branches().size(); ++branch) {
          none = both(none, negation(apply(rule, branch, summand, match).condition));
        }
      }
    }
  }
  return none;
}

}  // namespace

std::string plain_condition(const Expr& condition, std::span<const std::string> variables,
                            std::span<const Expr> sample, const Deadline& deadline) {
  if (condition.is_constant()) {
    return "";
  }
  constexpr std::uint32_t budget = 100'000;
  smt::Solver solver(deadline);
  const auto entails = [&](const Expr& premise, const Expr& conclusion) {
    const smt::Term holds = solver.holds(premise);
    return solver.check_with(holds && !solver.holds(conclusion), budget) == smt::Answer::unsat;
  };
  // The last ones go first, so the user's own guards stay unless a comparison replaces them all.
  std::vector<Expr> conjuncts;
  for (const Expr& comparison :
       simple_comparisons(static_cast<std::uint32_t>(variables.size()), sample)) {
    if (entails(condition, comparison)) {
      conjuncts.push_back(comparison);
    }
  }
  add_conjuncts(condition, true, conjuncts);
  const auto all_but = [&](std::size_t skipped) {
    Expr all = Expr::constant(1);
    for (std::size_t i = 0; i < conjuncts.size(); ++i) {
      all = i == skipped ? all : both(all, conjuncts[i]);
    }
    return all;
  };
  for (std::size_t i = conjuncts.size(); i-- > 0;) {
    if (entails(all_but(i), conjuncts[i])) {
      conjuncts.erase(conjuncts.begin() + static_cast<std::ptrdiff_t>(i));
    }
  }
  return conjuncts.empty() ? "" : print(all_but(SIZE_MAX), variables);
}

std::string disagreement(const System& system, const evidence::Divergence& divergence,
                         const Deadline& deadline) {
  Graph start = to_graph(divergence.start);
  const std::vector<Expr> sample(start.all_parameters().begin(), start.all_parameters().end());
  if (sample.empty()) {
    return "";
  }
  // A parameter that the rules have no name for keeps its value.
  const std::vector<std::string> names =
      parameter_names(system, divergence.start, divergence.left, divergence.right, "");
  for (std::uint32_t i = 0; i < names.size(); ++i) {
    start.all_parameters()[i] = names[i].empty() ? sample[i] : Expr::variable(i);
  }
  const Reduct a = kernel::run_symbolically(system, {to_context(start)}, divergence.left, deadline);
  const Reduct b =
      kernel::run_symbolically(system, {to_context(start)}, divergence.right, deadline);
  Expr condition = both(both(a.condition, b.condition), negation(kernel::equality(a.sum, b.sum)));
  const Expr stuck = both(has_no_step(system, a.sum), has_no_step(system, b.sum));
  if (substitute(stuck, sample).is_true()) {
    condition = both(condition, stuck);
  }
  return plain_condition(condition, names, sample, deadline);
}

}  // namespace joinable
