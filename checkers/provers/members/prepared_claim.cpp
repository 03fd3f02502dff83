#include "checkers/provers/members/prepared_claim.hpp"

#include "checkers/kernel/members/conflicts.hpp"
#include "checkers/search/join.hpp"

namespace joinable::members {

std::optional<kernel::PairFate> fate_at(const Graph& net, Index cell, kernel::PairFates& fates) {
  const Index peer = net.peer(net.port(cell, 0));
  if (peer < net.port(cell, 0) || net.slot_of(peer) != 0) {
    return std::nullopt;
  }
  const Index other = net.cell_of(peer);
  return fates(net.symbol(cell), net.parameters(cell), net.symbol(other), net.parameters(other));
}

families::Grammar solved_grammar(const Document& document, std::size_t family,
                                 const Deadline& deadline) {
  constexpr std::size_t enough = 8;
  constexpr std::uint32_t budget = 2'000'000;
  return {document, family, [&](const Expr& range, std::size_t variables) {
            smt::Solver solver(deadline);
            solver.add(solver.holds(range));
            std::vector<families::Tuple> tuples;
            while (tuples.size() < enough && solver.check(budget) == smt::Answer::sat) {
              families::Tuple& tuple = tuples.emplace_back();
              std::vector<smt::Term> differs;
              for (std::uint32_t i = 0; i < variables; ++i) {
                tuple.push_back(solver.integer_of(solver.variable(i)));
                differs.push_back(solver.variable(i) != solver.number(tuple.back()));
              }
              solver.add(solver.any(differs));
            }
            return tuples;
          }};
}

PreparedClaim::PreparedClaim(const Document& document, const Claim& claim, const Deadline& deadline)
    : document_(document),
      kind_(claim.kind),
      grammar_(solved_grammar(document, *claim.from, deadline)),
      rewriter_(document.system, deadline),
      is_conflict_free_(kernel::conflict_free_rules(document, claim, deadline)),
      is_deterministic_(is_conflict_free_ == kernel::rules_for_family(document, *claim.from)),
      conflict_free_{.ignore_loops = document.system.ignore_loops},
      pattern_(kind_ == ClaimKind::reachable ? kernel::pattern_system(document, claim) : System()),
      pattern_rewriter_(pattern_, deadline) {
  for (Index rule = 0; rule < is_conflict_free_.size(); ++rule) {
    if (is_conflict_free_[rule]) {
      originals_.push_back(rule);
      conflict_free_.rules.push_back(system().rules[rule]);
    }
  }
  conflict_free_rewriter_.emplace(conflict_free_, deadline);
}

reducer::Derived PreparedClaim::run_conflict_free(GraphSum net, std::uint64_t max_steps,
                                                  const Deadline& deadline) const {
  // A step by copying costs the whole net, but the reducer first has to prepare all the rules.
  const Work copying_budget = 500 + 100 * originals_.size();
  reducer::Derived run{.end = std::move(net)};
  for (Work work = 0;; work += work_of(run.end)) {
    std::optional<Step> step = first_step(*conflict_free_rewriter_, run.end, {});
    run.finished = !step;
    if (run.finished || run.steps.size() == max_steps) {
      break;
    }
    if (work > copying_budget) {
      reducer::Derived rest =
          reducer::derive(conflict_free_, run.end, max_steps - run.steps.size(), deadline);
      rest.steps.insert(rest.steps.begin(), run.steps.begin(), run.steps.end());
      run = std::move(rest);
      break;
    }
    run.end = conflict_free_rewriter_->apply(run.end, *step);
    run.steps.push_back(std::move(*step));
  }
  for (Step& step : run.steps) {
    step.rule = originals_[step.rule];
  }
  return run;
}

std::optional<Match> PreparedClaim::find_goal(const Graph& net, kernel::PairFates& fates) const {
  if (kind_ == ClaimKind::reachable) {
    const std::optional<Step> step = first_step(pattern_rewriter_, {net}, {});
    return step ? std::optional(step->match) : std::nullopt;
  }
  for (Index cell = 0; kind_ == ClaimKind::stuck && cell < net.cell_count(); ++cell) {
    const std::optional<kernel::PairFate> fate = fate_at(net, cell, fates);
    if (fate == kernel::PairFate::unknown) {
      throw LimitError("the limit on Z3's work to tell whether a branch takes a pair");
    }
    if (fate && kernel::is_stuck(*fate)) {
      return Match{{cell, net.cell_of(net.peer(net.port(cell, 0)))}};
    }
  }
  return std::nullopt;
}

}  // namespace joinable::members
