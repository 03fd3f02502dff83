// Properties of single steps. They hold for any rules, so they try the library on the user's own
// kind of net, and a failure is the library's fault. Steps are found on graphs, where their number
// can be bounded, and taken by gluing.
#include <algorithm>

#include "checkers/claims/tester/tester.hpp"
#include "checkers/provers/random_nets/forks.hpp"
#include "properties/sampling/nets.hpp"
#include "properties/steps.hpp"

namespace joinable::tester {
namespace {

/// Gluing is slower than the search for forks, so these properties get a share of the cases.
constexpr std::uint64_t cases_per_net = 5;
constexpr std::size_t max_listed_steps = 1000;
constexpr std::size_t rivals_per_square = 4;

/// Says what is wrong with one step, if anything.
using StepProperty =
    std::function<std::optional<StepFault>(sampling::Dice&, const Context&, const Step&)>;

/// Tries the property on one step of each net, and shrinks the first net that fails.
void try_steps(const Rewriter& rewriter, Trials trials, const Deadline& deadline,
               const StepProperty& property, StepsOutcome& outcome) {
  const auto fails = [&](const Context& host) {
    try {
      const std::vector<Step> steps =
          list_steps(rewriter, {to_graph(host)}, max_listed_steps).steps;
      if (steps.empty()) {
        return false;
      }
      sampling::Dice dice(outcome.nets);
      const Step step = dice.pick(steps);
      const std::optional<StepFault> fault = property(dice, host, step);
      ++outcome.steps;
      outcome.fault = fault ? fault : outcome.fault;
      return fault.has_value();
    } catch (const LimitError&) {
      return false;  // A step whose parameters grow too large is passed over.
    }
  };
  trials.cases = (trials.cases - 1) / cases_per_net + 1;
  const auto host_of = host_source(rewriter.system(), trials);
  for (; outcome.nets < trials.cases && !deadline.passed(); ++outcome.nets) {
    if (const Context host = host_of(outcome.nets); fails(host)) {
      shrink_host(rewriter.system(), host, [&](const Context& smaller) {
        deadline.enforce();
        return fails(smaller);
      });
      return;
    }
  }
  outcome.stopped = bound_unless(outcome.nets == trials.cases, deadline);
}

/// The steps of the renamed net at the images of the cells of `step`: one, or one for each way to
/// place the bare wires. Nothing if those are too many to list.
std::optional<std::vector<Step>> counterparts(const Rewriter& rewriter, Step step, const Net& net,
                                              const PartialInjection& renaming,
                                              const Context& renamed) {
  for (std::uint32_t& cell : step.match.cells) {
    cell = renamed.net().place(*renaming.image(net.cells()[cell].ports[0]))->cell;
  }
  if (step.match.splices.empty()) {
    return std::vector{step};
  }
  StepList list = list_steps(rewriter, {to_graph(renamed)}, max_listed_steps);
  std::erase_if(list.steps, [&](const Step& other) {
    return other.rule != step.rule || other.match.cells != step.match.cells;
  });
  return list.is_complete ? std::optional(std::move(list.steps)) : std::nullopt;
}

}  // namespace

StepsOutcome try_renaming(const System& system, const Trials& trials, const Deadline& deadline,
                          const StepFunction& take) {
  const Rewriter rewriter(system, deadline);
  const auto property = [&](sampling::Dice& dice, const Context& host, const Step& step) {
    const Rule& rule = system.rules[step.rule];
    const Sum expected = take(rule, step.branch, host, step.match).sum;
    const PartialInjection renaming = sampling::random_renaming(dice, host.net());
    const Context renamed = sampling::scrambled(dice, host, renaming);
    const auto others = counterparts(rewriter, step, host.net(), renaming, renamed);
    const bool agrees = !others || std::ranges::any_of(*others, [&](const Step& other) {
      const Reduct reduct = take(rule, other.branch, renamed, other.match);
      return reduct.condition.is_true() && equal_sums(reduct.sum, expected);
    });
    return agrees ? std::nullopt : std::optional(StepFault{host, step, renamed.net()});
  };
  StepsOutcome outcome{StepsOutcome::Property::renaming};
  try_steps(rewriter, trials, deadline, property, outcome);
  return outcome;
}

StepsOutcome try_squares(const System& system, const Trials& trials, const Deadline& deadline,
                         const SquaresFunction& squares_of) {
  StepsOutcome outcome{StepsOutcome::Property::squares};
  const auto property = [&](sampling::Dice& dice, const Context& host,
                            const Step& step) -> std::optional<StepFault> {
    bool is_loop_case = false;
    for (const auto& [left, right] :
         squares_of(system.rules[step.rule], step.branch, host, step.match)) {
      for (const Square* square : {&left, &right}) {
        if (!commutes(*square)) {
          return StepFault{host, step, {}, *square, square == &left};
        }
        if (closes_loop_jointly(*square)) {
          is_loop_case = true;
        } else if (auto rival = find_rival(dice, *square, rivals_per_square)) {
          return StepFault{host, step, {}, *square, square == &left, std::move(rival)};
        }
      }
    }
    auto& smallest = outcome.smallest_loop_case;
    if (is_loop_case && (outcome.loop_cases++ == 0 ||
                         host.net().carrier().size() < smallest->first.net().carrier().size())) {
      smallest = {host, step};
    }
    return std::nullopt;
  };
  try_steps(Rewriter(system, deadline), trials, deadline, property, outcome);
  return outcome;
}

}  // namespace joinable::tester
