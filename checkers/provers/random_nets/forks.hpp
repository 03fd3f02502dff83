// Follows different orders of reduction from one net, to see whether they can still meet.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "lib/base/deadline.hpp"
#include "lib/graph/rewriter.hpp"

namespace joinable::tester {

struct StepList {
  std::vector<Step> steps;
  bool is_complete = false;
};

/// Lists at most `most` steps. A left side in many parts can match in astronomically many ways.
StepList list_steps(const Rewriter& rewriter, const GraphSum& net, std::size_t most);

/// Two derivations from one net whose ends have finite sets of reducts with no net in common.
struct Fork {
  Derivation left;
  Derivation right;
  /// How many reducts each end has, itself included.
  std::size_t left_reducts = 0;
  std::size_t right_reducts = 0;
};

struct Survey {
  std::optional<Fork> fork;
  /// Whether some net on the way had more than one step.
  bool had_choice = false;
  /// Whether at least two orders, or all that there are, were followed to their end.
  bool ended = false;
};

class ForkFinder {
 public:
  /// The system must outlive the finder.
  explicit ForkFinder(const System& system, const Deadline& deadline = {});

  /// Work is in proportion to `patience` and to the size of the net. The same arguments give the
  /// same answer. Throws LimitError only when the deadline has passed.
  Survey survey(const Context& start, std::size_t patience, const Deadline& deadline);

  [[nodiscard]] const Rewriter& rewriter() const { return rewriter_; }
  /// For each rule, whether some survey has taken a step of it.
  [[nodiscard]] const std::vector<bool>& fired() const { return fired_; }

 private:
  Rewriter rewriter_;
  std::size_t largest_right_side_ = 0;
  std::vector<bool> fired_;
};

}  // namespace joinable::tester
