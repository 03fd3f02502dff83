// Searches for loops. A chain whose last net contains the shape of its first is a return. It is a
// loop if the parameters come back too, or do not matter, or stay within a recurrent set. Where the
// rules lead out of the nets that count, loops are also sought out there, and then a stem to one.
#include <algorithm>

#include "checkers/kernel/orders/orders.hpp"
#include "checkers/kernel/ranges.hpp"
#include "checkers/provers/termination/chains.hpp"
#include "checkers/provers/termination/quotient.hpp"
#include "checkers/provers/termination/recurrent_sets.hpp"
#include "checkers/provers/termination/termination.hpp"
#include "checkers/provers/termination/word_loops.hpp"
#include "checkers/search/narrowing.hpp"

namespace joinable {
namespace termination {
namespace {

using FoundLoop = std::optional<evidence::Loop>;

/// Passages from one start back to its shape.
struct Returns {
  Context start;
  std::vector<evidence::Passage> passages;
};

class LoopSearch {
 public:
  LoopSearch(const System& system, Effort effort, const Deadline& deadline)
      : system_(system), effort_(effort), deadline_(deadline), sets_(system, effort, deadline) {}

  /// A loop that starts at a net that counts.
  FoundLoop find(std::span<const Index> rules, ChainOrder order) {
    FoundLoop found;
    collect_returns(system_, rules, order, [&](evidence::Loop loop) {
      found = std::move(loop);
      return false;
    });
    for (std::size_t i = 0; !found && i < returns_.size(); ++i) {
      found = with_recurrent_set(returns_[i]);
    }
    return found;
  }

  /// A loop among the nets that count for `wider`, with a stem from one that counts for the system.
  FoundLoop find_with_stem(const System& wider, std::span<const Index> rules) {
    collect_returns(wider, rules, {}, [&](const evidence::Loop& loop) {
      remember(loop);
      return returns_.size() < most_returns();
    });
    std::vector<Graph> goals;
    CellIndex index;
    for (const Returns& goal : returns_) {
      index.add(static_cast<Index>(goals.size()), to_graph(goal.start));
      goals.push_back(to_graph(goal.start));
    }
    FoundLoop found;
    budget_ = goals.empty() ? 0 : full_budget(rules);
    for_each_chain(system_, rules, effort_, {}, budget_, deadline_, [&](const Chain& chain) {
      for (const auto& entry : index.seeds(chain.last, deadline_)) {
        const Graph& goal = goals[entry.first];
        for_each_overlap(goal, chain.last, entry.second, deadline_, [&](const SharedCells& shared) {
          if (!found && chain.narrowable && budget_ > 0) {
            found = with_stem(chain, Narrowing(goal, chain.last, shared), returns_[entry.first]);
          }
          return !found && budget_ > 0;
        });
      }
      return !found;
    });
    return found;
  }

