// Rule removal. Each round tries the techniques from the cheapest up, and starts again at the
// cheapest as soon as one has removed something.
#include "checkers/provers/termination/termination.hpp"

#include <algorithm>
#include <functional>
#include <numeric>
#include <unordered_set>

#include "checkers/provers/termination/quotient.hpp"
#include "checkers/provers/termination/techniques.hpp"

namespace joinable {
namespace termination {
namespace {

struct Technique {
  Effort from;
  bool needs_directions;
  std::function<Attempt(const Task&)> find;
};

std::vector<Technique> list_techniques() {
  std::vector<Technique> all;
  const auto both_ways = [&](Effort from, Effort mirrored_from, const auto& find) {
    all.push_back({from, true, [=](const Task& task) { return find(task, false); }});
    all.push_back({mirrored_from, true, [=](const Task& task) { return find(task, true); }});
  };
  const auto interpretation = [&](Effort from, Effort mirrored_from, InterpretationForm shape) {
    both_ways(from, mirrored_from, [=](const Task& task, bool mirrored) {
      return find_interpretation(task, shape, mirrored);
    });
  };
  const auto tensors = [&](Effort from, std::uint32_t dimension) {
    for (const Semiring semiring : {Semiring::tropical, Semiring::arctic, Semiring::natural}) {
      all.push_back(
          {from, false, [=](const Task& task) { return find_tensors(task, semiring, dimension); }});
    }
  };
  const auto without_keys = [&](Effort from, const auto& find) {
    both_ways(from, from, [=](const Task& task, bool mirrored) {
      kernel::Arithmetic unused(task.open, task.deadline);
      return find(task, mirrored, unranked(task), unused);
    });
  };
  all.push_back({0, false, find_weights});
  without_keys(0, &find_knuth_bendix);
  all.push_back({0, true, [](const Task&) { return Attempt{evidence::CyclicLeftSides{}}; }});
  without_keys(1, &find_path_order);
  interpretation(1, 1, {.largest_coefficient = 4});
  interpretation(1, 2, {.products = true});
  interpretation(1, 2, {.costs = true, .largest_coefficient = 2});
  tensors(1, 2);
  all.push_back({1, false, find_countdown});
  all.push_back({1, true, find_keyed_order});
  all.push_back({1, false, find_ranking_function});
  interpretation(2, 3, {.products = true, .costs = true, .largest_coefficient = 2});
  interpretation(2, 2, {.dimension = 2, .largest_coefficient = 2});
  interpretation(3, 3, {.dimension = 3, .largest_coefficient = 2});
  tensors(3, 3);
  interpretation(4, 4, {.dimension = 2, .costs = true, .largest_coefficient = 2});
  interpretation(4, 4, {.dimension = 4, .largest_coefficient = 2});
  tensors(4, 4);
  return all;
}

std::vector<Symbol> symbols_of(const kernel::Obligations& open) {
  std::unordered_set<Symbol> seen;
  for (const kernel::RuleCase& item : open.cases) {
    for (const Context* side : {item.left, item.right}) {
      for (const Cell& cell : side->net().cells()) {
        seen.insert(cell.symbol);
      }
    }
  }
  std::vector<Symbol> sorted(seen.begin(), seen.end());
  std::ranges::sort(sorted);
  return sorted;
}

class Remover {
 public:
  Remover(const System& system, std::span<const std::uint32_t> rules, const Deadline& deadline)
      : open_(kernel::obligations_of(system, rules)), deadline_(deadline) {}

  [[nodiscard]] const kernel::Obligations& open() const { return open_; }

  /// Finds an order that discharges some case, and discharges what it can.
  std::optional<evidence::Order> next_order(Effort effort) {
    const std::optional<Quotient> quotient = effort > 0 ? Quotient::of(open_) : std::nullopt;
    if (!quotient) {
      return search(effort);
    }
    if (std::optional<evidence::Order> order = search(0)) {
      return order;
    }
    std::vector<std::uint32_t> rules(quotient->system().rules.size());
    std::iota(rules.begin(), rules.end(), 0);
    Remover small(quotient->system(), rules, deadline_);
    small.directed_ = stays_directed() && kernel::stays_directed(small.open_);
    small.open_.bare_wires = open_.bare_wires;
    if (const std::optional<evidence::Order> found = small.search(effort)) {
      if (evidence::Order order = quotient->lifted(*found); removes_some(order)) {
        return order;
      }
    }
    return effort < effort_beyond_quotient ? std::nullopt : search(effort);
  }

 private:
  bool removes_some(const evidence::Order& order) {
    const std::size_t before = open_.cases.size();
    return kernel::discharge(open_, order, deadline_) && open_.cases.size() < before;
  }

  std::optional<evidence::Order> search(Effort effort) {
    static const std::vector<Technique> techniques = list_techniques();
    const std::vector<Symbol> symbols = symbols_of(open_);
    std::vector<bool> exhausted(techniques.size());
    for (Effort level = 0; level <= effort; ++level) {
      for (std::size_t i = 0; i < techniques.size(); ++i) {
        const Technique& technique = techniques[i];
        if (exhausted[i] || level < technique.from ||
            (technique.needs_directions && !stays_directed())) {
          continue;
        }
        deadline_.enforce();
        Attempt attempt = technique.find({open_, symbols, level, deadline_});
        if (attempt.order && removes_some(*attempt.order)) {
          return std::move(attempt.order);
        }
        exhausted[i] = attempt.exhausted;
      }
    }
    return std::nullopt;
  }

  bool stays_directed() {
    if (!directed_) {
      directed_ = kernel::stays_directed(open_);
    }
    return *directed_;
  }

  kernel::Obligations open_;
  const Deadline& deadline_;
  std::optional<bool> directed_;
};

}  // namespace

}  // namespace termination

RuleRemoval remove_rules(const System& system, std::span<const std::uint32_t> rules,
                         std::span<const std::uint32_t> wanted, Effort effort,
                         const Deadline& deadline) {
  termination::Remover remover(system, rules, deadline);
  std::vector<std::uint32_t> present(rules.begin(), rules.end());
  std::ranges::sort(present);
  present.erase(std::ranges::unique(present).begin(), present.end());

  RuleRemoval removal;
  std::vector<bool> is_open = kernel::open_rules(remover.open());
  const auto record = [&](evidence::Order order) {
    is_open = kernel::open_rules(remover.open());
    const auto gone = std::ranges::stable_partition(present, [&](auto r) { return is_open[r]; });
    removal.rounds.push_back({std::move(order), {gone.begin(), gone.end()}});
    removal.removed.insert(removal.removed.end(), gone.begin(), gone.end());
    present.erase(gone.begin(), gone.end());
  };
  while (!wanted.empty() && (kernel::copies_redexes(remover.open()) ||
                             std::ranges::any_of(wanted, [&](auto r) { return is_open.at(r); }))) {
    std::optional<evidence::Order> order = remover.next_order(effort);
    if (!order) {
      break;
    }
    record(std::move(*order));
  }
  if (std::ranges::any_of(present, [&](auto r) { return !is_open[r]; })) {
    record(evidence::Weights{});  // A right side without summands is smaller in any order.
  }
  if (removal.removed.empty() || kernel::copies_redexes(remover.open())) {
    return {};
  }
  std::ranges::sort(removal.removed);
  return removal;
}

}  // namespace joinable
