// The kernel's `GoalSearch` builds the goal wire by wire, and backtracks chronologically. So the
// order of the wires matters: if it gets lost, the next attempt starts with the wire that it could
// not pass. That finds a local mismatch at once, and keeps the evidence small. Closed components
// without an anchor are out of its reach, and are reduced one by one afterwards.
#include "checkers/provers/reduction/goal.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_set>

#include "checkers/kernel/reduction/needed_steps.hpp"
#include "lib/base/cell_order.hpp"
#include "lib/graph/parts.hpp"
#include "lib/reducer/prepared_reducer.hpp"

namespace joinable::reduction {
namespace {

/// The ports from which wires are followed: the interface, and those of one anchor in each closed
/// component that has any.
std::vector<Index> start_ports(const Graph& goal, const kernel::GoalSearch& search) {
  std::vector<Index> ports(goal.free_count());
  std::iota(ports.begin(), ports.end(), 0);
  for (const std::vector<Index>& cells : closed_components(goal)) {
    const auto anchor = std::ranges::find_if(
        cells, [&](Index cell) { return search.is_anchor(goal.symbol(cell)); });
    for (Index slot = 0; anchor != cells.end() && slot < goal.slots(*anchor); ++slot) {
      ports.push_back(goal.port(*anchor, slot));
    }
  }
  return ports;
}

/// The ports by which a shortest walk from a start leaves on its way to `port`, then `port`.
std::vector<Index> path_to(const Graph& net, const std::vector<Index>& starts, Index port) {
  // For each port that is reached, the one by which the walk left the cell before.
  std::vector<Index> before(net.port_count(), no_index);
  std::vector<Index> queue = starts;
  std::ranges::for_each(starts, [&](Index start) { before[start] = start; });
  for (std::size_t next = 0; next < queue.size(); ++next) {
    const Index cell = net.cell_of(net.peer(queue[next]));
    const bool is_new = cell != no_index && before[net.port(cell, 0)] == no_index;
    for (Index slot = 0; is_new && slot < net.slots(cell); ++slot) {
      queue.push_back(net.port(cell, slot));
      before[queue.back()] = queue[next];
    }
  }
  std::vector<Index> path{port};
  while (before[path.back()] != path.back()) {
    path.push_back(before[path.back()]);
  }
  std::ranges::reverse(path);
  return path;
}

/// An end of each wire that the starts lead to: `first`, then the rest depth first, which keeps
/// independent parts apart. Principal ports come early, since they tell most about a cell's future.
std::vector<Index> wire_order(const Graph& net, std::vector<Index> starts,
                              const std::vector<Index>& first, bool backwards) {
  std::vector<Index> order;
  std::vector<Index> stack = std::move(starts);
  if (!backwards) {
    std::ranges::reverse(stack);
  }
  std::vector<bool> is_listed(net.port_count());
  std::vector<bool> is_met(net.cell_count());
  const auto list = [&](Index port) {
    if (is_listed[port]) {
      return;
    }
    order.push_back(port);
    is_listed[port] = is_listed[net.peer(port)] = true;
    if (const Index cell = net.cell_of(net.peer(port)); cell != no_index && !is_met[cell]) {
      is_met[cell] = true;
      for (Index slot = 1; slot <= net.slots(cell); ++slot) {
        stack.push_back(
            net.port(cell, backwards ? slot % net.slots(cell) : net.slots(cell) - slot));
      }
    }
  };
  std::ranges::for_each(first, list);
  while (!stack.empty()) {
    const Index port = stack.back();
    stack.pop_back();
    list(port);
  }
  return order;
}

Index cells_made_by(const Rewriter& rewriter, const Step& step) {
  return rewriter.right(step.rule, step.branch)[0].cell_count();
}

/// From steps that name cells by serial number to steps that name them by position.
Derivation by_position(const Rewriter& rewriter, Index start_cells, Derivation steps) {
  CellOrder order(start_cells);
  for (Step& step : steps) {
    const std::vector<Index> serials = step.match.cells;
    for (Index& cell : step.match.cells) {
      cell = order.position(cell);
    }
    std::ranges::for_each(serials, [&](Index serial) { order.remove(serial); });
    order.append(cells_made_by(rewriter, step));
  }
  return steps;
}

/// Takes the closed components of a net to those of the goal. Each follows one derivation, and
/// stops as soon as it equals a component that is still wanted.
class GarbageSearch {
 public:
  GarbageSearch(const Rewriter& rewriter, const Graph& net, const Graph& goal)
      : rewriter_(rewriter), net_(net), goal_(goal), cells_made_(net.cell_count()) {
    for (const std::vector<Index>& cells : closed_components(goal)) {
      wanted_.insert(canonical_key(closed_subnet(goal, cells)));
    }
  }

