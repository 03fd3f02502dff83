// Reduction in place for any left side without a bare wire.
//
// Ports are ordered, so one cell fixes the match of a connected left side, and a match that a step
// creates has a cell that the step touched. It is therefore enough to keep a queue of touched cells
// and to try each in every position of the left sides: the work of a step does not depend on the
// size of the net. The queue also makes the strategy fair.
//
// A left side in several parts, or with loops, can come to match far from a step. For these, the
// matches of each part are remembered, and combined after each round of the queue.
#include <algorithm>
#include <cassert>
#include <deque>
#include <utility>

#include "lib/base/cell_order.hpp"
#include "lib/graph/parts.hpp"
#include "lib/graph/prepared_rule.hpp"
#include "lib/reducer/live_net.hpp"
#include "lib/reducer/strategies.hpp"

namespace joinable::reducer {
namespace {

/// A summand with what is left to look at in it.
struct Summand {
  LiveNet net;
  std::vector<Index> queue;
  std::size_t next = 0;
  /// Cells at which a part of a left side once matched. Each is checked again before it is used.
  std::vector<std::vector<Index>> parts;
  std::uint64_t remembered = 0;
  std::uint64_t booked = 0;
  /// Kept only while a derivation is recorded.
  CellOrder order;
};

class InPlaceStrategy final : public Strategy {
 public:
  /// With `record`, it writes each step there. `Garbage::neglect` leaves out the rules that its
  /// precondition keeps from matching.
  InPlaceStrategy(const System& system, Budget& budget, Derivation* record = nullptr,
                  Garbage garbage = Garbage::reduce)
      : system_(system), budget_(budget), record_(record), garbage_(garbage) {
    rules_.reserve(system.rules.size());
    for (const Rule& rule : system.rules) {
      const auto number = static_cast<Index>(rules_.size());
      const PreparedRule& prepared = rules_.emplace_back(rule, system.ignore_loops);
      const bool is_local = prepared.parts.size() == 1 && prepared.left.loops() == 0;
      first_lists_.push_back(is_local ? no_index : list_count_);
      if (garbage == Garbage::neglect && (!is_local || !rule.bare_wires().empty())) {
        continue;
      }
      assert(rule.bare_wires().empty());
      for (Index cell = 0; cell < prepared.left.cell_count(); ++cell) {
        index_.add(prepared.left, {number, cell});
      }
      if (!is_local) {
        list_count_ += static_cast<Index>(prepared.parts.size());
        nonlocal_.push_back(number);
      }
    }
  }

  GraphSum run(const GraphSum& net) override {
    for (const Summand& summand : waiting_) {
      budget_.release(summand.booked);
    }
    budget_.release(std::exchange(booked_for_done_, 0));
    waiting_.clear();
    done_.clear();
    for (const Graph& graph : net) {
      Summand& summand = waiting_.emplace_back(Summand{LiveNet(graph)});
      summand.queue = summand.net.cells();
      summand.parts.resize(list_count_);
      summand.order.append(record_ != nullptr ? graph.cell_count() : 0);
    }
    for (; !waiting_.empty(); waiting_.pop_front()) {
      vanished_ = false;
      is_between_steps_ = true;
      next_sweep_ = 0;
      while (!vanished_ && run_round()) {
      }
      if (vanished_) {
        budget_.release(current().booked);
      } else {
        book(current());
        done_.push_back(graph_of(current().net));
        booked_for_done_ += current().booked;
      }
    }
    return std::move(done_);
  }

  /// The whole sum, after `run` has refused a step.
  [[nodiscard]] GraphSum net_so_far() const {
    GraphSum sum = done_;
    for (const Summand& summand : waiting_) {
      sum.push_back(graph_of(summand.net));
    }
    return sum;
  }

  [[nodiscard]] std::optional<GraphSum> visible_so_far(std::size_t most) const override {
    if (!is_between_steps_) {
      return std::nullopt;
    }
    GraphSum parts;
    for (const Graph& summand : done_) {
      parts.push_back(visible_part(summand, most));
    }
    for (const Summand& summand : waiting_) {
      parts.push_back(subnet(summand.net, visible_cells(summand.net, most)));
    }
    return parts;
  }

 private:
  Summand& current() { return waiting_.front(); }

