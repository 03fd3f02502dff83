#include "checkers/reports/wording/confluence/pairs.hpp"

#include <algorithm>

#include "checkers/reports/wording/confluence/naming.hpp"
#include "checkers/reports/wording/describe.hpp"
#include "lib/base/words.hpp"

namespace joinable {

std::string ForkPresenter::spelled(const Expr& condition, std::span<const std::string> variables,
                                   std::size_t largest) {
  const Expr shorter = conditions_.simplified(condition);
  return shorter.is_constant() || size_of(shorter) > largest ? "" : print(shorter, variables);
}

ShownPair ForkPresenter::shown_joins(const SurveyedPair& pair) {
  // Nothing but its condition tells one case from the next.
  constexpr std::size_t largest_case = 200;
  ShownPair shown{PairStatus::joined};
  std::size_t left = 0;
  std::size_t right = 0;
  for (const auto& [join, valid] : pair.joins) {
    Diagram& diagram = shown.cases.emplace_back(
        named_diagram(system(), pair.peak, join.left, join.right, deadline_));
    diagram.condition = spelled(valid, diagram.variables, largest_case);
    left = std::max(left, join.left.size() - 1);
    right = std::max(right, join.right.size() - 1);
  }
  shown.summary = left + right == 0
                      ? "both steps give the same net"
                      : std::string("joins in ") + (pair.joins.size() > 1 ? "at most " : "") +
                            std::to_string(left) + " and " + counted(right, "step");
  return shown;
}

ShownPair ForkPresenter::shown_open(const SurveyedPair& pair, std::string summary) {
  if (pair.values.empty() && conditions_.simplified(pair.open).is_false()) {
    return {PairStatus::open, describe(system().rules[pair.left.rule]) + " with " +
                                  describe(system().rules[pair.right.rule]) + ": " + summary};
  }
  Diagram diagram = named_diagram(system(), pair.peak, {pair.left}, {pair.right}, deadline_);
  diagram.condition = spelled(pair.open, diagram.variables);
  if (diagram.condition.empty() && !pair.joins.empty()) {
    diagram.condition = spelled(pair.arises, diagram.variables);
  }
  const Graph peak = to_graph(pair.peak);
  Expr values = Expr::constant(1);
  for (std::size_t i = 0; i < pair.values.size(); ++i) {
    values = both(values, same_value(peak.all_parameters()[i], pair.values[i]));
  }
  diagram.values = values.is_constant() ? "" : print(values, diagram.variables);
  return {PairStatus::open, std::move(summary), {std::move(diagram)}};
}

ShownPair ForkPresenter::shown(const SurveyedPair& pair) {
  using Finding = SurveyedPair::Finding;
  const std::string cases = "joins in " + counted(pair.joins.size(), "case");
  switch (pair.finding) {
    case Finding::excluded:
      return {PairStatus::excluded,
              std::string("the guards ") + (system().ranges.empty() ? "" : "and ranges ") + "of " +
                  describe(system().rules[pair.left.rule]) + " and " +
                  describe(system().rules[pair.right.rule]) + " exclude each other"};
    case Finding::joined:
      return shown_joins(pair);
    case Finding::apart: {
      Result result;
      present(*pair.divergence, result);
      if (!counts(system(), pair.divergence->start.net())) {
        result.reason += ", but from a net that does not count";
      }
      return {PairStatus::apart, std::move(result.reason), {std::move(*result.witness)}};
    }
    case Finding::no_join:
      return shown_open(pair, "no join was found within reducts of " + counted(pair.work, "port") +
                                  " in all, and no reason why there is none");
    case Finding::too_many_cases:
      return shown_open(pair, cases + ", the most that are tried, which leave out further values");
    case Finding::solver_gave_up:
      return shown_open(pair, cases + ", which Z3 does not show to be all");
    case Finding::stopped:
      // The survey has a deadline of its own, whose figure would mean nothing to the reader.
      return shown_open(pair, "no join was found within " + (pair.bound.kind == Bound::Kind::time
                                                                 ? "the time left for this list"
                                                                 : describe(pair.bound)));
    default:
      return shown_open(pair, "not searched, since the time for this list had run out");
  }
}

}  // namespace joinable
