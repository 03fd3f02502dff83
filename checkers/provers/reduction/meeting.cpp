// The methods for `reduces`, `joinable` and `yields`. docs/reduction-claims.md lists them.
#include "checkers/provers/reduction/meeting.hpp"

#include <algorithm>

#include "checkers/kernel/reducts.hpp"
#include "checkers/provers/confluence/confluence.hpp"
#include "checkers/provers/reduction/goal.hpp"
#include "checkers/provers/separation/separation.hpp"
#include "checkers/search/effort.hpp"
#include "lib/graph/parts.hpp"
#include "lib/reducer/strategies.hpp"

namespace joinable {
namespace {

class MeetingSearch {
 public:
  using Found = std::optional<evidence::Evidence>;

  MeetingSearch(const System& system, const Sum& left, const Sum& right, ClaimKind kind,
                const Deadline& deadline)
      : rewriter_(system, deadline),
        left_(prepared(left)),
        right_(prepared(right)),
        right_key_(canonical_key(right_)),
        right_reduces_(kind == ClaimKind::joinable),
        is_yields_(kind == ClaimKind::yields),
        is_local_{kernel::acts_locally(system, left), kernel::acts_locally(system, right)} {}

  [[nodiscard]] bool has_garbage_in_goal() const {
    return is_yields_ && canonical_key(visible_part(right_)) != right_key_;
  }

  [[nodiscard]] Found search_all_reducts(Effort effort, const Deadline& deadline) const {
    const Searcher searcher{rewriter_, work_for(effort), deadline};
    const Reach right_reach{.max_steps = right_reduces_ ? SIZE_MAX : 0};
    if (auto join = find_join(searcher, left_, right_, {}, right_reach)) {
      return meeting(std::move(*join));
    }
    ReductSpace space(rewriter_, searcher.budget, deadline);
    Frontier from_left(space, space.add(left_));
    Frontier from_right(space, space.add(right_), right_reach);
    from_left.explore(searcher.budget / 2);
    from_right.explore(searcher.budget / 2);
    const auto is_shared = [&](ReductSpace::Node node) { return from_right.contains(node); };
    if (!from_left.is_complete() || !from_right.is_complete() ||
        std::ranges::any_of(from_left.nodes(), is_shared)) {
      return std::nullopt;
    }
    const std::size_t most = std::max(from_left.nodes().size(), from_right.nodes().size());
    return {{evidence::NoMeeting{{static_cast<std::uint32_t>(most)}}}};
  }

  [[nodiscard]] Found search_all_visible_parts(Effort effort, const Deadline& deadline) const {
    ReductSpace space(rewriter_, work_for(effort), deadline);
    space.cut_nets_by([&](const GraphSum& sum) {
      return is_local_[0]
                 ? visible_part(sum)
                 : to_graphs(kernel::without_inert_garbage(rewriter_.system(), to_sum(sum)));
    });
    // The kernel's nets cost about ten times what graphs do.
    const Work budget = work_for(effort) / (is_local_[0] ? 1 : 10);
    Frontier frontier(space, space.add(left_));
    for (std::size_t next = 0;; frontier.advance()) {
      for (; next < frontier.nodes().size(); ++next) {
        if (const auto node = frontier.nodes()[next]; is_goal(space.net(node))) {
          return meeting({space.realise(left_, frontier.path_to(node))});
        }
      }
      if (frontier.is_complete()) {
        return {{evidence::NoYield{static_cast<std::uint32_t>(next)}}};
      }
      if (frontier.is_done() || space.is_spent(budget)) {
        return std::nullopt;
      }
    }
  }

  /// Looks at every net of one derivation, which goes far deeper than a search of all reducts.
  [[nodiscard]] Found follow_one_derivation(Effort effort, const Deadline& deadline) const {
    const Searcher searcher{rewriter_, 4 * work_for(effort), deadline};
    const Normalisation goal =
        right_reduces_ ? normalise(searcher, right_) : Normalisation{{}, right_};
    const std::string key = canonical_key(goal.end);
    const std::size_t size = cell_count(goal.end);
    const auto is_reached = [&](const GraphSum& sum) {
      return is_yields_ ? is_goal(sum) : cell_count(sum) == size && canonical_key(sum) == key;
    };
    Normalisation reached = normalise(searcher, left_, {}, is_reached);
    return is_reached(reached.end) ? meeting({std::move(reached.steps), goal.steps}) : std::nullopt;
  }