  [[nodiscard]] Graph graph_of(const LiveNet& net) const {
    std::vector<Index> cells = net.cells();
    if (record_ != nullptr) {
      std::ranges::sort(cells, {}, [&](Index cell) { return net.serial(cell); });
    }
    Graph graph = subnet(net, cells);
    assert(graph.cell_count() == cells.size());
    graph.set_loops(keep_loops(net.loops(), budget_));
    return graph;
  }

  /// Looks at the cells now in the queue, then at the nonlocal left sides. False at a normal form.
  bool run_round() {
    if (garbage_ == Garbage::neglect && budget_.steps() >= next_sweep_) {
      drop_garbage_from_queue(current());
    }
    const std::uint64_t steps_before = budget_.steps();
    for (const std::size_t end = current().queue.size(); current().next < end && !vanished_;) {
      visit(current().queue[current().next++]);
    }
    std::vector<Index>& queue = current().queue;
    queue.erase(queue.begin(),
                queue.begin() + static_cast<std::ptrdiff_t>(std::exchange(current().next, 0)));
    for (const Index rule : nonlocal_) {
      if (!vanished_) {
        combine(rule);
      }
    }
    return budget_.steps() != steps_before || !current().queue.empty();
  }

  /// No step touches such a cell again. The next sweep waits until steps have paid for this one.
  void drop_garbage_from_queue(Summand& summand) {
    std::vector<Index> visible = visible_cells(summand.net);
    std::vector<bool> is_visible(summand.net.port_count());
    for (const Index cell : visible) {
      is_visible[cell] = true;
    }
    std::erase_if(summand.queue, [&](Index cell) { return !is_visible[cell]; });
    next_sweep_ = budget_.steps() + visible.size() / 2 + is_visible.size() / 512;
  }

  void visit(Index cell) {
    if (!current().net.is_alive(cell)) {
      return;
    }
    index_.for_each_candidate(current().net, cell, [&](RuleIndex::Entry entry) {
      const PreparedRule& rule = rules_[entry.rule];
      const Index part = rule.part_of[entry.cell];
      const Index root = rule.find_root(current().net, entry.cell, cell);
      image_.resize(rule.left.cell_count());
      budget_.tick();
      if (root == no_index || !rule.lay(current().net, part, root, image_)) {
        return true;
      }
      if (first_lists_[entry.rule] == no_index) {
        return !try_step(entry.rule);
      }
      current().parts[first_lists_[entry.rule] + part].push_back(root);
      ++current().remembered;
      return true;
    });
  }

  /// Tries the remembered matches of the parts in all combinations, until one makes a step.
  void combine(Index number) {
    const PreparedRule& rule = rules_[number];
    Summand& summand = current();
    if (summand.net.loops() < rule.left.loops()) {
      return;
    }
    const std::size_t count = rule.parts.size();
    const auto lists = std::span(summand.parts).subspan(first_lists_[number], count);
    image_.assign(rule.left.cell_count(), no_index);
    // Moves on to the first entry from `at` that still matches, and forgets those that do not.
    const auto seek = [&](std::size_t part, std::size_t at) {
      budget_.tick();
      std::vector<Index>& list = lists[part];
      while (at < list.size() &&
             !(summand.net.is_alive(list[at]) &&
               rule.lay(summand.net, static_cast<Index>(part), list[at], image_))) {
        list[at] = list.back();
        list.pop_back();
        --summand.remembered;
      }
      return at < list.size();
    };
    for (std::size_t part = 0; part < count; ++part) {
      if (!seek(part, 0)) {
        return;
      }
    }
    std::vector<std::size_t> chosen(count);
    while (!try_step(number)) {
      std::size_t part = 0;
      for (; part < count && !seek(part, ++chosen[part]); ++part) {
        seek(part, chosen[part] = 0);
      }
      if (part == count) {
        return;
      }
    }
  }

  /// Takes the step at `image_` if its cells are distinct and its parameters allow it.
  bool try_step(Index number) {
    const PreparedRule& rule = rules_[number];
    sorted_image_ = image_;
    std::ranges::sort(sorted_image_);
    if (std::ranges::adjacent_find(sorted_image_) != sorted_image_.end() ||
        !bind(current().net, rule)) {
      return false;
    }
    for (Index branch = 0; branch < rule.rights.size(); ++branch) {
      if (evaluate(rule.rule->condition(branch), variables_) != Integer(0)) {
        take_step(number, branch);
        return true;
      }
    }
    return false;
  }

