#include "checkers/provers/confluence/case_splitter.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "checkers/smt/solver.hpp"

namespace joinable {
namespace {

constexpr Work work_to_start_solver = 40'000;
constexpr Work work_of_solver_call = 15'000;

std::uint32_t solver_budget(Effort effort) { return 200'000U << (2 * effort); }

/// Replaces the model that the solver holds by one of small values. Those read best,
/// and keep short the derivations that count them down.
void read_small_model(smt::Solver& solver, std::vector<Expr>& values) {
  const auto read_model = [&] {
    for (std::uint32_t i = 0; i < values.size(); ++i) {
      values[i] = Expr::constant(solver.integer_of(solver.variable(i)));
    }
  };
  read_model();
  constexpr std::array<std::pair<int, int>, 6> ranges{
      {{0, 1}, {0, 3}, {-1, 3}, {-4, 16}, {-256, 256}, {-65536, 65536}}};
  for (const auto& [lowest, highest] : ranges) {
    std::vector<smt::Term> demands;
    bool within = true;
    for (std::uint32_t i = 0; i < values.size(); ++i) {
      within = within && values[i].value() >= lowest && values[i].value() <= highest;
      demands.push_back(solver.variable(i) >= solver.number(lowest));
      demands.push_back(solver.variable(i) <= solver.number(highest));
    }
    if (within) {
      return;
    }
    if (solver.check_with(solver.all(demands), solver_budget(0)) == smt::Answer::sat) {
      read_model();
      return;
    }
  }
}

}  // namespace

Coverage CaseSplitter::cover(std::uint32_t variables, const Expr& domain, const CaseFinder& find) {
  Coverage coverage{.open = domain, .values = std::vector<Expr>(variables)};
  // The solver is taken out while it holds assertions, so that none outlive an exception.
  std::shared_ptr<smt::Solver> solver;
  Expr not_yet_asserted = domain;
  for (std::size_t cases = 0; !coverage.open.is_false(); ++cases) {
    deadline_.enforce();
    if (cases > 0 || !substitute(domain, coverage.values).is_true()) {
      if (!solver) {
        work_ += solver_ ? 0 : work_to_start_solver;
        solver = solver_ ? std::move(solver_) : std::make_shared<smt::Solver>(deadline_);
        solver->push();
      }
      work_ += work_of_solver_call;
      solver->add(solver->holds(std::exchange(not_yet_asserted, Expr::constant(1))));
      const smt::Answer answer = solver->check(solver_budget(effort_));
      if (answer != smt::Answer::sat) {
        coverage.end =
            answer == smt::Answer::unsat ? Coverage::End::complete : Coverage::End::solver_gave_up;
        break;
      }
      read_small_model(*solver, coverage.values);
    }
    if (cases == std::size_t{24} << effort_) {
      coverage.end = Coverage::End::too_many_cases;
      break;
    }
    const std::optional<Expr> covered = find(coverage.values);
    if (!covered) {
      coverage.end = Coverage::End::failed;
      break;
    }
    coverage.open = both(coverage.open, negation(*covered));
    not_yet_asserted = both(not_yet_asserted, negation(*covered));
  }
  if (solver) {
    solver->pop();
    solver_ = std::move(solver);
  }
  return coverage;
}

std::vector<std::vector<Expr>> CaseSplitter::samples(std::uint32_t variables, const Expr& domain,
                                                     std::size_t most) {
  std::vector<std::vector<Expr>> found;
  cover(variables, domain, [&](std::span<const Expr> values) {
    found.emplace_back(values.begin(), values.end());
    Expr same = Expr::constant(1);
    for (std::uint32_t i = 0; i < variables; ++i) {
      same = both(same, same_value(Expr::variable(i), values[i]));
    }
    return found.size() < most ? std::optional(same) : std::nullopt;
  });
  return found;
}

std::uint32_t variable_bound(const Graph& net) {
  std::uint32_t bound = 0;
  for (const Expr& parameter : net.all_parameters()) {
    bound = std::max(bound, parameter.variable_bound());
  }
  return bound;
}

Graph instantiated(Graph net, std::span<const Expr> values) {
  for (Expr& parameter : net.all_parameters()) {
    parameter = substitute(parameter, values);
  }
  return net;
}

Graph generalised(Graph net) {
  for (Index variable = 0; Expr & parameter : net.all_parameters()) {
    parameter = Expr::variable(variable++);
  }
  return net;
}

}  // namespace joinable
