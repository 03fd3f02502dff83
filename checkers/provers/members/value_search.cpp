// Concolic testing, in the generational order of Godefroid, Levin and Molnar. A member runs with
// its values, and beside it a copy with variables. Each condition on the way is negated in turn,
// and a solution of it and of those before it is the next member to run.
#include "checkers/provers/members/value_search.hpp"

#include "checkers/search/join.hpp"
#include "checkers/search/narrowing.hpp"

namespace joinable::members {
namespace {

/// For each place where the cells and wires of `pattern` occur, the values at which it matches.
std::vector<Expr> conditions_for_match(const Graph& pattern, const Graph& net,
                                       const Deadline& deadline) {
  std::vector<Expr> conditions;
  std::int64_t budget = 100 + std::int64_t{10} * net.cell_count();
  termination::for_each_occurrence(
      pattern, net, budget, deadline, [&](const std::vector<Index>& cells) {
        Expr equal = Expr::constant(1);
        for (Index cell = 0; cell < pattern.cell_count(); ++cell) {
          for (std::size_t i = 0; i < pattern.parameters(cell).size(); ++i) {
            equal = both(equal,
                         same_value(pattern.parameters(cell)[i], net.parameters(cells[cell])[i]));
          }
        }
        conditions.push_back(equal);
        return true;
      });
  return conditions;
}

}  // namespace

void ValueSearch::add_turns(const Member& member, const Candidate& origin,
                            std::vector<Candidate>& candidates) {
  constexpr std::size_t max_steps = 100;
  const Rewriter& rewriter = claim_.rewriter();
  GraphSum net{claim_.grammar().graph(member)};
  GraphSum general{claim_.grammar().graph_with_variables(member)};
  Expr path = origin.condition;
  for (std::size_t time = 0; time < max_steps && !net.empty(); ++time) {
    deadline_.enforce();
    if (const Graph* pattern = claim_.pattern();
        pattern != nullptr && !pattern->all_parameters().empty() && time >= origin.fixed_steps) {
      for (const Expr& matches : conditions_for_match(*pattern, general.front(), deadline_)) {
        if (!matches.is_constant()) {
          candidates.push_back({both(path, matches), max_steps});
        }
      }
    }
    const std::optional<Step> step = first_step(rewriter, net, {});
    if (!step) {
      return;
    }
    if (const Expr taken = rewriter.condition(general[step->summand], *step);
        time >= origin.fixed_steps && !taken.is_constant()) {
      candidates.push_back({both(path, negation(taken)), time});
      path = both(path, taken);
    }
    net = rewriter.apply(net, *step);
    general = rewriter.apply(general, *step);
  }
}

bool ValueSearch::for_each_variant(const Member& member,
                                   const std::function<bool(const Member&)>& visit) {
  constexpr std::uint32_t budget = 200'000;
  constexpr std::size_t max_queries_for_tree = 24;
  if (member.values.empty()) {
    return true;
  }
  std::vector<Candidate> candidates;
  const auto follow = [&](const Member& next, const Candidate& origin) {
    try {
      add_turns(next, origin, candidates);
    } catch (const LimitError&) {
      deadline_.enforce();  // Otherwise an expression grew too large; the turns before it stay.
    }
  };
  const Context general = to_context(claim_.grammar().graph_with_variables(member));
  follow(member, {in_range(claim_.system(), general.net()), 0});
  for (std::size_t i = 0; i < std::min(candidates.size(), max_queries_for_tree) && !is_spent();
       ++i) {
    --queries_left_;
    // NOLINTNEXTLINE(performance-unnecessary-copy-initialization): the list grows below.
    const Candidate candidate = candidates[i];
    smt::Solver& solver = solver_ ? *solver_ : solver_.emplace(deadline_);
    if (solver.check_with(solver.holds(candidate.condition), budget) == smt::Answer::sat) {
      Member variant = member;
      for (std::uint32_t variable = 0; variable < variant.values.size(); ++variable) {
        variant.values[variable] = solver.integer_of(solver.variable(variable));
      }
      if (!visit(variant)) {
        return false;
      }
      follow(variant, candidate);
    }
  }
  return true;
}

}  // namespace joinable::members