  void take_step(Index number, Index branch) {
    budget_.step();
    if (budget_.wants_sample()) {
      budget_.sample(number);
    }
    if (record_ != nullptr) {
      Step& step = record_->emplace_back(Step{number, branch, static_cast<Index>(done_.size())});
      step.match.cells.reserve(image_.size());
      for (const Index cell : image_) {
        step.match.cells.push_back(current().order.position(current().net.serial(cell)));
      }
    }
    const PreparedRule& rule = rules_[number];
    const GraphSum& right = rule.rights[branch];
    vanished_ = right.empty();
    is_between_steps_ = false;
    // Each copy goes to the front and becomes the current summand, so the terms are made backwards.
    for (std::size_t term = right.size(); term-- > 1;) {
      Summand& later = current();
      waiting_.push_front(later);
      current().booked = 0;
      rewrite(later, rule, right[term]);
      book(later);
    }
    if (!vanished_) {
      rewrite(current(), rule, right.front());
      is_between_steps_ = true;
      book(current());
    }
  }

  bool bind(const LiveNet& net, const PreparedRule& rule) {
    variables_.resize(rule.rule->variable_count());
    bound_.assign(variables_.size(), false);
    for (Index cell = 0; cell < rule.left.cell_count(); ++cell) {
      const auto wanted = rule.left.parameters(cell);
      const auto actual = net.parameters(image_[cell]);
      for (std::size_t i = 0; i < wanted.size(); ++i) {
        if (wanted[i].is_constant()) {
          continue;
        }
        const Index variable = wanted[i].index();
        if (bound_[variable] && variables_[variable] != actual[i]) {
          return false;
        }
        bound_[variable] = true;
        variables_[variable] = actual[i];
      }
    }
    return true;
  }

  void rewrite(Summand& summand, const PreparedRule& rule, const Graph& right) {
    if (record_ != nullptr) {
      for (const Index cell : image_) {
        summand.order.remove(summand.net.serial(cell));
      }
      summand.order.append(right.cell_count());
    }
    summand.net.replace(rule.left, image_, right, variables_, summand.queue);
    if (system_.ignore_loops) {
      summand.net.drop_loops();
    }
  }

  void book(Summand& summand) {
    budget_.release(std::exchange(summand.booked, 0));
    // The small blocks and tables of a summand, which are most of a sum of many small nets.
    constexpr std::uint64_t overhead = sizeof(Summand) + 256;
    const std::uint64_t bytes = overhead + summand.net.bytes() +
                                (summand.queue.capacity() + summand.remembered) * sizeof(Index);
    budget_.reserve(bytes);
    summand.booked = bytes;
  }

  const System& system_;
  Budget& budget_;
  Derivation* record_;
  Garbage garbage_;
  std::vector<PreparedRule> rules_;
  /// Every cell of every left side.
  RuleIndex index_;
  /// The rules whose left sides have loops, or more or fewer parts than one. For each rule, where
  /// the lists for its parts start in `Summand::parts`, if it is among them.
  std::vector<Index> nonlocal_;
  std::vector<Index> first_lists_;
  Index list_count_ = 0;

  /// The summands in order: those in normal form, then the one at work and the rest.
  GraphSum done_;
  std::deque<Summand> waiting_;
  std::uint64_t booked_for_done_ = 0;
  std::uint64_t next_sweep_ = 0;
  bool is_between_steps_ = true;
  /// Whether the summand at work has been replaced by the empty sum.
  bool vanished_ = false;
  /// The net's cell for each cell of the left side being matched, and the values of its variables.
  std::vector<Index> image_;
  std::vector<Integer> variables_;
  std::vector<bool> bound_;
  std::vector<Index> sorted_image_;
};

}  // namespace

std::unique_ptr<Strategy> in_place_strategy(const System& system, Budget& budget) {
  return std::make_unique<InPlaceStrategy>(system, budget);
}

Derived derive_in_place(const System& system, const GraphSum& net, Budget& budget,
                        Garbage garbage) {
  Derived derived;
  InPlaceStrategy strategy(system, budget, &derived.steps, garbage);
  try {
    derived.end = strategy.run(net);
    derived.finished = true;
  } catch (const LimitError&) {
    if (!budget.is_out_of_steps()) {
      throw;
    }
    derived.end = strategy.net_so_far();
  }
  return derived;
}

}  // namespace joinable::reducer
