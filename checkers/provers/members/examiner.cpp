#include "checkers/provers/members/examiner.hpp"

namespace joinable::members {
namespace {

/// A derivation of this many steps takes some hundred megabytes.
constexpr std::uint64_t max_recorded_steps = 4'000'000;

}  // namespace

Examiner::Examiner(const PreparedClaim& claim, Effort effort, const Deadline& deadline)
    : claim_(claim), deadline_(deadline), fates_(claim.system(), deadline) {
  if (claim.is_deterministic()) {
    reducer_.emplace(claim.conflict_free_system(), deadline);
  }
  if (claim.kind() == ClaimKind::terminating) {
    loops_.emplace(claim, effort, deadline);
  } else if (claim.kind() == ClaimKind::confluent) {
    divergences_.emplace(claim, effort, deadline);
  }
}

Finding Examiner::examine(const Member& member, Work patience, bool wants_proof) {
  deadline_.enforce();
  const Graph net = claim_.grammar().graph(member);
  work_ += Work{2} * net.port_count() + 60;
  try {
    Finding finding = examine_net(net, patience, wants_proof);
    if (finding.example && !counts(claim_.system(), to_context(net).net())) {
      return {};
    }
    if (auto* example = finding.example ? &finding.example->shows : nullptr) {
      (std::holds_alternative<evidence::Example>(*example)
           ? std::get<evidence::Example>(*example).member
           : std::get<evidence::DivergingMember>(*example).member) = member;
    }
    return finding;
  } catch (const LimitError& limit) {
    deadline_.enforce();
    work_ += patience;
    limit_ = limit;
  }
  // A loop or a stuck pair may come well before the limit, as where a number is squared for ever.
  constexpr std::uint64_t few_steps = 8;
  return patience > few_steps * Exploration::work_per_step
             ? examine(member, patience / 8, wants_proof)
             : Finding();
}

Finding Examiner::examine_net(const Graph& net, Work patience, bool wants_proof) {
  const std::uint64_t max_run = std::min(patience / Exploration::work_per_step, max_recorded_steps);
  if (!reducer_) {
    return explore(net, {patience, max_run});
  }
  if (divergences_ && !wants_proof) {
    return {.is_cleared = true};
  }
  reducer::PreparedReducer::Run run{.steps = patience};
  try {
    run = reducer_->run({net}, patience);
  } catch (const LimitError& limit) {
    deadline_.enforce();
    limit_ = limit;
  }
  work_ += run.steps;
  if (!run.normal_form) {
    // The fair order of a recorded run reaches what the fast one may put off for ever.
    return explore(net, {patience / 4, max_run / 4});
  }
  if (!has_goal(*run.normal_form)) {
    return !wants_proof           ? Finding{.is_cleared = true}
           : run.steps <= max_run ? explore(net, {patience, max_recorded_steps})
                                  : Finding();
  }
  // The goal may show long before the end.
  for (std::uint64_t steps = 1000;; steps = std::min(8 * steps, max_recorded_steps)) {
    if (Finding finding = explore(net, {0, steps});
        finding.example || steps == max_recorded_steps) {
      return finding;
    }
  }
}

Finding Examiner::explore(const Graph& net, const Exploration::Limits& limits) {
  Exploration exploration(
      claim_, net, limits, [&](const GraphSum& reduct) { return has_goal(reduct); }, deadline_);
  work_ += exploration.work();
  Finding finding{.is_cleared = exploration.is_complete()};
  const auto take = [&](auto found) {
    finding.is_cleared = false;
    if (found) {
      finding.example = {std::move(*found)};
    }
  };
  const auto if_well_typed = [&](std::optional<evidence::Example> example) {
    const bool is_typed =
        example && claim_.rewriter().has_one_typing({net}, example->steps, {}, {});
    return is_typed ? std::move(example) : std::nullopt;
  };
  if (exploration.has_met_goal()) {
    const Index last = exploration.size() - 1;
    take(if_well_typed(shortened(net, exploration.path_to(last), exploration.net(last).front())));
  } else if (loops_ && (!finding.is_cleared || kernel::reaches_cycle(exploration.graph())[0])) {
    take(if_well_typed(loops_->find(net, exploration, limits.budget, work_)));
  } else if (divergences_) {
    const std::optional<Index> meeting = meeting_node(exploration);
    if (meeting && kernel::fixes_its_steps(claim_.system(), to_context(net))) {
      finding.explored.meeting = *meeting;
    } else {
      take(divergences_->find(net, exploration, limits.budget, work_));
    }
  } else if (!finding.is_cleared && exploration.has_met_conflict()) {
    take(if_well_typed(run_to_goal(net, limits.max_run)));
  }
  if (finding.is_cleared) {
    finding.explored.reducts = exploration.release_reducts();
  }
  return finding;
}

/// Where steps are in conflict, the search in breadth may not get far. One fair order does.
std::optional<evidence::Example> Examiner::run_to_goal(const Graph& net, std::uint64_t max_steps) {
  reducer::Derived run = reducer::derive(claim_.system(), {net}, max_steps, deadline_);
  work_ += Exploration::work_per_step * run.steps.size();
  for (Index summand = 0; summand < run.end.size(); ++summand) {
    if (const std::optional<Match> goal = claim_.find_goal(run.end[summand], fates_)) {
      // With sums, the steps do not follow one summand, as `shortened` needs.
      return has_sums(claim_.system())
                 ? evidence::Example{{}, std::move(run.steps), summand, goal->cells, goal->splices}
                 : shortened(net, {std::move(run.steps)}, run.end[summand]);
    }
  }
  return std::nullopt;
}

bool Examiner::has_goal(const GraphSum& net) {
  return !net.empty() && claim_.find_goal(net.front(), fates_);
}

/// Stops at the first net with the goal, and leaves out the steps that do not lead to it.
evidence::Example Examiner::shortened(const Graph& start, Path path, const Graph& end) {
  std::optional<Match> goal = claim_.find_goal(end, fates_);
  const Trace trace(claim_.rewriter(), start, path, work_for(2),
                    [&](const Graph& net) { return claim_.find_goal(net, fates_).has_value(); });
  if (const auto first = claim_.find_goal(trace.net(trace.length()), fates_)) {
    auto causes = trace.replay(trace.causes(trace.length(), first->cells));
    goal = causes ? claim_.find_goal(causes->end, fates_) : std::nullopt;
    path = goal ? std::move(causes->path) : trace.path_until(trace.length());
    goal = goal ? goal : first;
  }
  return {{}, std::move(path.steps), path.summand, goal->cells, goal->splices};
}

}  // namespace joinable::members
