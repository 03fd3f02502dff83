#include "checkers/search/join.hpp"

#include <algorithm>

namespace joinable {

std::optional<evidence::Join> find_join(const Searcher& searcher, const GraphSum& left,
                                        const GraphSum& right, const Reach& left_reach,
                                        const Reach& right_reach) {
  ReductSpace space(searcher.rewriter, searcher.budget, searcher.deadline);
  const ReductSpace::Node left_root = space.add(left);
  const ReductSpace::Node right_root = space.add(right);
  if (left_root == right_root) {
    return evidence::Join{};
  }
  Frontier from_left(space, left_root, left_reach);
  Frontier from_right(space, right_root, right_reach);
  while (!(from_left.is_done() && from_right.is_done()) && !space.is_spent(searcher.budget)) {
    const bool on_left =
        from_right.is_done() ||
        (!from_left.is_done() && from_left.nodes().size() <= from_right.nodes().size());
    for (const ReductSpace::Node node : (on_left ? from_left : from_right).advance()) {
      if ((on_left ? from_right : from_left).contains(node)) {
        return evidence::Join{space.realise(left, from_left.path_to(node)),
                              space.realise(right, from_right.path_to(node))};
      }
    }
  }
  return std::nullopt;
}

std::optional<evidence::Join> join_normal_forms(const Searcher& searcher, const GraphSum& left,
                                                const GraphSum& right, const RuleMask& rules) {
  Normalisation a = normalise(searcher, left, rules);
  Normalisation b = a.finished ? normalise(searcher, right, rules) : Normalisation{};
  if (!b.finished || canonical_key(a.end) != canonical_key(b.end)) {
    return std::nullopt;
  }
  return evidence::Join{std::move(a.steps), std::move(b.steps)};
}

std::optional<evidence::Join> find_any_join(const Searcher& searcher, const GraphSum& left,
                                            const GraphSum& right, const RuleMask& rules) {
  const Searcher share{searcher.rewriter, searcher.budget / 4, searcher.deadline};
  const Searcher glance{searcher.rewriter, std::min(share.budget, work_for(0)), searcher.deadline};
  const Reach by_length{.rules = rules};
  const Reach by_size{.rules = rules, .small_first = true};
  for (const Searcher* effort : {&glance, &share}) {
    if (std::optional<evidence::Join> join =
            find_join(*effort, left, right, by_length, by_length)) {
      return join;
    }
    if (std::optional<evidence::Join> join = join_normal_forms(*effort, left, right, rules)) {
      return join;
    }
    if (std::optional<evidence::Join> join = find_join(*effort, left, right, by_size, by_size)) {
      return join;
    }
    if (glance.budget == share.budget) {
      break;
    }
  }
  return std::nullopt;
}

std::optional<Step> first_step(const Rewriter& rewriter, const GraphSum& sum,
                               const RuleMask& rules) {
  std::optional<Step> first;
  rewriter.for_each_step(sum, [&](const Step& step) {
    if (allows(rules, step.rule)) {
      first = step;
    }
    return !first;
  });
  return first;
}

Normalisation normalise(const Searcher& searcher, GraphSum start, const RuleMask& rules,
                        const std::function<bool(const GraphSum&)>& is_goal) {
  // Each step is kept, at some 100 bytes.
  constexpr std::size_t max_steps = 2'000'000;
  Normalisation result{.end = std::move(start)};
  for (Work work = 0;; work += work_of(result.end)) {
    searcher.deadline.enforce();
    std::optional<Step> step = first_step(searcher.rewriter, result.end, rules);
    result.finished = !step;
    if (!step || work >= searcher.budget || result.steps.size() >= max_steps ||
        (is_goal && is_goal(result.end))) {
      return result;
    }
    result.end = searcher.rewriter.apply(result.end, *step);
    result.steps.push_back(std::move(*step));
  }
}

Derivation chained(Derivation first, const Derivation& rest) {
  first.insert(first.end(), rest.begin(), rest.end());
  return first;
}

}  // namespace joinable
