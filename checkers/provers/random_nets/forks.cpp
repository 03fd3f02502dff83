// Two different dead ends below one net refute confluence. Where the net has few reducts, all of
// them are explored, which finds the shortest derivations. Where it has many, a few random orders
// are each followed as far as they go, which reaches ends that lie too deep for a search in
// breadth.
#include "checkers/provers/random_nets/forks.hpp"

#include <algorithm>

#include "checkers/search/dead_ends.hpp"
#include "checkers/search/join.hpp"
#include "properties/sampling/dice.hpp"

namespace joinable::tester {
namespace {

/// At patience 1, about so many steps of a net that does not grow.
constexpr std::size_t steps_per_search = 40;
constexpr int max_ended_walks = 4;
constexpr int max_unended_walks = 2;

/// The reducts near the end of a derivation from the start net.
struct Region {
  Derivation way;
  GraphSum root;
  Frontier frontier;
};

/// All regions of one start net share a space, which thus tells their dead ends apart.
class ForkSearch {
 public:
  ForkSearch(const Rewriter& rewriter, Work work, const Deadline& deadline,
             std::vector<bool>& fired)
      : rewriter_(rewriter),
        deadline_(deadline),
        fired_(fired),
        space_(rewriter, 2 * work, deadline) {}

  /// Says whether it saw all reducts of `root`.
  bool explore(Derivation way, GraphSum root, Work work) {
    Frontier frontier(space_, space_.add(root));
    try {
      frontier.explore(space_.work() + work);
    } catch (const LimitError&) {
      deadline_.enforce();
      return false;  // A parameter grew too large.
    }
    for (const ReductSpace::Node node : frontier.nodes()) {
      saw_choice = saw_choice || space_.step_count(node) > 1;
      for (const ReductSpace::Edge& edge : space_.known_edges(node)) {
        fired_[edge.rule] = true;
      }
    }
    return regions_.emplace_back(Region{std::move(way), std::move(root), std::move(frontier)})
        .frontier.is_complete();
  }

  /// Takes random steps, and then explores in case they went round in circles.
  bool walk(sampling::Dice& dice, GraphSum net, Work work) {
    Derivation way;
    for (Work spent = 0; spent < work; spent += work_of(net)) {
      deadline_.enforce();
      const std::vector<Step> steps = list_steps(rewriter_, net, work / work_of({}) + 2).steps;
      saw_choice = saw_choice || steps.size() > 1;
      spent += steps.size();
      if (steps.empty()) {
        break;
      }
      const Step& step = dice.pick(steps);
      try {
        net = rewriter_.apply(net, step);
      } catch (const LimitError&) {
        break;  // A parameter grew too large.
      }
      fired_[way.emplace_back(step).rule] = true;
    }
    return explore(std::move(way), std::move(net), work / 4);
  }

  [[nodiscard]] std::optional<Fork> fork() const {
    const std::optional<std::array<DeadEnd, 2>> ends = two_dead_ends(space_);
    const auto way_to = [&](const DeadEnd& end) -> std::optional<Derivation> {
      for (const auto& [way, root, frontier] : regions_) {
        if (frontier.contains(end.node)) {
          return chained(way, space_.realise(root, frontier.path_to(end.node)));
        }
      }
      return std::nullopt;
    };
    std::optional<Derivation> left = ends ? way_to((*ends)[0]) : std::nullopt;
    std::optional<Derivation> right = left ? way_to((*ends)[1]) : std::nullopt;
    if (!right) {
      return std::nullopt;
    }
    return Fork{std::move(*left), std::move(*right), (*ends)[0].reducts, (*ends)[1].reducts};
  }

  bool saw_choice = false;

 private:
  const Rewriter& rewriter_;
  const Deadline& deadline_;
  std::vector<bool>& fired_;
  ReductSpace space_;
  std::vector<Region> regions_;
};

}  // namespace

StepList list_steps(const Rewriter& rewriter, const GraphSum& net, std::size_t most) {
  StepList list;
  try {
    list.is_complete = rewriter.for_each_step(net, [&](const Step& step) {
      list.steps.push_back(step);
      return list.steps.size() < most;
    });
    return list;
  } catch (const LimitError&) {
    return list;  // A guard needs too large a number.
  }
}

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
  const Work work = patience * steps_per_search * work_of(net) + 4 * largest_right_side_;
  ForkSearch search(rewriter_, work, deadline, fired_);
  const bool is_complete = search.explore({}, net, work);
  Survey found{.fork = search.saw_choice ? search.fork() : std::nullopt};
  sampling::Dice dice(0);
  int ended = 0;
  for (int unended = 0;
       !is_complete && !found.fork && ended < max_ended_walks && unended < max_unended_walks;) {
    ++(search.walk(dice, net, work) ? ended : unended);
    found.fork = search.fork();
  }
  found.had_choice = search.saw_choice;
  found.ended = is_complete || ended > 1;
  if (found.fork && !rewriter_.has_one_typing(net, found.fork->left, net, found.fork->right)) {
    found.fork.reset();
  }
  return found;
}

}  // namespace joinable::tester