  std::optional<Derivation> run(Work budget, const Deadline& deadline) {
    std::vector<Index> serials(net_.cell_count());
    std::iota(serials.begin(), serials.end(), 0);
    loops_ = rewriter_.system().ignore_loops ? 0 : net_.loops();
    if (wanted_.empty()) {
      erase_all(budget, deadline);
    } else {
      split(net_, serials);
    }
    for (Work work = 0; !open_.empty();) {
      deadline.enforce();
      Component component = std::move(open_.back());
      open_.pop_back();
      if (const auto found = wanted_.find(canonical_key(component.net)); found != wanted_.end()) {
        wanted_.erase(found);
        continue;
      }
      Derivation first;
      rewriter_.for_each_step(component.net, [&](const Step& step) {
        first.push_back(step);
        return false;
      });
      work += component.net.port_count();
      if (first.empty() || work > budget) {
        return std::nullopt;
      }
      const Graph reduct = std::move(rewriter_.apply(component.net, first[0])[0]);
      loops_ += reduct.loops();
      split(reduct, record(std::move(first), std::move(component.serials)));
    }
    if (has_leftovers_ || !wanted_.empty() || loops_ != goal_.loops()) {
      return std::nullopt;
    }
    return by_position(rewriter_, net_.cell_count(), std::move(steps_));
  }

 private:
  struct Component {
    Graph net;
    /// Those of its cells in the whole net.
    std::vector<Index> serials;
  };

  void split(const Graph& net, const std::vector<Index>& serials) {
    for (std::vector<Index>& cells : closed_components(net)) {
      Graph component = closed_subnet(net, cells);
      for (Index& cell : cells) {
        cell = serials[cell];
      }
      open_.push_back({std::move(component), std::move(cells)});
    }
  }

  /// Where no component is wanted, none need be looked at on the way.
  void erase_all(Work budget, const Deadline& deadline) {
    std::vector<Index> cells;
    for (const std::vector<Index>& component : closed_components(net_)) {
      cells.insert(cells.end(), component.begin(), component.end());
    }
    if (cells.empty()) {
      return;
    }
    std::ranges::sort(cells);
    reducer::Derived derived = reducer::derive(rewriter_.system(), {closed_subnet(net_, cells)},
                                               std::min<Work>(budget, most_steps), deadline);
    loops_ += derived.end[0].loops();
    has_leftovers_ = !record(std::move(derived.steps), std::move(cells)).empty();
  }

  /// Adds steps on a part whose cells have these serial numbers, and gives those of its end.
  std::vector<Index> record(Derivation steps, std::vector<Index> serials) {
    CellOrder order(serials.size());
    for (Step& step : steps) {
      for (Index& cell : step.match.cells) {
        cell = order.serial(cell);
      }
      for (Index& cell : step.match.cells) {
        order.remove(cell);
        cell = serials[cell];
      }
      for (Index made = cells_made_by(rewriter_, step); made > 0; --made) {
        order.append(1);
        serials.push_back(cells_made_++);
      }
      steps_.push_back(std::move(step));
    }
    std::vector<Index> living(order.size());
    for (Index position = 0; position < living.size(); ++position) {
      living[position] = serials[order.serial(position)];
    }
    return living;
  }

  const Rewriter& rewriter_;
  const Graph& net_;
  const Graph& goal_;
  std::unordered_multiset<std::string> wanted_;
  std::vector<Component> open_;
  Derivation steps_;
  Index cells_made_;
  std::uint64_t loops_ = 0;
  bool has_leftovers_ = false;
};

}  // namespace

GoalAnswer reach_goal(const Rewriter& rewriter, const Graph& start, const Graph& goal,
                      bool with_garbage, Work budget, const Deadline& deadline) {
  using End = kernel::GoalSearch::End;
  constexpr int most_attempts = 4;
  const Context from = to_context(start);
  const Context to = to_context(goal);
  GoalAnswer answer;
  std::vector<Index> first;
  std::vector<std::vector<Index>> tried;
  for (int attempt = 0; attempt < most_attempts; ++attempt) {
    kernel::GoalSearch search(rewriter.system(), from, to, deadline);
    for (Index cell = 0; cell < goal.cell_count(); ++cell) {
      if (search.never_occurs(goal.symbol(cell))) {
        return evidence::GoalOutOfReach{{goal.port(cell, 0)}};
      }
    }
    const std::vector<Index> starts = start_ports(goal, search);
    // Steps that go on for ever at one wire must not hide a mismatch at a later one.
    const bool backwards = attempt == 2;
    std::vector<Index> ports =
        wire_order(goal, starts, backwards ? std::vector<Index>() : first, backwards);
    if (std::ranges::find(tried, ports) != tried.end()) {
      continue;
    }
    const End end = search.run(tried.emplace_back(ports), budget);
    if (end == End::found) {
      Derivation steps = by_position(rewriter, start.cell_count(), search.steps());
      if (with_garbage) {
        const Graph reached = to_graph(search.net().to_context());
        std::optional<Derivation> rest =
            GarbageSearch(rewriter, reached, goal).run(budget, deadline);
        if (!rest) {
          return {};
        }
        std::ranges::move(*rest, std::back_inserter(steps));
      }
      return steps;
    }
    ports.resize(search.most_agreed() + 1);
    first = path_to(goal, starts, ports.back());
    if (const auto* earlier = std::get_if<evidence::GoalOutOfReach>(&answer)) {
      const bool is_smaller = end == End::exhausted && ports.size() < earlier->ports.size();
      return is_smaller ? evidence::GoalOutOfReach{std::move(ports)} : *earlier;
    }
    if (end == End::exhausted) {
      answer = evidence::GoalOutOfReach{std::move(ports)};
    }
  }
  return answer;
}

}  // namespace joinable::reduction
