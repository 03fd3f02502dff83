#include "checkers/search/reduct_space.hpp"

#include <algorithm>
#include <stdexcept>

#include "checkers/search/effort.hpp"

namespace joinable {

Work work_for(Effort effort) { return effort == 0 ? 40'000 : scaled(200'000, effort); }

Work work_of(const GraphSum& sum) {
  constexpr Work overhead = 20;
  Work work = overhead;
  for (const Graph& summand : sum) {
    work += summand.port_count() + 4 * summand.all_parameters().size();
  }
  return work + (sum.empty() ? 0 : (sum.size() - 1) * overhead);
}

std::size_t cell_count(const GraphSum& sum) {
  std::size_t count = 0;
  for (const Graph& summand : sum) {
    count += summand.cell_count() + summand.loops();
  }
  return count;
}

ReductSpace::Node ReductSpace::add(GraphSum sum) {
  if (cut_) {
    sum = cut_(sum);
  }
  std::string key = canonical_key(sum);
  // The key is long where parameters are.
  const Work work = std::max(work_of(sum), key.size() / 4);
  work_ += work;
  if (const auto found = by_key_.find(key); found != by_key_.end()) {
    return found->second;
  }
  stored_ += work;
  if (stored_ > capacity) {
    throw LimitError("the limit of 1 GiB on the memory of one search");
  }
  const auto node = static_cast<Node>(entries_.size());
  by_key_.emplace(entries_.emplace_back(Entry{std::move(sum), std::move(key)}).key, node);
  return node;
}

const std::vector<ReductSpace::Edge>& ReductSpace::edges(Node node) {
  Entry& entry = entries_[node];
  if (entry.expanded) {
    return entry.edges;
  }
  std::vector<Edge> found;
  entry.step_count = 0;
  Work next_look_at_clock = work_;
  entry.expanded = rewriter_.for_each_step(entry.net, [&](const Step& step) {
    if (work_ >= next_look_at_clock) {
      deadline_.enforce();
      next_look_at_clock = work_ + 10'000;
    }
    ++entry.step_count;
    const Edge edge{step.rule, add(rewriter_.apply(entry.net, step))};
    if (std::ranges::none_of(found, [&](const Edge& other) {
          return other.rule == edge.rule && other.target == edge.target;
        })) {
      found.push_back(edge);
    }
    return work_ < hard_limit_;
  });
  entry.edges = std::move(found);
  return entry.edges;
}

Derivation ReductSpace::realise(GraphSum start, const Path& path) const {
  Derivation steps;
  for (const Edge& edge : path) {
    GraphSum next;
    const bool missing = rewriter_.for_each_step(start, [&](const Step& step) {
      if (step.rule != edge.rule) {
        return true;
      }
      deadline_.enforce();
      next = rewriter_.apply(start, step);
      if ((cut_ ? canonical_key(cut_(next)) : canonical_key(next)) != entries_[edge.target].key) {
        return true;
      }
      steps.push_back(step);
      return false;
    });
    if (missing) {
      throw std::logic_error("a step of a stored path cannot be found again");
    }
    start = std::move(next);
  }
  return steps;
}

}  // namespace joinable
