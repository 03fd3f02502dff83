// Inequalities between monotone expressions in small unknown numbers. Path orders, interpretations
// and tensors are all found by solving these: first by propagation, and if that gives up, by Z3.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <map>
#include <unordered_map>
#include <vector>

#include "checkers/provers/termination/techniques.hpp"
#include "checkers/smt/solver.hpp"

namespace joinable::termination {

/// A natural number or an infinity. No finite one exceeds `largest_amount`, so they are exact.
using Amount = double;
inline constexpr Amount infinity = std::numeric_limits<Amount>::infinity();
inline constexpr Amount largest_amount = 1e12;

/// A circuit in which equal expressions are one node. Only one of the two infinities may occur in
/// it, and neither in a product.
class Constraints {
 public:
  using Node = std::uint32_t;
  enum class Kind : std::uint8_t { constant, unknown, plus, times, max, min, at_least };
  struct Entry {
    Kind kind;
    Node a;
    Node b;
    Amount low;
    Amount high;
    /// A bound on its finite values.
    Amount finite;
  };
  /// Thrown by whatever makes the circuit larger than its budget.
  struct TooLarge {};

  Constraints(std::uint64_t budget, Deadline deadline)
      : budget_(budget), deadline_(std::move(deadline)) {}

  Node constant(Amount value);
  /// A number from 0 to `largest`, or else `extra`, which may be an infinity.
  Node unknown(Amount largest, Amount extra = 0);
  Node plus(Node a, Node b);
  Node times(Node a, Node b);
  Node max(Node a, Node b);
  Node min(Node a, Node b);
  /// Demands `a >= b`.
  void at_least(Node a, Node b);
  /// A new unknown, 0 or 1, that stands for a strict decrease. One of these must be 1.
  Node strictness();
  /// Counts work against the budget, and heeds the deadline.
  void charge(std::uint64_t work);

  /// Each comes after its operands.
  [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }
  /// Adds the demand on `strictness`.
  void finish();

 private:
  Node add(Entry entry);
  Node combine(Entry entry);
  [[nodiscard]] bool is(Node node, Amount value) const;

  std::uint64_t budget_;
  Deadline deadline_;
  std::uint64_t charges_ = 0;
  std::vector<Entry> entries_;
  std::map<Amount, Node> constants_;
  std::unordered_map<std::uint64_t, Node> known_;
  std::vector<Node> strict_;
};

struct Solution {
  smt::Answer answer = smt::Answer::unknown;
  /// By node. Only those of unknowns and constants mean anything.
  std::vector<Amount> values;
};

/// `budget` counts the nodes that are looked at.
Solution solve_by_propagation(const Constraints& constraints, std::uint64_t budget,
                              const Deadline& deadline);
/// Looks only for solutions in which the smaller side of each inequality is small.
Solution solve_in_unary(const Constraints& constraints, std::uint32_t budget,
                        const Deadline& deadline);

/// Reads an order off the values of the nodes.
using Decoder = std::function<evidence::Order(const std::vector<Amount>&)>;
/// Lets `encode` build constraints, and solves them with the effort of the task.
Attempt solve_for_order(const Task& task, const std::function<Decoder(Constraints&)>& encode);

}  // namespace joinable::termination
