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
#include <array>
#include <deque>
#include <map>
#include <unordered_map>
#include <utility>

#include "lib/reducer/live_net.hpp"
#include "lib/reducer/strategies.hpp"

namespace joinable::reducer {
namespace {

struct Pattern {
  const Rule* rule;
  Graph left;
  std::vector<GraphSum> rights;
  /// One cell of each connected part, and the part of each cell.
  std::vector<Index> roots;
  std::vector<Index> part_of;
  /// For a left side that is not local, where the lists for its parts start in `Summand::parts`.
  Index first_list = no_index;
};

struct Position {
  Index pattern;
  Index cell;
};

/// A summand with what is left to look at in it.
struct Summand {
  LiveNet net;
  std::vector<Index> queue;
  std::size_t next = 0;
  /// Cells at which a part of a left side once matched. Each is checked again before it is used.
  std::vector<std::vector<Index>> parts;
  std::uint64_t remembered = 0;
  std::uint64_t booked = 0;
};

class InPlaceReducer {
 public:
  InPlaceReducer(const System& system, Budget& budget) : system_(system), budget_(budget) {
    for (const Rule& rule : system.rules) {
      add_pattern(rule);
    }
  }

  void reduce(const Graph& net, GraphSum& result) {
    LiveNet live(net);
    std::vector<Index> cells = live.cells();
    waiting_.push_back({std::move(live), std::move(cells)});
    waiting_.back().parts.resize(list_count_);
    while (!waiting_.empty()) {
      Summand summand = std::move(waiting_.back());
      waiting_.pop_back();
      vanished_ = false;
      while (!vanished_ && run_round(summand)) {
      }
      if (vanished_) {
        budget_.release(summand.booked);
      } else {
        book(summand);
        result.push_back(summand.net.to_graph());
        result.back().set_loops(keep_loops(summand.net.loops(), budget_));
      }
    }
  }

 private:
  /// A wire as seen from one end: the two symbols and slots. Without a wire, the symbol alone.
  using Key = std::array<Index, 4>;

  void add_pattern(const Rule& rule) {
    const auto number = static_cast<Index>(patterns_.size());
    Pattern& pattern = patterns_.emplace_back(Pattern{&rule, to_graph(rule.left())});
    const Graph& left = pattern.left;
    for (const Branch& branch : rule.branches()) {
      pattern.rights.push_back(to_graphs(branch.right));
    }
    pattern.part_of.assign(left.cell_count(), no_index);
    for (Index cell = 0; cell < left.cell_count(); ++cell) {
      if (pattern.part_of[cell] == no_index) {
        mark_part(pattern, cell);
      }
      Key key{left.symbol(cell).id(), no_index, no_index, no_index};
      for (Index slot = left.slots(cell); slot-- > 0;) {
        if (const Index peer = left.peer(left.port(cell, slot)); !left.is_free(peer)) {
          key = {key[0], slot, left.symbol(left.cell_of(peer)).id(), left.slot_of(peer)};
        }
      }
      positions_[key].push_back({number, cell});
      std::vector<Index>& slots = key_slots_[left.symbol(cell)];
      if (std::ranges::find(slots, key[1]) == slots.end()) {
        slots.push_back(key[1]);
      }
    }
    if (pattern.roots.size() != 1 || left.loops() > 0) {
      pattern.first_list = list_count_;
      list_count_ += static_cast<Index>(pattern.roots.size());
      scattered_.push_back(number);
    }
  }

  static void mark_part(Pattern& pattern, Index root) {
    const Graph& left = pattern.left;
    const auto part = static_cast<Index>(pattern.roots.size());
    pattern.roots.push_back(root);
    pattern.part_of[root] = part;
    for (std::vector<Index> open{root}; !open.empty();) {
      const Index cell = open.back();
      open.pop_back();
      for (Index slot = 0; slot < left.slots(cell); ++slot) {
        const Index other = left.cell_of(left.peer(left.port(cell, slot)));
        if (other != no_index && std::exchange(pattern.part_of[other], part) == no_index) {
          open.push_back(other);
        }
      }
    }
  }

  /// Looks at the cells now in the queue, then at the scattered left sides. False at a normal form.
  bool run_round(Summand& summand) {
    const std::uint64_t steps_before = budget_.steps();
    for (const std::size_t end = summand.queue.size(); summand.next < end && !vanished_;) {
      visit(summand, summand.queue[summand.next++]);
    }
    summand.queue.erase(summand.queue.begin(),
                        summand.queue.begin() + static_cast<std::ptrdiff_t>(summand.next));
    summand.next = 0;
    for (const Index pattern : scattered_) {
      if (!vanished_) {
        combine(summand, patterns_[pattern]);
      }
    }
    return budget_.steps() != steps_before || !summand.queue.empty();
  }

