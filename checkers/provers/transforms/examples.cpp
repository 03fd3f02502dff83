#include "checkers/provers/transforms/examples.hpp"

#include <array>

#include "checkers/search/narrowing.hpp"

namespace joinable::transforms {

smt::Answer ExampleFinder::find(const Expr& condition, std::uint32_t count, Valuation& values) {
  if (condition.is_false()) {
    return smt::Answer::unsat;
  }
  constexpr std::array<std::pair<int, int>, 4> spreads{{{1, 19}, {-9, 12}, {0, 5}, {-2, 2}}};
  constexpr std::size_t tries = 48;
  values.resize(count);
  for (std::size_t turn = 0; turn < tries; ++turn) {
    const auto [lowest, highest] = spreads[turn % spreads.size()];
    std::ranges::generate(values,
                          [&, low = lowest, high = highest] { return dice_.between(low, high); });
    if (holds_at(condition, values)) {
      return smt::Answer::sat;
    }
  }
  if (!solver_) {
    solver_ = std::make_unique<smt::Solver>(deadline_);
  }
  constexpr std::uint32_t budget = 2'000'000;
  const smt::Answer answer = solver_->check_with(solver_->holds(condition), budget);
  for (std::uint32_t i = 0; answer == smt::Answer::sat && i < count; ++i) {
    values[i] = solver_->integer_of(solver_->variable(i));
  }
  // Z3 gives a division by zero some value, where the language gives it none.
  return answer == smt::Answer::sat && !holds_at(condition, values) ? smt::Answer::unknown : answer;
}

bool ExampleFinder::is_impossible(const Expr& condition) {
  Valuation values;
  return find(condition, condition.variable_bound(), values) == smt::Answer::unsat;
}

bool holds_at(const Expr& condition, const Valuation& values) {
  return evaluate(condition, values).value_or(0) != 0;
}

Graph with_parameters(Graph net, std::span<const Expr> parameters) {
  std::ranges::copy(parameters, net.all_parameters().begin());
  return net;
}

Graph instantiated(Graph net, const Valuation& values) {
  for (Expr& parameter : net.all_parameters()) {
    parameter = Expr::constant(evaluate(parameter, values).value_or(0));
  }
  return net;
}

std::vector<Expr> first_variables(std::size_t count) {
  std::vector<Expr> variables;
  variables.reserve(count);
  for (std::uint32_t i = 0; i < count; ++i) {
    variables.push_back(Expr::variable(i));
  }
  return variables;
}

void add_conjuncts(const Expr& condition, std::vector<Expr>& conjuncts) {
  if (condition.op() == Op::logical_and) {
    add_conjuncts(condition.operands()[0], conjuncts);
    add_conjuncts(condition.operands()[1], conjuncts);
  } else if (!condition.is_true() && std::ranges::find(conjuncts, condition) == conjuncts.end()) {
    conjuncts.push_back(condition);
  }
}

Expr conjunction(std::span<const Expr> conditions) {
  Expr all = Expr::constant(1);
  for (const Expr& condition : conditions) {
    all = both(all, condition);
  }
  return all;
}

std::vector<Expr> steps_blocked(const Rewriter& rewriter, const Graph& net) {
  std::vector<Expr> blocked;
  const std::vector<Rule>& rules = rewriter.system().rules;
  for (Index rule = 0; !net.all_parameters().empty() && rule < rules.size(); ++rule) {
    std::int64_t budget = 10'000;
    termination::for_each_occurrence(rewriter.left(rule), net, budget, {}, [&](const auto& cells) {
      for (Index branch = 0; branch < rules[rule].branches().size(); ++branch) {
        blocked.push_back(negation(rewriter.condition(net, {rule, branch, 0, {cells}})));
      }
      return true;
    });
  }
  return blocked;
}

}  // namespace joinable::transforms
