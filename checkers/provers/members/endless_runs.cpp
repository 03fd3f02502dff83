// Some steps of a derivation form a loop if they make again the cells that they consume. Two kinds
// of sets are tried: all steps since some time, which suits a net that runs in a cycle, and only
// the causes of one step, which leaves aside whatever else goes on.
#include "checkers/provers/members/endless_runs.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_map>

#include "checkers/kernel/members/member_nets.hpp"
#include "checkers/kernel/termination/termination.hpp"
#include "checkers/provers/termination/termination.hpp"
#include "checkers/search/narrowing.hpp"

namespace joinable::members {
namespace {

/// Calls `visit` on the places where `host` has the cells and wires of `part`, and tells it whether
/// the parameters are the same too.
void for_each_copy(const Graph& part, const Graph& host, std::int64_t& budget,
                   const Deadline& deadline, const std::function<bool(const Match&, bool)>& visit) {
  // Many equal components lie on each other in many ways, which must not use up the whole budget.
  const std::int64_t share = 1000 + std::int64_t{100} * host.cell_count();
  std::int64_t left = share;
  std::vector<Index> splices;  // Any wire will do.
  for (Index port = 0; port < part.free_count(); ++port) {
    if (part.peer(port) < port) {
      splices.push_back(0);
    }
  }
  termination::for_each_occurrence(
      part, host, left, deadline, [&](const std::vector<Index>& cells) {
        bool is_exact = true;
        for (Index cell = 0; cell < part.cell_count(); ++cell) {
          is_exact =
              is_exact && std::ranges::equal(part.parameters(cell), host.parameters(cells[cell]));
        }
        return visit({cells, splices}, is_exact);
      });
  budget -= share - left;
}

}  // namespace

LoopFinder::LoopFinder(const PreparedClaim& claim, Effort effort, const Deadline& deadline)
    : claim_(claim),
      effort_(effort),
      deadline_(deadline),
      unrestricted_(kernel::without_restrictions(claim.system())),
      closures_left_(std::size_t{2} << effort) {}

std::optional<evidence::Example> LoopFinder::find(const Graph& start,
                                                  const Exploration& exploration, Work budget,
                                                  Work& work) {
  unclosed_.clear();
  budget = std::min(budget, ReductSpace::capacity / 10);
  if (const std::optional<Exploration::Lasso> lasso = exploration.find_lasso()) {
    // A part of the net, early in the run, is easier to read than the cycle of the whole.
    Path whole = lasso->stem;
    whole.append(lasso->cycle.steps, lasso->cycle.summand);
    std::optional<evidence::Example> example = along(start, whole, budget);
    const auto loop = example ? std::nullopt : close({lasso->start, lasso->cycle, lasso->end});
    return loop ? reached(lasso->stem, lasso->start, *loop) : example;
  }
  if (exploration.is_complete()) {
    return std::nullopt;
  }
  work += 2 * budget;
  const Index last = exploration.size() - 1;
  Path stem = exploration.path_to(last);
  if (std::optional<evidence::Example> example = along(start, stem, budget / 2)) {
    return example;
  }
  // The loop may start only after a long run.
  const Graph& later = exploration.net(last).front();
  Derivation onward =
      reducer::derive(claim_.system(), {later}, budget / (later.port_count() + 20) + 2, deadline_)
          .steps;
  const Index summand = onward.empty() ? 0 : onward.back().summand;
  unclosed_.clear();
  std::optional<evidence::Example> example = along(later, {std::move(onward), summand}, budget / 2);
  if (example) {
    stem.append(example->steps, example->summand);
    example->steps = std::move(stem.steps);
    example->summand = stem.summand;
  }
  return example;
}

std::optional<evidence::Example> LoopFinder::along(const Graph& start, const Path& path,
                                                   Work budget) {
  const Trace trace(claim_.rewriter(), start, path, budget);
  budget_ = static_cast<std::int64_t>(4 * budget);
  std::vector<Index> all(trace.length());
  std::iota(all.begin(), all.end(), 0);
  for (Index end = 1; end < trace.length() && budget_ > 0; end += 1 + end / 8) {
    const Step& next = trace.step(end);
    for (const std::vector<Index>& times :
         {trace.causes(end, next.match.cells), std::vector(all.begin(), all.begin() + end)}) {
      if (std::optional<evidence::Example> example = among(trace, times, next.rule)) {
        return example;
      }
    }
  }
  return std::nullopt;
}

/// Tries the last few of `times`, then more. They must start with the rule that comes after them,
/// and make at least as many cells of each symbol as they consume.
std::optional<evidence::Example> LoopFinder::among(const Trace& trace, std::span<const Index> times,
                                                   Index next_rule) {
  std::unordered_map<Symbol, std::int64_t> balance;
  std::size_t deficits = 0;
  const auto book = [&](const Graph& side, std::int64_t change) {
    for (Index cell = 0; cell < side.cell_count(); ++cell) {
      std::int64_t& count = balance[side.symbol(cell)];
      deficits -= count < 0 ? 1 : 0;
      count += change;
      deficits += count < 0 ? 1 : 0;
    }
  };
  // The multiples of a period that failed will fail too, so longer sets are tried ever more rarely.
  std::size_t tried = 0;
  std::size_t least_count = 1;
  for (std::size_t count = 1; count <= times.size() && budget_-- > 0; ++count) {
    const Index first = times[times.size() - count];
    book(claim_.rewriter().left(trace.step(first).rule), -1);
    book(trace.right_side(first), 1);
    if (deficits > 0 || trace.step(first).rule != next_rule || count < least_count) {
      continue;
    }
    deadline_.enforce();
    least_count = ++tried < 8 ? count : count + count / 4;
    const std::optional<Trace::Replay> replay = trace.replay_alone(times.last(count));
    budget_ -= static_cast<std::int64_t>(count * (replay ? replay->end.port_count() + 20 : 20));
    if (std::optional<evidence::Loop> loop = replay ? close(*replay) : std::nullopt) {
      return reached(trace.path_until(first), trace.net(first), std::move(*loop));
    }
  }
  return std::nullopt;
}

std::optional<evidence::Loop> LoopFinder::close(const Trace::Replay& replay) {
  const bool tests_no_value = std::ranges::all_of(replay.path.steps, [&](const Step& step) {
    return kernel::ignores_parameters(claim_.system(), step);
  });
  std::optional<Match> copy;
  bool repeats = false;
  for_each_copy(replay.start, replay.end, budget_, deadline_,
                [&](const Match& match, bool is_exact) {
                  repeats = is_exact || tests_no_value;
                  copy = repeats || !copy ? match : copy;
                  return !repeats;
                });
  if (!copy) {
    return std::nullopt;
  }
  evidence::Loop loop{to_context(replay.start), replay.path.steps, replay.path.summand, copy->cells,
                      copy->splices};
  if (!kernel::keeps_types_in_context(claim_.system(), loop, deadline_)) {
    return std::nullopt;
  }
  if (repeats) {
    return loop;
  }
  std::vector<std::pair<Index, Index>> branches;
  branches.reserve(loop.steps.size());
  for (const Step& step : loop.steps) {
    branches.emplace_back(step.rule, step.branch);
  }
  if (closures_left_ == 0 || !unclosed_.insert(std::move(branches)).second) {
    return std::nullopt;
  }
  --closures_left_;
  return close_loop(unrestricted_, loop, std::clamp(effort_, 1U, 2U), deadline_);
}

std::optional<evidence::Example> LoopFinder::reached(const Path& stem, const Graph& net,
                                                     evidence::Loop loop) {
  std::optional<evidence::Example> example;
  for_each_copy(to_graph(loop.start), net, budget_, deadline_,
                [&](const Match& match, bool is_exact) {
                  if (is_exact) {
                    example = {{}, stem.steps, stem.summand, match.cells, match.splices, loop};
                  }
                  return !is_exact;
                });
  return example;
}

}  // namespace joinable::members