  /// Looks only at the ends of two derivations, so their steps can be taken in place.
  [[nodiscard]] Found compare_normal_forms(Effort effort, const Deadline& deadline) const {
    reducer::Derived a = derive(left_, effort, SIZE_MAX, deadline);
    if (is_goal(a.end)) {
      return meeting({std::move(a.steps)});
    }
    if (!a.finished || (is_yields_ && !is_local_[0])) {
      return std::nullopt;
    }
    reducer::Derived b = derive(right_, effort, SIZE_MAX, deadline);
    if (!b.finished) {
      return std::nullopt;
    }
    if (key_of(a.end) != key_of(b.end)) {
      return refute_by_confluence(std::move(a.steps), std::move(b.steps), effort, deadline);
    }
    if (right_reduces_) {
      return meeting({std::move(a.steps), std::move(b.steps)});
    }
    // If the goal lies on the way, the steps that it has left tell where.
    if (a.steps.size() > b.steps.size()) {
      a = derive(left_, effort, a.steps.size() - b.steps.size(), deadline);
    }
    return is_goal(a.end) ? meeting({std::move(a.steps)}) : std::nullopt;
  }

  [[nodiscard]] Found take_needed_steps(Effort effort, const Deadline& deadline) const {
    if (left_.size() != 1 || right_.size() != 1) {
      return std::nullopt;
    }
    // Large nets get more, since no other method is likely to settle them.
    const Work by_size = 32 * (work_of(left_) + work_of(right_));
    const Work budget = work_for(effort) / (is_yields_ ? 2 : 32) +
                        std::min(scaled(by_size, effort), by_size + 4 * work_for(effort));
    for (const bool goal_is_left : {false, true}) {
      if (!is_local_[goal_is_left ? 1 : 0] || (goal_is_left && !right_reduces_)) {
        continue;
      }
      const GraphSum& goal = goal_is_left ? left_ : right_;
      reduction::GoalAnswer answer = reduction::reach_goal(
          rewriter_, (goal_is_left ? right_ : left_)[0], goal[0], !is_yields_, budget, deadline);
      if (auto* steps = std::get_if<Derivation>(&answer)) {
        return meeting(goal_is_left ? evidence::Join{{}, std::move(*steps)}
                                    : evidence::Join{std::move(*steps)});
      }
      auto* refutation = std::get_if<evidence::GoalOutOfReach>(&answer);
      if (refutation != nullptr && (!right_reduces_ || rewriter_.is_normal(goal))) {
        refutation->goal_is_left = goal_is_left;
        return {{std::move(*refutation)}};
      }
    }
    return std::nullopt;
  }

  [[nodiscard]] Found find_invariant(Effort effort, const Deadline& deadline) const {
    Separator separator(rewriter_);
    auto invariant = right_reduces_ ? separator.separate(left_, right_, effort, deadline)
                                    : separator.unreachable(left_, right_, effort, deadline);
    return invariant
               ? Found(evidence::Evidence{evidence::NoMeeting{{.invariant = std::move(invariant)}}})
               : std::nullopt;
  }

 private:
  /// The key of what the claim compares.
  [[nodiscard]] std::string key_of(const GraphSum& sum) const {
    return is_yields_ ? canonical_key(visible_part(sum)) : canonical_key(sum);
  }
  [[nodiscard]] bool is_goal(const GraphSum& sum) const { return key_of(sum) == right_key_; }

  [[nodiscard]] reducer::Derived derive(const GraphSum& start, Effort effort, std::size_t most,
                                        const Deadline& deadline) const {
    const bool neglects = is_yields_ && is_local_[0] && (&start == &left_ || is_local_[1]);
    const System& system = rewriter_.system();
    const Work work = work_for(effort);
    std::size_t steps = work / (neglects ? 8 : 40) + 4 * work_of(start);
    if (!neglects && has_bare_wires(system)) {
      // Each step copies the net, which may grow by each.
      steps = 4 * work / (work_of(start) + scaled(400, effort / 2));
    } else if (most != SIZE_MAX) {
      steps = most;
    } else if (effort > 0 && reducer::is_compilable(system)) {
      // The machine tells cheaply whether a far longer derivation ends.
      const auto run = reducer::PreparedReducer(system, deadline)
                           .run(start, std::min(work, reduction::most_steps));
      steps += run.normal_form ? run.steps : 0;
    }
    return reducer::derive(system, start, std::min({steps, most, reduction::most_steps}), deadline,
                           neglects ? reducer::Garbage::neglect : reducer::Garbage::reduce);
  }

