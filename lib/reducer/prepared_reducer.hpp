// Reduces many nets by one system, whose rules are compiled once.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "joinable/system.hpp"
#include "lib/base/deadline.hpp"
#include "lib/graph/graph.hpp"

namespace joinable::reducer {

class Budget;
class Strategy;

/// The nets have no variables, and the system must outlive the reducer. One thread at a time may
/// use it. It throws LimitError at the deadline, at 1 GiB and at the limit on integers.
class PreparedReducer {
 public:
  explicit PreparedReducer(const System& system, Deadline deadline = {});
  explicit PreparedReducer(System&&, Deadline = {}) = delete;
  PreparedReducer(const PreparedReducer&) = delete;
  PreparedReducer& operator=(const PreparedReducer&) = delete;
  ~PreparedReducer();

  struct Run {
    /// Nothing if `max_steps` were not enough.
    std::optional<GraphSum> normal_form;
    std::uint64_t steps = 0;
  };
  /// Reduces in the fastest way that the rules allow. The order of steps need not be fair.
  Run run(const GraphSum& net, std::uint64_t max_steps);

 private:
  std::unique_ptr<Budget> budget_;
  std::unique_ptr<Strategy> strategy_;
  bool ignore_loops_;
};

/// One derivation, as the kernel replays it.
struct Derived {
  Derivation steps;
  /// Its cells are in the order that further steps refer to.
  GraphSum end;
  /// Whether no step is left, as opposed to `max_steps` having been reached.
  bool finished = false;
};

/// What becomes of the cells that no wires connect to a free port.
enum class Garbage : std::uint8_t {
  reduce,
  /// They take few steps, and `finished` speaks of the visible part. Every rule that can come to
  /// fire must have a connected left side without loops or bare wires, and no sums.
  neglect
};

/// Takes up to `max_steps` steps, summand by summand. Unless a left side has a bare wire, the order
/// within a summand is fair, and a step takes time logarithmic in the size of the net.
Derived derive(const System& system, const GraphSum& net, std::uint64_t max_steps,
               const Deadline& deadline, Garbage garbage = Garbage::reduce);

}  // namespace joinable::reducer