 private:
  [[nodiscard]] std::int64_t full_budget(std::span<const Index> rules) const {
    return static_cast<std::int64_t>(scaled(100'000, effort_) + 2000 * rules.size());
  }
  [[nodiscard]] std::size_t most_returns() const {
    return effort_ == 0 ? 0 : scaled(3, std::min(effort_, 3U));
  }

  /// Hands each loop to `visit` until that returns false, and remembers the other returns.
  void collect_returns(const System& system, std::span<const Index> rules, ChainOrder order,
                       const std::function<bool(evidence::Loop)>& visit) {
    returns_.clear();
    budget_ = full_budget(rules);
    for_each_chain(system, rules, effort_, order, budget_, deadline_, [&](Chain& chain) {
      // Many equal components occur in many ways, and one chain must not use up the whole budget.
      const std::int64_t share = 1000 + std::int64_t{100} * chain.last.cell_count();
      std::int64_t left = share;
      bool wanted = true;
      bool came_back = false;
      for_each_occurrence(chain.first, chain.last, left, deadline_, [&](const auto& cells) {
        left -= 50 + std::int64_t{10} * static_cast<std::int64_t>(chain.length);
        came_back = true;
        evidence::Loop loop{to_context(chain.first), chain.steps(), chain.summand, cells};
        loop.splices.resize(kernel::bare_wire_count(loop.start.net()));  // Any wire will do.
        if (!can_repeat(chain, loop)) {
          // A passage that has returned twice before only repeats shorter ones.
          if (chain.returns < 2) {
            remember(loop);
          }
          return true;
        }
        wanted = !kernel::keeps_types_in_context(system, loop, deadline_) || visit(std::move(loop));
        return false;
      });
      chain.returns += came_back ? 1 : 0;
      budget_ -= share - left;
      return wanted;
    });
  }

  [[nodiscard]] bool can_repeat(const Chain& chain, const evidence::Loop& loop) const {
    for (Index cell = 0; cell < chain.first.cell_count(); ++cell) {
      if (!std::ranges::equal(chain.first.parameters(cell),
                              chain.last.parameters(loop.cells[cell]))) {
        return std::ranges::all_of(loop.steps, [&](const Step& step) {
          return kernel::ignores_parameters(system_, step);
        });
      }
    }
    return true;
  }

  void remember(const evidence::Loop& loop) {
    constexpr std::size_t most_passages = 8;
    if (most_returns() == 0 || !loop.splices.empty() || uses_bare_wires(loop.steps)) {
      return;
    }
    const std::vector<Expr> values = kernel::parameters_of(loop.start.net());
    auto known = std::ranges::find_if(returns_, [&](const Returns& old) {
      return kernel::parameters_of(old.start.net()).size() == values.size() &&
             with_parameters(old.start, values).net() == loop.start.net();
    });
    if (known == returns_.end() && returns_.size() < most_returns()) {
      known = returns_.insert(returns_.end(), {loop.start});
    }
    if (known != returns_.end() && known->passages.size() < most_passages &&
        std::ranges::none_of(known->passages, [&](const evidence::Passage& old) {
          return old.steps == loop.steps && old.cells == loop.cells;
        })) {
      known->passages.push_back({loop.steps, loop.summand, loop.cells});
    }
  }

  /// Tries each passage by itself, and then all together.
  FoundLoop from(const Context& start, std::span<const evidence::Passage> passages) {
    for (const evidence::Passage& passage : passages) {
      if (FoundLoop loop = sets_.from(start, {&passage, 1})) {
        return loop;
      }
    }
    return passages.size() > 1 ? sets_.from(start, passages) : std::nullopt;
  }

  FoundLoop with_recurrent_set(const Returns& returns) {
    FoundLoop loop = from(returns.start, returns.passages);
    for (std::size_t i = 0; !loop && i < returns.passages.size(); ++i) {
      loop = sets_.from_any_values(returns.start, returns.passages[i]);
    }
    return loop;
  }

  FoundLoop with_stem(const Chain& chain, const Narrowing& narrowing, const Returns& goal) {
    const Context start = to_context(narrowing.extend(chain.first, {}));
    const Graph end = narrowing.extend(chain.last, {});
    budget_ -= std::int64_t{40} * end.port_count();
    if (!counts(system_, start.net())) {
      return std::nullopt;
    }
    std::vector<Expr> values;
    for (const Index cell : narrowing.match()) {
      values.insert(values.end(), end.parameters(cell).begin(), end.parameters(cell).end());
    }
    budget_ -= 5000 * std::ssize(goal.passages);
    FoundLoop loop = from(with_parameters(goal.start, values), goal.passages);
    if (loop) {
      loop->stem = {start,
                    {chain.steps(narrowing.added_cells()), chain.summand, narrowing.match()}};
    }
    return loop;
  }

  const System& system_;
  Effort effort_;
  const Deadline& deadline_;
  RecurrentSetSearch sets_;
  std::int64_t budget_ = 0;
  std::vector<Returns> returns_;
};

/// The system without the assumptions that its rules do not keep, if there are such.
std::optional<System> widened(const System& system, const Deadline& deadline) {
  const bool makes_cycles = system.assume_acyclic && !stays_acyclic(system);
  const bool leaves_ranges = kernel::rule_that_leaves_range(system, deadline).has_value();
  if (!makes_cycles && !leaves_ranges) {
    return std::nullopt;
  }
  System wider = system;
  wider.assume_acyclic = system.assume_acyclic && !makes_cycles;
  if (leaves_ranges) {
    wider.ranges.clear();
  }
  return wider;
}

FoundLoop find_loop_among(const System& system, std::span<const std::uint32_t> rules, Effort effort,
                          const Deadline& deadline) {
  LoopSearch search(system, effort, deadline);
  if (effort == 0) {
    return search.find(rules, {});
  }
  // No loop uses a rule that an order removes.
  const RuleRemoval removal = remove_rules(system, rules, rules, effort / 3, deadline);
  std::vector<Index> rest(rules.begin(), rules.end());
  std::erase_if(rest,
                [&](Index rule) { return std::ranges::binary_search(removal.removed, rule); });
  if (rest.empty()) {
    return std::nullopt;
  }
  std::optional<evidence::Loop> loop = find_word_loop(system, rest, effort, deadline);
  if (!loop) {
    loop = search.find(rest, {});
  }
  if (!loop && effort > 1) {
    // Follows small nets far, where the order above tries many nets for a few steps.
    loop = search.find(rest, {.first_cells = 16});
  }
  if (const auto wider = loop ? std::nullopt : widened(system, deadline)) {
    loop = search.find_with_stem(*wider, rules);
  }
  return loop;
}

}  // namespace
}  // namespace termination

std::optional<evidence::Loop> find_loop(const System& system, std::span<const std::uint32_t> rules,
                                        Effort effort, const Deadline& deadline) {
  using namespace termination;
  if (const auto quotient =
          effort > 0 ? Quotient::of(kernel::obligations_of(system, rules)) : std::nullopt) {
    FoundLoop loop = find_loop_among(system, quotient->typical_rules(), effort, deadline);
    if (loop || effort < effort_beyond_quotient) {
      return loop;
    }
  }
  return find_loop_among(system, rules, effort, deadline);
}

}  // namespace joinable
