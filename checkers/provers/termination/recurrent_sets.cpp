// Recurrent sets, after Gupta, Henzinger, Majumdar, Rybalchenko and Xu. Once the first values are
// fixed, such a set is a solution of Horn clauses: it holds those values, every passage keeps it,
// and it holds none on which no passage is possible. A trial run weeds out most starts first.
#include "checkers/provers/termination/recurrent_sets.hpp"

#include <algorithm>

#include "checkers/provers/termination/termination.hpp"
#include "checkers/smt/comparisons.hpp"
#include "checkers/smt/horn.hpp"
#include "lib/graph/graph.hpp"

namespace joinable::termination {
namespace {

constexpr std::uint32_t question_budget = 200'000;

std::vector<Expr> first_variables(std::size_t count) {
  std::vector<Expr> variables;
  while (variables.size() < count) {
    variables.push_back(Expr::variable(static_cast<std::uint32_t>(variables.size())));
  }
  return variables;
}

std::vector<Expr> after(const kernel::Transition& transition, const std::vector<Expr>& values) {
  std::vector<Expr> next;
  next.reserve(values.size());
  for (const Expr& parameter : transition.next) {
    next.push_back(substitute(parameter, values));
  }
  return next;
}

auto first_possible(const std::vector<kernel::Transition>& transitions,
                    const std::vector<Expr>& values) {
  return std::ranges::find_if(transitions, [&](const kernel::Transition& transition) {
    return substitute(transition.condition, values).is_true();
  });
}

/// Whether the transitions go on for a good while, or until the values outgrow a machine word.
bool survives_trial(const std::vector<kernel::Transition>& transitions, std::vector<Expr> values) {
  constexpr int rounds = 100;
  const auto is_small = [](const Expr& value) { return value.value().to_int64().has_value(); };
  for (int round = 0; round == 0 || (round < rounds && std::ranges::all_of(values, is_small));
       ++round) {
    const auto taken = first_possible(transitions, values);
    if (taken == transitions.end()) {
      return false;
    }
    values = after(*taken, values);
  }
  return true;
}

/// No difference that the guard tests comes closer to zero or changes its sign in one round.
Expr moves_away_from_bounds(const kernel::Transition& transition) {
  Expr all = transition.condition;
  const Expr zero;
  for (const Expr& comparison : smt::comparisons_in(transition.condition)) {
    const Expr now = smt::difference_of(comparison);
    const Expr next = substitute(now, transition.next);
    for (const Op way : {Op::greater_equal, Op::less_equal}) {
      all = both(all, either(negation(Expr::binary(way, now, zero)), Expr::binary(way, next, now)));
    }
  }
  return all;
}

/// What `search` finds, unless an expression or a number on its way becomes too large.
template <class Search>
std::optional<evidence::Loop> unless_too_large(const Deadline& deadline, const Search& search) {
  try {
    return search();
  } catch (const LimitError&) {
    deadline.enforce();
    return std::nullopt;
  }
}

}  // namespace

Context with_parameters(const Context& net, std::span<const Expr> parameters) {
  Graph graph = to_graph(net);
  std::ranges::copy(parameters, graph.all_parameters().begin());
  return to_context(graph);
}

std::optional<Expr> RecurrentSetSearch::find_set(const Transitions& transitions,
                                                 const std::vector<Expr>& values) {
  const smt::Atom member{0, first_variables(values.size())};
  smt::HornProblem problem{{static_cast<std::uint32_t>(values.size())},
                           {{.head = smt::Atom{0, values}}}};
  Expr none_so_far = Expr::constant(1);
  for (const kernel::Transition& transition : transitions) {
    problem.clauses.push_back(
        {{member}, both(none_so_far, transition.condition), smt::Atom{0, transition.next}});
    none_so_far = both(none_so_far, negation(transition.condition));
  }
  problem.clauses.push_back({{member}, none_so_far});
  std::optional<smt::Relations> set = smt::solve_by_widening(problem, solver(), question_budget);
  if (!set && ++questions_to_spacer_ < effort_) {
    set =
        smt::solve_by_spacer(problem, solver(), static_cast<std::uint32_t>(scaled(4'000, effort_)));
  }
  return set ? std::optional(set->front()) : std::nullopt;
}

std::optional<evidence::Loop> RecurrentSetSearch::from(
    const Context& start, std::span<const evidence::Passage> passages) {
  return unless_too_large(deadline_, [&]() -> std::optional<evidence::Loop> {
    Transitions transitions;
    for (const evidence::Passage& passage : passages) {
      transitions.push_back(kernel::transition_of(system_, start, passage, deadline_));
    }
    const std::vector<Expr> values = kernel::parameters_of(start.net());
    if (!survives_trial(transitions, values)) {
      return std::nullopt;
    }
    const auto first = first_possible(transitions, values) - transitions.cbegin();
    evidence::Loop loop{start, passages[first].steps, passages[first].summand,
                        passages[first].cells};
    if (after(transitions[first], values) == values) {
      return loop;
    }
    const std::optional<Expr> set = find_set(transitions, values);
    if (!set) {
      return std::nullopt;
    }
    loop.recurrent_set = {*set, {passages.begin(), passages.end()}};
    loop.recurrent_set->others.erase(loop.recurrent_set->others.begin() + first);
    return loop;
  });
}

std::optional<evidence::Loop> RecurrentSetSearch::from_any_values(
    const Context& start, const evidence::Passage& passage) {
  return unless_too_large(deadline_, [&]() -> std::optional<evidence::Loop> {
    const kernel::Transition transition = kernel::transition_of(system_, start, passage, deadline_);
    std::vector<Expr> values = first_variables(transition.next.size());
    const Expr once = moves_away_from_bounds(transition);
    const Expr wanted = both(in_range(system_, with_parameters(start, values).net()),
                             both(once, substitute(once, transition.next)));
    if (solver().check_with(solver().holds(wanted), question_budget) != smt::Answer::sat) {
      return std::nullopt;
    }
    for (Expr& value : values) {
      value = Expr::constant(solver().integer_of(solver().value(value)));
    }
    return from(with_parameters(start, values), {&passage, 1});
  });
}

}  // namespace joinable::termination

namespace joinable {

std::optional<evidence::Loop> close_loop(const System& system, const evidence::Loop& loop,
                                         Effort effort, const Deadline& deadline) {
  if (!loop.splices.empty() || termination::uses_bare_wires(loop.steps)) {
    return std::nullopt;
  }
  const evidence::Passage passage{loop.steps, loop.summand, loop.cells};
  return termination::RecurrentSetSearch(system, effort, deadline).from(loop.start, {&passage, 1});
}

}  // namespace joinable
