// A net that cannot reach an unexplored one has all its reducts in the graph, so a sink lies below
// it. Once one sink is known, any such net that cannot reach that sink leads to a second.
#include "checkers/provers/random_nets/reduct_graph.hpp"

#include <algorithm>
#include <unordered_map>

namespace joinable::tester {
namespace {

using Edges = std::vector<std::vector<std::size_t>>;

/// The nodes that `roots` lead to, themselves included.
std::vector<bool> reached(const Edges& edges, std::vector<std::size_t> roots) {
  std::vector<bool> seen(edges.size());
  while (!roots.empty()) {
    const std::size_t node = roots.back();
    roots.pop_back();
    if (!seen[node]) {
      seen[node] = true;
      roots.insert(roots.end(), edges[node].begin(), edges[node].end());
    }
  }
  return seen;
}

class ReductGraph {
 public:
  ReductGraph(Stepper& stepper, GraphSum start) {
    add(std::move(start), 0, {});
    while (explored_ < nodes_.size() && expand(stepper, explored_)) {
      ++explored_;
    }
  }

  [[nodiscard]] Exploration sinks() const {
    Exploration found{.is_complete = explored_ == nodes_.size()};
    std::vector<std::size_t> avoided;
    for (std::size_t node = explored_; node < nodes_.size(); ++node) {
      avoided.push_back(node);
    }
    while (found.sinks.size() < 2) {
      const std::vector<bool> reaches_avoided = reached(backward_, avoided);
      const auto clear = std::find(reaches_avoided.begin(), reaches_avoided.end(), false);
      if (clear == reaches_avoided.end()) {
        break;
      }
      const std::vector<std::size_t> members = sink_below(clear - reaches_avoided.begin());
      const auto key_of = [&](std::size_t node) -> const std::string& { return *nodes_[node].key; };
      found.sinks.push_back(
          {key_of(std::ranges::min(members, {}, key_of)), way_to(members[0]), members.size()});
      avoided.push_back(members[0]);
    }
    return found;
  }

 private:
  struct Node {
    GraphSum net;
    const std::string* key;
    std::size_t parent;
    Step step;
  };

  std::size_t add(GraphSum net, std::size_t parent, const Step& step) {
    const auto [entry, is_new] = by_key_.try_emplace(canonical_key(net), nodes_.size());
    if (is_new) {
      nodes_.push_back({std::move(net), &entry->first, parent, step});
      forward_.emplace_back();
      backward_.emplace_back();
    }
    return entry->second;
  }

  bool expand(Stepper& stepper, std::size_t node) {
    const GraphSum net = std::move(nodes_[node].net);
    const auto [steps, are_all] = stepper.steps(net);
    return are_all && std::ranges::all_of(steps, [&](const Step& step) {
             std::optional<GraphSum> reduct = stepper.take(net, step);
             if (reduct) {
               const std::size_t next = add(std::move(*reduct), node, step);
               forward_[node].push_back(next);
               backward_[next].push_back(node);
             }
             return reduct.has_value();
           });
  }

  /// Descends to a reduct with no way back for as long as there is one.
  [[nodiscard]] std::vector<std::size_t> sink_below(std::size_t node) const {
    for (;;) {
      const std::vector<bool> below = reached(forward_, {node});
      const std::vector<bool> above = reached(backward_, {node});
      std::vector<std::size_t> members;
      std::optional<std::size_t> lower;
      for (std::size_t other = 0; other < nodes_.size(); ++other) {
        if (below[other] && above[other]) {
          members.push_back(other);
        } else if (below[other] && !(lower && forward_[*lower].empty())) {
          lower = other;
        }
      }
      if (!lower) {
        return members;
      }
      node = *lower;
    }
  }

  [[nodiscard]] Derivation way_to(std::size_t node) const {
    Derivation way;
    for (; node != 0; node = nodes_[node].parent) {
      way.push_back(nodes_[node].step);
    }
    std::ranges::reverse(way);
    return way;
  }

  std::unordered_map<std::string, std::size_t> by_key_;
  std::vector<Node> nodes_;
  Edges forward_;
  Edges backward_;
  /// The nodes before this one have all their steps in the graph.
  std::size_t explored_ = 0;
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

void Stepper::spend(std::size_t work) { work_left_ -= std::min(work, work_left_); }

StepList Stepper::steps(const GraphSum& net) {
  deadline_.enforce();
  // More than these could not all be taken anyway.
  StepList list = list_steps(rewriter_, net, work_left_ / overhead + 2);
  spend(list.steps.size());
  saw_choice_ = saw_choice_ || list.steps.size() > 1;
  return list;
}

std::optional<GraphSum> Stepper::take(const GraphSum& net, const Step& step) {
  if (work_left_ == 0) {
    return std::nullopt;
  }
  deadline_.enforce();
  try {
    GraphSum reduct = rewriter_.apply(net, step);
    fired_[step.rule] = true;
    spend(overhead);
    for (const Graph& summand : reduct) {
      spend(summand.port_count() + 1);
    }
    return reduct;
  } catch (const LimitError&) {
    return std::nullopt;
  }
}

Exploration explore(Stepper& stepper, GraphSum start) {
  return ReductGraph(stepper, std::move(start)).sinks();
}

}  // namespace joinable::tester
