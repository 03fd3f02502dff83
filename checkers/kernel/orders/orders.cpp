#include "checkers/kernel/orders/orders.hpp"

#include <algorithm>
#include <numeric>

namespace joinable::kernel {
namespace {

bool needs_acyclic_nets(const evidence::Order& order) {
  return !std::holds_alternative<evidence::Weights>(order) &&
         !std::holds_alternative<evidence::Countdown>(order) &&
         !std::holds_alternative<evidence::RankingFunction>(order) &&
         !std::holds_alternative<evidence::Tensors>(order);
}

}  // namespace

Obligations obligations_of(const System& system, std::span<const std::uint32_t> rules) {
  Obligations open{&system, {}};
  for (const std::uint32_t index : rules) {
    require(index < system.rules.size(), "a proof of termination names no rule of the system");
    const Rule& rule = system.rules[index];
    open.bare_wires = open.bare_wires || !rule.bare_wires().empty();
    for (std::size_t branch = 0; branch < rule.branches().size(); ++branch) {
      if (!rule.condition(branch).is_false()) {
        for (const Context& right : rule.branches()[branch].right) {
          open.cases.push_back({index, &rule.left(), &right, &rule.condition(branch)});
        }
      }
    }
  }
  return open;
}

bool stays_directed(const Obligations& open) {
  return !open.bare_wires && stays_acyclic(*open.system);
}

bool discharge(Obligations& open, const evidence::Order& order, const Deadline& deadline) {
  deadline.enforce();
  require(!needs_acyclic_nets(order) || stays_directed(open),
          "an order on acyclic nets is used where nets may have cycles");
  const Changes changes =
      std::visit([&](const auto& kind) { return compare(open, kind, deadline); }, order);
  if (std::ranges::count(changes, Change::unknown) > 0) {
    return false;
  }
  std::vector<RuleCase> kept;
  for (std::size_t i = 0; i < changes.size(); ++i) {
    if (changes[i] != Change::smaller) {
      kept.push_back(open.cases[i]);
    }
  }
  open.cases = std::move(kept);
  return true;
}

std::vector<bool> open_rules(const Obligations& open) {
  std::vector<bool> is_open(open.system->rules.size());
  for (const RuleCase& item : open.cases) {
    is_open[item.rule] = true;
  }
  return is_open;
}

bool copies_redexes(const Obligations& open) {
  return std::ranges::any_of(open.cases, [&](const RuleCase& item) {
    return std::ranges::any_of(open.system->rules[item.rule].branches(),
                               [](const Branch& branch) { return branch.right.size() > 1; });
  });
}

Change compare_multisets(std::size_t left_size, std::size_t right_size,
                         const std::function<Change(std::size_t, std::size_t)>& change) {
  std::vector<std::size_t> lefts(left_size);
  std::iota(lefts.begin(), lefts.end(), 0);
  const auto find_left = [&](std::size_t right, Change wanted) {
    return std::ranges::find_if(lefts, [&](auto left) { return change(left, right) == wanted; });
  };
  std::vector<std::size_t> unpaired;
  for (std::size_t right = 0; right < right_size; ++right) {
    if (const auto twin = find_left(right, Change::no_larger); twin != lefts.end()) {
      lefts.erase(twin);
    } else {
      unpaired.push_back(right);
    }
  }
  for (const std::size_t right : unpaired) {
    if (find_left(right, Change::smaller) == lefts.end()) {
      return Change::unknown;
    }
  }
  return lefts.empty() ? Change::no_larger : Change::smaller;
}

std::int64_t bare_wire_count(const Net& net) {
  return std::ranges::count_if(net.free_ports(),
                               [&](Port port) { return net.is_free(net.peer(port)); }) /
         2;
}

}  // namespace joinable::kernel