  [[nodiscard]] Found refute_by_confluence(Derivation left, Derivation right, Effort effort,
                                           const Deadline& deadline) const {
    const System& system = rewriter_.system();
    const auto counts_here = [&](const Graph& net) {
      return counts(system, to_context(net).net());
    };
    if (!std::ranges::all_of(left_, counts_here) || !std::ranges::all_of(right_, counts_here) ||
        (is_yields_ && !is_local_[1])) {
      return std::nullopt;
    }
    const Problem problem(system, deadline);
    for (const Method<ConfluenceAnswer>& method : proof_methods(problem)) {
      if (auto proof = method.attempt(effort > 0 ? effort - 1 : 0, deadline)) {
        return {
            {evidence::DifferentNormalForms{std::get<evidence::ConfluenceProof>(std::move(*proof)),
                                            std::move(left), std::move(right)}}};
      }
    }
    return std::nullopt;
  }

  [[nodiscard]] Found meeting(evidence::Join join) const {
    if (!rewriter_.has_one_typing(left_, join.left, right_, join.right)) {
      return std::nullopt;
    }
    return is_yields_ ? evidence::Evidence{evidence::Yield{std::move(join.left)}}
                      : evidence::Evidence{evidence::Meeting{std::move(join)}};
  }

  [[nodiscard]] GraphSum prepared(const Sum& sum) const {
    GraphSum graphs = to_graphs(sum);
    for (Graph& graph : graphs) {
      graph.set_loops(rewriter_.system().ignore_loops ? 0 : graph.loops());
    }
    return graphs;
  }

  Rewriter rewriter_;
  GraphSum left_;
  GraphSum right_;
  std::string right_key_;
  bool right_reduces_;
  bool is_yields_;
  /// Whether the rules act locally on the reducts of the left net, and of the right.
  std::array<bool, 2> is_local_;
};

}  // namespace

Outcome<evidence::Evidence> search_meeting(const Document& document, const Claim& claim,
                                           const CheckOptions& options, const Deadline& deadline,
                                           const std::vector<Method<evidence::Evidence>>& more) {
  const System& system = document.system;
  const NamedSum& left = document.nets.at(claim.operands.at(0)).value;
  const NamedSum& other = document.nets.at(claim.operands.at(1)).value;
  const std::optional<Sum> right =
      left.summands.empty() ? other.summands : aligned(other, left.names);
  if (!right) {
    return {{{evidence::DifferentFreePorts{}}}};
  }
  const MeetingSearch search(system, left.summands, *right, claim.kind, deadline);
  if (search.has_garbage_in_goal()) {
    return {{{evidence::GarbageInGoal{}}}};
  }
  const bool is_yields = claim.kind == ClaimKind::yields;
  const auto by_normal_forms = std::bind_front(&MeetingSearch::compare_normal_forms, &search);
  // The first round starts with all reducts, for a shortest derivation. Later that is the dear one.
  std::vector<Method<evidence::Evidence>> methods{
      {"normal forms", by_normal_forms, 1},
      {"all reducts", std::bind_front(is_yields ? &MeetingSearch::search_all_visible_parts
                                                : &MeetingSearch::search_all_reducts,
                                      &search)},
      {"normal forms", by_normal_forms, 0, 0},
      {"needed steps", std::bind_front(&MeetingSearch::take_needed_steps, &search)},
      {"one derivation", std::bind_front(&MeetingSearch::follow_one_derivation, &search)}};
  if (!is_yields) {
    methods.push_back({"invariants", std::bind_front(&MeetingSearch::find_invariant, &search)});
  }
  methods.insert(methods.end(), more.begin(), more.end());
  return run_portfolio(methods, options, deadline);
}

}  // namespace joinable
