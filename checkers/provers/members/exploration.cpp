#include "checkers/provers/members/exploration.hpp"

#include <algorithm>
#include <utility>

namespace joinable::members {

Exploration::Exploration(const PreparedClaim& claim, Graph start, const Limits& limits,
                         const std::function<bool(const GraphSum&)>& is_goal,
                         const Deadline& deadline)
    : claim_(claim), origin_{start}, limits_(limits), is_goal_(is_goal), deadline_(deadline) {
  add({std::move(start)}, {});
  // The run to the first net has a limit of its own.
  limits_.budget = work_ + std::min(limits.budget, ReductSpace::capacity / 4);
  while (!has_met_goal_ && !is_complete() && expand(expanded_)) {
    ++expanded_;
  }
}

std::vector<GraphSum> Exploration::parts_after(const GraphSum& net, const Step& step) const {
  GraphSum result = claim_.rewriter().apply(net, step);
  std::vector<GraphSum> parts;
  if (claim_.kind() == ClaimKind::confluent) {
    parts.push_back(std::move(result));
    return parts;
  }
  for (Graph& summand : result) {
    parts.emplace_back().push_back(std::move(summand));
  }
  return parts;
}

Index Exploration::add(GraphSum start, evidence::ListedReduct reduct) {
  reducer::Derived run = claim_.run_conflict_free(std::move(start), limits_.max_run, deadline_);
  if (!run.finished) {
    // The run may be endless. Single steps from here on will show a cycle, if it has one.
    limits_.max_run = 0;
    limits_.budget += nets_.empty() ? 0 : work_per_step * run.steps.size();
  }
  work_ += work_per_step * run.steps.size() + work_of(run.end);
  has_met_goal_ = is_goal_(run.end);
  reduct.run = std::move(run.steps);
  reducts_.push_back(std::move(reduct));
  nets_.push_back(std::move(run.end));
  graph_.emplace_back();
  return size() - 1;
}

bool Exploration::expand(Index node) {
  const GraphSum& net = nets_[node];
  if (node == 0 && claim_.rewriter().is_normal(net)) {
    return true;
  }
  if (const auto [first, is_new] = by_end_.emplace(canonical_key(net), node); !is_new) {
    graph_[node] = {first->second};
    return true;
  }
  return claim_.rewriter().for_each_step(net, [&](const Step& step) {
    deadline_.enforce();
    if (work_ >= limits_.budget) {
      return false;
    }
    if (!claim_.rewriter().keeps_types(origin_, net, step)) {
      return true;
    }
    has_met_conflict_ = has_met_conflict_ || !claim_.is_conflict_free(step.rule);
    std::vector<GraphSum> parts = parts_after(net, step);
    work_ += work_of(net);
    for (Index part = 0; part < parts.size() && !has_met_goal_; ++part) {
      work_ += 2 * work_of(parts[part]);
      const auto [next, is_new] = by_start_.emplace(canonical_key(parts[part]), size());
      if (is_new) {
        add(std::move(parts[part]), {node, step, part});
      }
      graph_[node].push_back(next->second);
    }
    return !has_met_goal_;
  });
}

Path Exploration::path_to(Index node) const {
  std::vector<Index> nodes;
  for (; node != 0; node = reducts_[node].parent) {
    nodes.push_back(node);
  }
  Path path{reducts_[0].run};
  std::for_each(nodes.rbegin(), nodes.rend(), [&](Index next) {
    path.append(std::span(&*reducts_[next].step, 1), reducts_[next].summand);
    path.append(reducts_[next].run);
  });
  return path;
}

// A node stands for all renamings of its net, so the steps are found anew on the way.
std::optional<Exploration::Lasso> Exploration::find_lasso() const {
  const std::vector<bool> is_endless = kernel::reaches_cycle(graph_);
  struct Station {
    Graph net;
    /// The way on to the next.
    Path onward;
  };
  std::vector<Station> stations;
  std::unordered_map<std::string, std::size_t> positions;
  for (GraphSum net = nets_[0]; is_endless[0] && stations.size() <= size();) {
    if (const auto [first, is_new] = positions.emplace(canonical_key(net), stations.size());
        !is_new) {
      Lasso lasso{path_to(0), stations[first->second].net, {}, net[0]};
      for (std::size_t i = 0; i < stations.size(); ++i) {
        (i < first->second ? lasso.stem : lasso.cycle)
            .append(stations[i].onward.steps, stations[i].onward.summand);
      }
      return lasso;
    }
    Station& station = stations.emplace_back(Station{net[0], {}});
    const GraphSum here = std::exchange(net, {});
    const bool is_dead_end = claim_.rewriter().for_each_step(here, [&](const Step& step) {
      deadline_.enforce();
      if (!claim_.rewriter().keeps_types(origin_, here, step)) {
        return true;
      }
      std::vector<GraphSum> parts = parts_after(here, step);
      for (Index part = 0; part < parts.size(); ++part) {
        const auto next = by_start_.find(canonical_key(parts[part]));
        if (next != by_start_.end() && is_endless[next->second]) {
          reducer::Derived run = claim_.run_conflict_free(
              std::move(parts[part]), reducts_[next->second].run.size(), deadline_);
          station.onward.append(std::span(&step, 1), part);
          station.onward.append(run.steps);
          net = std::move(run.end);
          return false;
        }
      }
      return true;
    });
    if (is_dead_end) {
      break;
    }
  }
  return std::nullopt;
}

}  // namespace joinable::members