  void visit(Summand& summand, Index cell) {
    const LiveNet& net = summand.net;
    const auto slots = key_slots_.find(net.symbol(cell));
    if (!net.is_alive(cell) || slots == key_slots_.end()) {
      return;
    }
    for (const Index slot : slots->second) {
      Key key{net.symbol(cell).id(), no_index, no_index, no_index};
      if (slot != no_index) {
        const Index peer = net.peer(cell + slot);
        if (net.is_free(peer)) {
          continue;
        }
        key = {key[0], slot, net.symbol(peer).id(), peer - net.cell_of(peer)};
      }
      const auto found = positions_.find(key);
      if (found == positions_.end()) {
        continue;
      }
      for (const Position& position : found->second) {
        const Pattern& pattern = patterns_[position.pattern];
        image_.assign(pattern.left.cell_count(), no_index);
        if (!match_part(net, pattern, position.cell, cell)) {
          continue;
        }
        if (pattern.first_list != no_index) {
          const Index part = pattern.part_of[position.cell];
          summand.parts[pattern.first_list + part].push_back(image_[pattern.roots[part]]);
          ++summand.remembered;
        } else if (try_step(summand, pattern)) {
          return;
        }
      }
    }
  }

  /// Lays the part of the left side that has `start` on the net, with `start` on `cell`, and writes
  /// the cells that it covers to `image_`. Checks the shape and the constant parameters.
  bool match_part(const LiveNet& net, const Pattern& pattern, Index start, Index cell) {
    budget_.tick();
    const Graph& left = pattern.left;
    for (Index other = 0; other < left.cell_count(); ++other) {
      if (pattern.part_of[other] == pattern.part_of[start]) {
        image_[other] = no_index;
      }
    }
    image_[start] = cell;
    open_.assign(1, start);
    while (!open_.empty()) {
      const Index from = open_.back();
      open_.pop_back();
      const auto fits = [](const Expr& wanted, const Integer& actual) {
        return !wanted.is_constant() || wanted.value() == actual;
      };
      if (net.symbol(image_[from]) != left.symbol(from) ||
          !std::ranges::equal(left.parameters(from), net.parameters(image_[from]), fits)) {
        return false;
      }
      for (Index slot = 0; slot < left.slots(from); ++slot) {
        const Index wanted = left.peer(left.port(from, slot));
        if (left.is_free(wanted)) {
          continue;
        }
        const Index actual = net.peer(image_[from] + slot);
        Index& to = image_[left.cell_of(wanted)];
        if (to == no_index && !net.is_free(actual)) {
          to = net.cell_of(actual);
          open_.push_back(left.cell_of(wanted));
        }
        if (to == no_index || actual != to + left.slot_of(wanted)) {
          return false;
        }
      }
    }
    return true;
  }

  /// Tries the remembered matches of the parts in all combinations, until one makes a step.
  void combine(Summand& summand, const Pattern& pattern) {
    if (summand.net.loops() < pattern.left.loops()) {
      return;
    }
    const std::size_t count = pattern.roots.size();
    const auto lists = std::span(summand.parts).subspan(pattern.first_list, count);
    image_.assign(pattern.left.cell_count(), no_index);
    // Moves on to the first entry from `at` that still matches, and forgets those that do not.
    const auto seek = [&](std::size_t part, std::size_t at) {
      std::vector<Index>& list = lists[part];
      while (at < list.size() &&
             !(summand.net.is_alive(list[at]) &&
               match_part(summand.net, pattern, pattern.roots[part], list[at]))) {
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
    while (!try_step(summand, pattern)) {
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
  bool try_step(Summand& summand, const Pattern& pattern) {
    open_ = image_;
    std::ranges::sort(open_);
    if (std::ranges::adjacent_find(open_) != open_.end() || !bind(summand.net, pattern)) {
      return false;
    }
    for (std::size_t branch = 0; branch < pattern.rights.size(); ++branch) {
      if (evaluate(pattern.rule->condition(branch), variables_) != Integer(0)) {
        budget_.step();
        const GraphSum& right = pattern.rights[branch];
        vanished_ = right.empty();
        for (std::size_t term = right.size(); term-- > 1;) {
          waiting_.push_back(summand);
          waiting_.back().booked = 0;
          rewrite(waiting_.back(), pattern, right[term]);
        }
        if (!vanished_) {
          rewrite(summand, pattern, right.front());
        }
        return true;
      }
    }
    return false;
  }

  bool bind(const LiveNet& net, const Pattern& pattern) {
    variables_.resize(pattern.rule->variable_count());
    bound_.assign(variables_.size(), false);
    for (Index cell = 0; cell < pattern.left.cell_count(); ++cell) {
      const auto wanted = pattern.left.parameters(cell);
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

  void rewrite(Summand& summand, const Pattern& pattern, const Graph& right) {
    summand.net.replace(pattern.left, image_, right, variables_, summand.queue);
    if (system_.ignore_loops) {
      summand.net.drop_loops();
    }
    book(summand);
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
  std::vector<Pattern> patterns_;
  std::map<Key, std::vector<Position>> positions_;
  /// For each symbol, the slots that its keys start from.
  std::unordered_map<Symbol, std::vector<Index>> key_slots_;
  std::vector<Index> scattered_;
  Index list_count_ = 0;

  /// The summands that steps have split off, the next one last.
  std::deque<Summand> waiting_;
  /// Whether the summand at work has been replaced by the empty sum.
  bool vanished_ = false;
  /// The net's cell for each cell of the left side being matched, and the values of its variables.
  std::vector<Index> image_;
  std::vector<Integer> variables_;
  std::vector<bool> bound_;
  std::vector<Index> open_;
};

}  // namespace

GraphSum reduce_in_place(const System& system, const GraphSum& net, Budget& budget) {
  InPlaceReducer reducer(system, budget);
  GraphSum result;
  for (const Graph& summand : net) {
    reducer.reduce(summand, result);
  }
  return result;
}

}  // namespace joinable::reducer
