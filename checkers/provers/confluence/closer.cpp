#include "checkers/provers/confluence/closer.hpp"

#include <numeric>
#include <stdexcept>

#include "checkers/kernel/confluence/confluence.hpp"
#include "checkers/search/step_conditions.hpp"
#include "lib/rewriting/binding.hpp"

namespace joinable {
namespace {

Binding bind_cells(const Rule& rule, const Graph& net, const Match& match) {
  return bind_parameters(rule, 0, [&](std::size_t i, std::size_t j) -> const Expr& {
    return net.parameters(match.cells[i])[j];
  });
}

}  // namespace

JoinFinder PairCloser::any_join(RuleMask rules) const {
  return
      [this, rules = std::move(rules)](const Fork&, const GraphSum& left, const GraphSum& right) {
        return find_any_join(searcher_, left, right, rules);
      };
}

Expr PairCloser::takes_some_branch(const Graph& net, const Step& step) const {
  const Rule& rule = problem_.system().rules[step.rule];
  if (rule.branches().size() == 1) {
    return problem_.rewriter().condition(net, step);
  }
  const Binding fit = bind_cells(Rule(rule.left(), rule.left()), net, step.match);
  Expr any;
  for (const Expr& condition : step_conditions(rule)) {
    any = either(any, both(fit.condition, substitute(condition, fit.values)));
  }
  return any;
}

Fork PairCloser::instance_of(const Fork& peak, std::span<const Expr> values) const {
  Fork fork{instantiated(peak.net, values), peak.left, peak.right};
  for (Step* step : {&fork.left, &fork.right}) {
    const Rule& rule = problem_.system().rules[step->rule];
    if (rule.branches().size() > 1) {
      step->branch = candidate_branch(rule, bind_cells(rule, fork.net, step->match).values);
    }
    if (!problem_.rewriter().condition(fork.net, *step).is_true()) {
      throw std::logic_error("Z3 and the evaluator disagree about a guard");
    }
  }
  return fork;
}

Closing PairCloser::close(const CriticalPair& pair, const JoinFinder& find) {
  const Fork& peak = pair.peak;
  const Rewriter& rewriter = problem_.rewriter();
  const std::uint32_t variables = variable_bound(peak.net);
  const Sum start = variables == 0 ? Sum() : Sum{to_context(peak.net)};
  Closing closing;
  const auto join_case = [&](std::span<const Expr> values) -> std::optional<Expr> {
    Fork fork = instance_of(peak, values);
    const std::optional<evidence::Join> rest =
        find(fork, rewriter.apply(fork.net, fork.left), rewriter.apply(fork.net, fork.right));
    if (!rest) {
      closing.failure = std::move(fork);
      return std::nullopt;
    }
    const evidence::Join& join = closing.joins.emplace_back(
        evidence::Join{chained({fork.left}, rest->left), chained({fork.right}, rest->right)});
    return variables == 0
               ? Expr::constant(1)
               : kernel::validity(problem_.system(), start, start, join, searcher_.deadline);
  };
  const Expr arises = both(pair.occurs, both(takes_some_branch(peak.net, peak.left),
                                             takes_some_branch(peak.net, peak.right)));
  const Coverage coverage = splitter_->cover(variables, arises, join_case);
  closing.complete = coverage.end == Coverage::End::complete;
  closing.open = coverage.open;
  if (coverage.end == Coverage::End::too_many_cases) {
    closing.untried = instance_of(peak, coverage.values);
  }
  return closing;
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

bool PairCloser::join_sides(Index index, const System& system, const SideJoinFinder& find,
                            SideJoins& found) {
  const Rule& rule = problem_.system().rules[index];
  const Graph& left = problem_.rewriter().left(index);
  const std::size_t before = found.joins.size();
  bool complete = true;
  for (Index branch = 0; complete && branch < rule.branches().size(); ++branch) {
    const auto join_case = [&](std::span<const Expr> values) -> std::optional<Expr> {
      std::optional<evidence::Join> join =
          find({instantiated(left, values)},
               {instantiated(problem_.rewriter().right(index, branch)[0], values)});
      if (!join) {
        return std::nullopt;
      }
      found.branches.push_back(branch);
      found.joins.emplace_back(index, *join);
      return values.empty() ? Expr::constant(1)
                            : kernel::validity(system, {rule.left()}, rule.branches()[branch].right,
                                               *join, searcher_.deadline);
    };
    const Expr taken = both(problem_.assumed_range(left), rule.condition(branch));
    complete =
        splitter_->cover(rule.variable_count(), taken, join_case).end == Coverage::End::complete;
  }
  if (!complete) {
    found.joins.resize(before);
    found.branches.resize(before);
  }
  return complete;
}

std::vector<std::pair<Graph, Step>> PairCloser::instances(
    Index index, std::size_t most, const std::function<Expr(Index)>& wanted) {
  const Rule& rule = problem_.system().rules[index];
  const Graph& left = problem_.rewriter().left(index);
  Step step{index, 0, 0, {std::vector<Index>(left.cell_count())}};
  std::iota(step.match.cells.begin(), step.match.cells.end(), 0);
  std::vector<std::pair<Graph, Step>> found;
  for (; step.branch < rule.branches().size(); ++step.branch) {
    Expr taken = both(problem_.in_range(left), rule.condition(step.branch));
    taken = wanted ? both(taken, wanted(step.branch)) : taken;
    for (const std::vector<Expr>& values : splitter_->samples(rule.variable_count(), taken, most)) {
      found.emplace_back(instantiated(left, values), step);
    }
  }
  return found;
}

}  // namespace joinable
