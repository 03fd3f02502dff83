// A bounded part of the graph of reducts of one net, and the sinks that lie wholly within it.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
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

/// Takes steps until an allowance of work is used up. A step costs the ports of its result.
class Stepper {
 public:
  /// What a net costs beside its ports.
  static constexpr std::size_t overhead = 16;

  Stepper(const Rewriter& rewriter, const Deadline& deadline, std::vector<bool>& fired)
      : rewriter_(rewriter), deadline_(deadline), fired_(fired) {}

  void allow(std::size_t work) { work_left_ = work; }
  /// Listing costs work too, and stops early if there are too many.
  StepList steps(const GraphSum& net);
  /// Nothing if the allowance is used up, or if a parameter grows too large.
  std::optional<GraphSum> take(const GraphSum& net, const Step& step);
  [[nodiscard]] bool saw_choice() const { return saw_choice_; }

 private:
  void spend(std::size_t work);

  const Rewriter& rewriter_;
  const Deadline& deadline_;
  std::vector<bool>& fired_;
  std::size_t work_left_ = 0;
  bool saw_choice_ = false;
};

/// A finite set of nets that all reach each other and nothing else: a normal form, or a cycle with
/// no way out. Two sinks are the same or disjoint.
struct Sink {
  /// The least canonical key among its nets, which tells it from every other sink.
  std::string name;
  /// A shortest way into it.
  Derivation way;
  std::size_t size = 0;
};

struct Exploration {
  /// No more than two.
  std::vector<Sink> sinks;
  /// Whether every reduct was seen.
  bool is_complete = false;
};

/// Explores breadth first for as long as the stepper allows.
Exploration explore(Stepper& stepper, GraphSum start);

}  // namespace joinable::tester
