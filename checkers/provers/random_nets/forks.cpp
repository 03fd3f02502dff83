// Two different sinks below one net refute confluence. Where the net has few reducts, all of them
// are explored, which finds the shortest derivations. Where it has many, a few random orders are
// each followed as far as they go, which reaches ends that lie too deep for a search in breadth.
#include "checkers/provers/random_nets/forks.hpp"

#include <algorithm>

#include "checkers/provers/random_nets/reduct_graph.hpp"
#include "properties/sampling/dice.hpp"

namespace joinable::tester {
namespace {

/// At patience 1, about so many steps of a net that does not grow.
constexpr std::size_t steps_per_search = 40;
constexpr int max_ended_walks = 4;
constexpr int max_unended_walks = 2;

/// Takes random steps, and then looks for a sink in case they went round in circles.
std::optional<Sink> walk(Stepper& stepper, sampling::Dice& dice, GraphSum net, std::size_t work) {
  Derivation way;
  stepper.allow(work);
  for (auto steps = stepper.steps(net).steps; !steps.empty(); steps = stepper.steps(net).steps) {
    Step step = dice.pick(steps);
    std::optional<GraphSum> reduct = stepper.take(net, step);
    if (!reduct) {
      break;
    }
    net = std::move(*reduct);
    way.push_back(std::move(step));
  }
  stepper.allow(work / 4);
  std::vector<Sink> sinks = explore(stepper, std::move(net)).sinks;
  if (sinks.empty()) {
    return std::nullopt;
  }
  sinks[0].way.insert(sinks[0].way.begin(), way.begin(), way.end());
  return std::move(sinks[0]);
}

}  // namespace

ForkFinder::ForkFinder(const System& system, const Deadline& deadline)
    : rewriter_(system, deadline), fired_(system.rules.size()) {
  for (const Rule& rule : system.rules) {
    for (const Branch& branch : rule.branches()) {
      for (const Context& summand : branch.right) {
        largest_right_side_ = std::max(largest_right_side_, summand.net().carrier().size());
      }
    }
  }
}

Survey ForkFinder::survey(const Context& start, std::size_t patience, const Deadline& deadline) {
  const GraphSum net{to_graph(start)};
  const std::size_t work = patience * steps_per_search * (Stepper::overhead + net[0].port_count()) +
                           4 * largest_right_side_;
  Stepper stepper(rewriter_, deadline, fired_);
  stepper.allow(work);
  auto [sinks, is_complete] = explore(stepper, net);
  sampling::Dice dice(0);
  int ended = 0;
  for (int unended = 0; !is_complete && sinks.size() < 2 && ended < max_ended_walks &&
                        unended < max_unended_walks;) {
    std::optional<Sink> sink = walk(stepper, dice, net, work);
    ++(sink ? ended : unended);
    if (sink && (sinks.empty() || sinks[0].name != sink->name)) {
      sinks.push_back(std::move(*sink));
    }
  }
  Survey found{.had_choice = stepper.saw_choice(), .ended = is_complete || ended > 1};
  if (sinks.size() == 2 && rewriter_.has_one_typing(net, sinks[0].way, net, sinks[1].way)) {
    found.fork = {std::move(sinks[0].way), std::move(sinks[1].way), sinks[0].size, sinks[1].size};
  }
  return found;
}

}  // namespace joinable::tester
