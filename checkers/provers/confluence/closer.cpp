#include "checkers/provers/confluence/closer.hpp"

#include <algorithm>
#include <array>

#include "checkers/kernel/confluence.hpp"
#include "checkers/smt/solver.hpp"

namespace joinable {
namespace {

std::uint32_t solver_budget(Effort effort) { return 200'000U << (2 * effort); }

}  // namespace

PairCloser::PairCloser(const Problem& problem, Effort effort, const Deadline& deadline)
    : problem_(problem),
      effort_(effort),
      searcher_{problem.rewriter(), work_for(effort), deadline} {}

PairCloser::~PairCloser() = default;

JoinFinder PairCloser::any_join(RuleMask rules) const {
  return
      [this, rules = std::move(rules)](const Fork&, const GraphSum& left, const GraphSum& right) {
        return find_any_join(searcher_, left, right, rules);
      };
}

std::optional<Fork> PairCloser::with_branches(Fork fork) const {
  for (Step* step : {&fork.left, &fork.right}) {
    const std::size_t branches = problem_.system().rules[step->rule].branches().size();
    while (!problem_.rewriter().condition(fork.net, *step).is_true()) {
      if (++step->branch == branches) {
        return std::nullopt;
      }
    }
  }
  return fork;
}

std::optional<evidence::Join> PairCloser::join_of(const Fork& fork, const JoinFinder& find) const {
  const Rewriter& rewriter = problem_.rewriter();
  const std::optional<evidence::Join> join =
      find(fork, rewriter.apply(fork.net, fork.left), rewriter.apply(fork.net, fork.right));
  if (!join) {
    return std::nullopt;
  }
  return evidence::Join{chained({fork.left}, join->left), chained({fork.right}, join->right)};
}

Fork PairCloser::instance_of(const Fork& peak) {
  smt::Solver& solver = *solver_;
  const auto count = static_cast<std::uint32_t>(peak.net.all_parameters().size());
  Fork instance = peak;
  const auto read_model = [&] {
    for (std::uint32_t i = 0; i < count; ++i) {
      instance.net.all_parameters()[i] = Expr::constant(solver.integer_of(solver.variable(i)));
    }
  };
  read_model();
  // Small values read best, and keep short the derivations that count them down.
  constexpr std::array<std::pair<int, int>, 7> ranges{
      {{0, 0}, {0, 1}, {0, 3}, {-1, 3}, {-4, 16}, {-256, 256}, {-65536, 65536}}};
  for (const auto& [lowest, highest] : ranges) {
    std::vector<smt::Term> bounds;
    bool within = true;
    for (std::uint32_t i = 0; i < count; ++i) {
      const Integer& value = instance.net.all_parameters()[i].value();
      within = within && value >= lowest && value <= highest;
      bounds.push_back(solver.variable(i) >= solver.number(lowest));
      bounds.push_back(solver.variable(i) <= solver.number(highest));
    }
    if (within) {
      break;
    }
    if (solver.check_with(solver.all(bounds), solver_budget(0)) == smt::Answer::sat) {
      read_model();
      break;
    }
  }
  return instance;
}

Closing PairCloser::close_symbolically(const Fork& peak, const JoinFinder& find) {
  smt::Solver& solver = *solver_;
  for (Step step : {peak.left, peak.right}) {
    std::vector<smt::Term> branches;
    for (; step.branch < problem_.system().rules[step.rule].branches().size(); ++step.branch) {
      branches.push_back(solver.holds(problem_.rewriter().condition(peak.net, step)));
    }
    solver.add(solver.any(branches));
  }
  const Sum start{to_context(peak.net)};
  const std::size_t max_cases = std::size_t{24} << effort_;
  Closing closing;
  smt::Answer answer = solver.check(solver_budget(effort_));
  while (answer == smt::Answer::sat && closing.joins.size() < max_cases) {
    const std::optional<Fork> instance = with_branches(instance_of(peak));
    if (!instance) {
      throw std::logic_error("Z3 and the evaluator disagree about a guard");
    }
    std::optional<evidence::Join> join = join_of(*instance, find);
    if (!join) {
      closing.failure = instance;
      break;
    }
    solver.add(!solver.holds(
        kernel::validity(problem_.system(), start, start, *join, searcher_.deadline)));
    closing.joins.push_back(std::move(*join));
    answer = solver.check(solver_budget(effort_));
  }
  if (answer == smt::Answer::sat && !closing.failure) {
    closing.untried = with_branches(instance_of(peak));
  }
  closing.complete = answer == smt::Answer::unsat;
  return closing;
}

Closing PairCloser::close(const CriticalPair& pair, const JoinFinder& find) {
  searcher_.deadline.enforce();
  if (!pair.peak.net.all_parameters().empty()) {
    if (!solver_) {
      solver_ = std::make_unique<smt::Solver>(searcher_.deadline);
    }
    try {
      solver_->push();
      Closing closing = close_symbolically(pair.peak, find);
      solver_->pop();
      return closing;
    } catch (...) {
      // What it holds of this pair must not constrain the next.
      solver_.reset();
      throw;
    }
  }
  const std::optional<Fork> fork = with_branches(pair.peak);
  if (!fork) {
    return {true};
  }
  std::optional<evidence::Join> join = join_of(*fork, find);
  return join ? Closing{true, {std::move(*join)}} : Closing{false, {}, fork};
}

std::optional<std::vector<evidence::ClosedPair>> PairCloser::close_all(const JoinFinder& find) {
  std::vector<evidence::ClosedPair> closed;
  for (const CriticalPair& pair : problem_.pairs()) {
    Closing closing = close(pair, find);
    if (!closing.complete) {
      return std::nullopt;
    }
    closed.push_back({pair.overlap, std::move(closing.joins)});
  }
  return closed;
}

}  // namespace joinable
