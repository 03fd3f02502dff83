#include "checkers/claims/confluence/pair_cases.hpp"

#include <algorithm>
#include <iterator>
#include <optional>
#include <random>

#include "checkers/claims/confluence/conditions.hpp"
#include "checkers/provers/confluence/case_splitter.hpp"
#include "checkers/smt/comparisons.hpp"

namespace joinable {
namespace {

using Finding = SurveyedPair::Finding;

Expr arises(const Problem& problem, const CriticalPair& pair, const Fork& fork) {
  return both(pair.occurs, both(problem.rewriter().condition(pair.peak.net, fork.left),
                                problem.rewriter().condition(pair.peak.net, fork.right)));
}

/// Joins that start with other branches than `fork` say nothing of its values.
Expr left_open(Expr values, const Fork& fork, const ValidJoins& joins) {
  for (const auto& [join, valid] : joins) {
    if (join.left.at(0).branch == fork.left.branch &&
        join.right.at(0).branch == fork.right.branch) {
      values = both(values, negation(valid));
    }
  }
  return values;
}

/// Sets the branch that the step takes in a net without variables, and says whether it takes any.
bool choose_branch(const Problem& problem, const Graph& net, Step& step) {
  const std::size_t branches = problem.system().rules[step.rule].branches().size();
  for (step.branch = 0; step.branch < branches; ++step.branch) {
    if (problem.rewriter().condition(net, step).is_true()) {
      return true;
    }
  }
  return false;
}

/// An instance that `joins` leave and whose sides differ, among values near those in the guards.
std::optional<Fork> guess_instance(const Problem& problem, const CriticalPair& pair,
                                   const ValidJoins& joins) {
  constexpr std::size_t most_numbers = 32;
  constexpr std::size_t most_work = 100'000;
  std::vector<Integer> numbers{0, 1, 2};
  std::size_t work_of_guess = 0;
  for (const Step* step : {&pair.peak.left, &pair.peak.right}) {
    const auto& branches = problem.system().rules[step->rule].branches();
    // The condition of a branch holds the guards of all before it.
    work_of_guess += branches.size() * branches.size();
    for (const Branch& branch : branches) {
      smt::add_numbers_near(branch.guard, numbers, most_numbers);
    }
  }
  // The small values are the first to be joined.
  numbers.insert(numbers.end(), {101, -101});
  std::minstd_rand random;
  std::vector<Expr> values(variable_bound(pair.peak.net));
  for (std::size_t guess = 0; guess < std::min(2 * most_numbers, most_work / work_of_guess);
       ++guess) {
    for (std::size_t i = 0; i < values.size(); ++i) {
      values[i] = Expr::constant(numbers[(i == 0 ? guess : random()) % numbers.size()]);
    }
    Fork fork{instantiated(pair.peak.net, values), pair.peak.left, pair.peak.right};
    if (choose_branch(problem, fork.net, fork.left) &&
        choose_branch(problem, fork.net, fork.right) &&
        substitute(left_open(pair.occurs, fork, joins), values).is_true() &&
        !has_equal_sides(problem, fork)) {
      return fork;
    }
  }
  return std::nullopt;
}

}  // namespace

ValidJoins with_validity(const Problem& problem, const CriticalPair& pair,
                         const std::vector<evidence::Join>& joins) {
  const bool is_concrete = variable_bound(pair.peak.net) == 0;
  const Sum peak{to_context(pair.peak.net)};
  ValidJoins valid;
  for (const evidence::Join& join : joins) {
    valid.emplace_back(join, is_concrete
                                 ? Expr::constant(1)
                                 : kernel::validity(problem.system(), peak, peak, join, {}));
  }
  return valid;
}

SurveyedPair joined(const CriticalPair& pair, ValidJoins joins) {
  const Finding finding = joins.empty() ? Finding::excluded : Finding::joined;
  return {finding, to_context(pair.peak.net), pair.peak.left, pair.peak.right, std::move(joins)};
}

SurveyedPair still_open(const Problem& problem, const CriticalPair& pair, Finding finding,
                        const Fork& fork, const ValidJoins& joins) {
  SurveyedPair result{finding, to_context(pair.peak.net),  fork.left, fork.right,
                      joins,   arises(problem, pair, fork)};
  result.open = left_open(result.arises, fork, joins);
  if (variable_bound(fork.net) == 0) {
    std::ranges::copy(fork.net.all_parameters(), std::back_inserter(result.values));
  }
  return result;
}

bool has_equal_sides(const Problem& problem, const Fork& fork) {
  return canonical_key(problem.rewriter().apply(fork.net, fork.left)) ==
         canonical_key(problem.rewriter().apply(fork.net, fork.right));
}

SurveyedPair with_open_branches(const Problem& problem, const CriticalPair& pair, Finding finding,
                                const ValidJoins& joins) {
  if (const std::optional<Fork> instance = guess_instance(problem, pair, joins)) {
    return still_open(problem, pair, finding, *instance, joins);
  }
  constexpr std::size_t most_choices = 64;
  const std::vector<Rule>& rules = problem.system().rules;
  const std::size_t width = rules[pair.peak.right.rule].branches().size();
  const std::size_t choices = rules[pair.peak.left.rule].branches().size() * width;
  ValidJoins all_joins = joins;
  std::optional<Fork> first_open;
  Fork fork = pair.peak;
  for (std::size_t choice = 0; choice < std::min(choices, most_choices); ++choice) {
    fork.left.branch = static_cast<Index>(choice / width);
    fork.right.branch = static_cast<Index>(choice % width);
    const Expr open = left_open(arises(problem, pair, fork), fork, joins);
    if (is_plainly_false(open)) {
      continue;
    }
    if (has_equal_sides(problem, fork)) {
      all_joins.emplace_back(evidence::Join{{fork.left}, {fork.right}}, open);
    } else if (!first_open) {
      first_open = fork;
    }
  }
  if (first_open) {
    return still_open(problem, pair, finding, *first_open, joins);
  }
  if (choices <= most_choices) {
    return joined(pair, std::move(all_joins));
  }
  return {finding, to_context(pair.peak.net), pair.peak.left, pair.peak.right, joins};
}

}  // namespace joinable
