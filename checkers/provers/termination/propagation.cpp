// Solves constraints without starting Z3. Each node has an interval, which its operation narrows
// from its operands and the other way round. The search fixes first the unknowns that failed most,
// and starts afresh at growing intervals.
// It is some 15 times as quick as Z3 on these constraints; docs/termination.md has the measurement.
#include <algorithm>
#include <cmath>
#include <random>

#include "checkers/provers/termination/constraints.hpp"

namespace joinable::termination {
namespace {

class Propagator {
 public:
  using Node = Constraints::Node;
  using Kind = Constraints::Kind;

  Propagator(const Constraints& constraints, std::uint64_t budget)
      : entries_(constraints.entries()),
        budget_(static_cast<std::int64_t>(budget)),
        watchers_(entries_.size()),
        queued_(entries_.size()),
        failures_(entries_.size(), 1) {
    for (Node node = 0; node < entries_.size(); ++node) {
      const Constraints::Entry& entry = entries_[node];
      bounds_.push_back({entry.low, entry.high});
      if (entry.kind == Kind::unknown) {
        unknowns_.push_back(node);
      } else if (entry.kind != Kind::constant) {
        for (const Node watched : {node, entry.a, entry.b}) {
          watchers_[watched].push_back(node);
        }
        enqueue(node);
      }
    }
  }

  Solution solve(const Deadline& deadline) {
    std::vector<Decision> decisions;
    std::uint64_t conflicts = 0;
    std::uint64_t restart_after = 20;
    bool consistent = propagate();
    while (budget_ > 0) {
      if (!consistent) {
        if (decisions.empty()) {
          return {smt::Answer::unsat};
        }
        const Decision last = decisions.back();
        decisions.pop_back();
        ++failures_[last.node];
        undo(last.trail_size);
        consistent = exclude(last) && propagate();
        if (++conflicts % 64 == 0) {
          deadline.enforce();
        }
      } else if (conflicts >= restart_after && !decisions.empty()) {
        undo(decisions.front().trail_size);
        decisions.clear();
        restart_after = conflicts + conflicts / 3 + 20;
      } else if (const std::optional<Node> node = choose()) {
        const bool high = conflicts >= 20 && random_() % 4 == 0;
        const Amount value = high ? bounds_[*node].high : bounds_[*node].low;
        decisions.push_back({*node, high, trail_.size()});
        consistent = narrow(*node, value, value) && propagate();
      } else {
        Solution solution{smt::Answer::sat, std::vector<Amount>(bounds_.size())};
        std::ranges::transform(bounds_, solution.values.begin(), &Interval::low);
        return solution;
      }
    }
    return {};
  }

 private:
  struct Interval {
    Amount low;
    Amount high;
  };
  /// An unknown set to one end of its interval.
  struct Decision {
    Node node;
    bool high;
    std::size_t trail_size;
  };

  std::optional<Node> choose() {
    budget_ -= std::ssize(unknowns_) / 8;
    std::optional<Node> best;
    for (const Node node : unknowns_) {
      if (bounds_[node].low < bounds_[node].high && (!best || failures_[node] > failures_[*best])) {
        best = node;
      }
    }
    return best;
  }

  bool exclude(const Decision& decision) {
    const auto [low, high] = bounds_[decision.node];
    if (decision.high) {
      return narrow(decision.node, low, std::min(high - 1, entries_[decision.node].finite));
    }
    return narrow(decision.node, std::max<Amount>(low + 1, 0), high);
  }

  void undo(std::size_t size) {
    for (; trail_.size() > size; trail_.pop_back()) {
      bounds_[trail_.back().first] = trail_.back().second;
    }
  }

  void enqueue(Node node) {
    if (queued_[node] == 0) {
      queued_[node] = 1;
      queue_.push_back(node);
    }
  }

  /// A bound that is not a number, as from 0 / 0 or the difference of two infinities, says nothing.
  bool narrow(Node node, Amount low, Amount high) {
    const Interval old = bounds_[node];
    if (!(low > old.low) && !(high < old.high)) {
      return true;
    }
    const Amount finite = entries_[node].finite;
    Interval next = old;
    if (low > old.low) {
      next.low = low > finite ? infinity : std::max<Amount>(low, 0);
    }
    if (high < old.high) {
      next.high = high < 0 ? -infinity : std::min(high, finite);
    }
    if (next.low > next.high) {
      return false;
    }
    trail_.emplace_back(node, old);
    bounds_[node] = next;
    // Two wide intervals could otherwise narrow each other for ever, one at a time.
    if (next.low == next.high || !(next.high - next.low > (old.high - old.low) * 0.95)) {
      for (const Node watcher : watchers_[node]) {
        enqueue(watcher);
      }
    }
    return true;
  }

  bool revise(Node node) {
    const Node a = entries_[node].a;
    const Node b = entries_[node].b;
    const Interval& x = bounds_[a];
    const Interval& y = bounds_[b];
    const Interval& z = bounds_[node];
    switch (entries_[node].kind) {
      case Kind::plus:
        return narrow(node, x.low + y.low, x.high + y.high) &&
               narrow(a, z.low - y.high, z.high - y.low) &&
               narrow(b, z.low - x.high, z.high - x.low);
      case Kind::times:
        return narrow(node, x.low * y.low, x.high * y.high) &&
               narrow(a, std::ceil(z.low / y.high), std::floor(z.high / y.low)) &&
               narrow(b, std::ceil(z.low / x.high), std::floor(z.high / x.low));
      case Kind::max:
        return narrow(node, std::max(x.low, y.low), std::max(x.high, y.high)) &&
               narrow(a, y.high < z.low ? z.low : x.low, z.high) &&
               narrow(b, x.high < z.low ? z.low : y.low, z.high);
      case Kind::min:
        return narrow(node, std::min(x.low, y.low), std::min(x.high, y.high)) &&
               narrow(a, z.low, y.low > z.high ? z.high : x.high) &&
               narrow(b, z.low, x.low > z.high ? z.high : y.high);
      default:
        return narrow(a, y.low, x.high) && narrow(b, y.low, x.high);
    }
  }

  bool propagate() {
    bool consistent = true;
    // NOLINTNEXTLINE(modernize-loop-convert): the queue grows on the way.
    for (std::size_t next = 0; next < queue_.size(); ++next) {
      queued_[queue_[next]] = 0;
      consistent = consistent && --budget_ > 0 && revise(queue_[next]);
    }
    queue_.clear();
    return consistent;
  }

  const std::vector<Constraints::Entry>& entries_;
  std::int64_t budget_;
  std::vector<Interval> bounds_;
  std::vector<std::vector<Node>> watchers_;
  std::vector<Node> unknowns_;
  std::vector<Node> queue_;
  std::vector<std::uint8_t> queued_;
  std::vector<std::pair<Node, Interval>> trail_;
  std::vector<std::uint64_t> failures_;
  std::minstd_rand random_;
};

}  // namespace

Solution solve_by_propagation(const Constraints& constraints, std::uint64_t budget,
                              const Deadline& deadline) {
  return Propagator(constraints, budget).solve(deadline);
}

}  // namespace joinable::termination
