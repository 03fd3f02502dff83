#include "checkers/provers/confluence/short_joins.hpp"

#include <algorithm>
#include <map>

namespace joinable {
namespace {

using Path = ReductSpace::Path;
using PathsByEnd = std::map<ReductSpace::Node, std::vector<Path>>;

bool rules_embed(const Path& part, const Path& whole) {
  auto next = part.begin();
  for (const ReductSpace::Edge& edge : whole) {
    next += next != part.end() && next->rule == edge.rule ? 1 : 0;
  }
  return next == part.end();
}

PathsByEnd paths_from(ReductSpace& space, ReductSpace::Node root, std::size_t max_steps,
                      Work budget) {
  constexpr std::size_t most_for_one_end = 6;
  PathsByEnd paths{{root, {Path()}}};
  std::vector<Path> queue{Path()};
  for (std::size_t next = 0; next < queue.size() && queue[next].size() < max_steps; ++next) {
    const ReductSpace::Node node = queue[next].empty() ? root : queue[next].back().target;
    if (!space.is_expanded(node) && space.is_spent(budget)) {
      break;
    }
    for (const ReductSpace::Edge& edge : space.edges(node)) {
      Path longer = queue[next];
      longer.push_back(edge);
      std::vector<Path>& known = paths[edge.target];
      if (known.size() < most_for_one_end && std::ranges::none_of(known, [&](const Path& path) {
            return rules_embed(path, longer);
          })) {
        known.push_back(longer);
        queue.push_back(std::move(longer));
      }
    }
  }
  return paths;
}

}  // namespace

std::vector<evidence::Join> short_joins(const Searcher& searcher, const GraphSum& left,
                                        const GraphSum& right, std::size_t max_steps,
                                        std::size_t most) {
  ReductSpace space(searcher.rewriter, searcher.budget, searcher.deadline);
  const PathsByEnd from_left = paths_from(space, space.add(left), max_steps, searcher.budget / 2);
  const PathsByEnd from_right = paths_from(space, space.add(right), max_steps, searcher.budget);

  using Valley = std::pair<const Path*, const Path*>;
  std::vector<Valley> valleys;
  for (const auto& [end, lefts] : from_left) {
    const auto rights = from_right.find(end);
    for (std::size_t i = 0; rights != from_right.end() && i < rights->second.size(); ++i) {
      for (const Path& path : lefts) {
        valleys.emplace_back(&path, &rights->second[i]);
      }
    }
  }
  std::ranges::stable_sort(valleys, {},
                           [](Valley v) { return v.first->size() + v.second->size(); });

  std::vector<Valley> kept;
  std::vector<evidence::Join> joins;
  for (const Valley& valley : valleys) {
    const auto is_better = [&](Valley other) {
      return rules_embed(*other.first, *valley.first) && rules_embed(*other.second, *valley.second);
    };
    if (kept.size() < most && std::ranges::none_of(kept, is_better)) {
      kept.push_back(valley);
      joins.push_back({space.realise(left, *valley.first), space.realise(right, *valley.second)});
    }
  }
  return joins;
}

}  // namespace joinable
