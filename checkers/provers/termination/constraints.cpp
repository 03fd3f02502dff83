#include "checkers/provers/termination/constraints.hpp"

#include <algorithm>

namespace joinable::termination {

void Constraints::charge(std::uint64_t work) {
  if (work > budget_) {
    throw TooLarge{};
  }
  budget_ -= work;
  if (++charges_ % 1024 == 0) {
    deadline_.enforce();
  }
}

Constraints::Node Constraints::add(Entry entry) {
  charge(20);
  entry.finite = std::min(entry.finite, largest_amount);
  if (entry.high != infinity) {
    entry.high = std::min(entry.high, largest_amount);
  }
  entries_.push_back(entry);
  return static_cast<Node>(entries_.size() - 1);
}

Constraints::Node Constraints::combine(Entry entry) {
  if (entry.kind != Kind::at_least) {
    if (entry.low > largest_amount && entry.low != infinity) {
      throw TooLarge{};
    }
    if (entry.low == entry.high) {
      return constant(entry.low);
    }
    if (entry.a > entry.b) {
      std::swap(entry.a, entry.b);
    }
  }
  // The budget keeps the number of nodes far below 2^30.
  const std::uint64_t key =
      static_cast<std::uint64_t>(entry.kind) << 60 | std::uint64_t{entry.a} << 30 | entry.b;
  const auto found = known_.find(key);
  return found != known_.end() ? found->second : known_[key] = add(entry);
}

bool Constraints::is(Node node, Amount value) const {
  return entries_[node].low == value && entries_[node].high == value;
}

Constraints::Node Constraints::constant(Amount value) {
  const auto found = constants_.find(value);
  if (found != constants_.end()) {
    return found->second;
  }
  const Amount finite = value == infinity ? 0 : std::max<Amount>(value, 0);
  return constants_[value] = add({Kind::constant, 0, 0, value, value, finite});
}

Constraints::Node Constraints::unknown(Amount largest, Amount extra) {
  return add({Kind::unknown, 0, 0, std::min<Amount>(0, extra), std::max(largest, extra), largest});
}

Constraints::Node Constraints::plus(Node a, Node b) {
  if (is(a, 0) || is(b, 0)) {
    return is(a, 0) ? b : a;
  }
  const Entry& x = entries_[a];
  const Entry& y = entries_[b];
  return combine({Kind::plus, a, b, x.low + y.low, x.high + y.high, x.finite + y.finite});
}

Constraints::Node Constraints::times(Node a, Node b) {
  if (is(a, 1) || is(b, 1)) {
    return is(a, 1) ? b : a;
  }
  const Entry& x = entries_[a];
  const Entry& y = entries_[b];
  return combine({Kind::times, a, b, x.low * y.low, x.high * y.high, x.finite * y.finite});
}

Constraints::Node Constraints::max(Node a, Node b) {
  const Entry& x = entries_[a];
  const Entry& y = entries_[b];
  if (a == b || x.low >= y.high || y.low >= x.high) {
    return x.low >= y.high ? a : b;
  }
  return combine({Kind::max, a, b, std::max(x.low, y.low), std::max(x.high, y.high),
                  std::max(x.finite, y.finite)});
}

Constraints::Node Constraints::min(Node a, Node b) {
  const Entry& x = entries_[a];
  const Entry& y = entries_[b];
  if (a == b || x.low >= y.high || y.low >= x.high) {
    return x.low >= y.high ? b : a;
  }
  return combine({Kind::min, a, b, std::min(x.low, y.low), std::min(x.high, y.high),
                  std::max(x.finite, y.finite)});
}

void Constraints::at_least(Node a, Node b) {
  if (a != b && entries_[a].low < entries_[b].high) {
    combine({Kind::at_least, a, b, 0, 0, 0});
  }
}

Constraints::Node Constraints::strictness() { return strict_.emplace_back(unknown(1)); }

void Constraints::finish() {
  Node some = constant(0);
  for (const Node strict : strict_) {
    some = max(some, strict);
  }
  at_least(some, constant(1));
}

Attempt solve_for_order(const Task& task, const std::function<Decoder(Constraints&)>& encode) {
  Constraints constraints(scaled(40'000, std::min(task.effort, 4U)), task.deadline);
  Decoder decode;
  try {
    decode = encode(constraints);
    constraints.finish();
  } catch (const Constraints::TooLarge&) {
    return {.exhausted = task.effort >= 4};
  }
  // Propagation learns nothing from its conflicts, so further effort is better spent on Z3.
  Solution solution = solve_by_propagation(
      constraints, scaled(20'000, std::min(task.effort, 3U)) / (task.effort >= 3 ? 3 : 1),
      task.deadline);
  if (solution.answer == smt::Answer::unknown && task.effort >= 3 &&
      constraints.entries().size() <= scaled(12, task.effort)) {
    const auto budget = std::min<std::uint64_t>(scaled(2'000, task.effort), UINT32_MAX);
    solution = solve_in_unary(constraints, static_cast<std::uint32_t>(budget), task.deadline);
  }
  if (solution.answer == smt::Answer::sat) {
    return {decode(solution.values)};
  }
  return {.exhausted = solution.answer == smt::Answer::unsat};
}

}  // namespace joinable::termination
