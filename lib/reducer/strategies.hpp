// The three reducers behind `reduce`, from the fastest to the most general.
#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "joinable/system.hpp"
#include "lib/graph/graph.hpp"
#include "lib/reducer/budget.hpp"
#include "lib/reducer/prepared_reducer.hpp"

namespace joinable::reducer {

/// A reducer for one system. It refers to the system and to a budget, which must outlive it.
class Strategy {
 public:
  virtual ~Strategy() = default;

  /// A normal form of a net without variables or ignored loops. Throws LimitError.
  virtual GraphSum run(const GraphSum& net) = 0;
  /// After `run` has thrown: the visible part of the net at that moment, cut down to `most` cells a
  /// summand. Nothing if it stopped in the middle of a step.
  [[nodiscard]] virtual std::optional<GraphSum> visible_so_far(std::size_t most) const = 0;
};

/// Whether every rule is an interaction rule without sums.
bool is_compilable(const System& system);
/// Runs a system that is compilable on the machine.
std::unique_ptr<Strategy> compiled_strategy(const System& system, Budget& budget);

/// Rewrites in place, for any system without a bare wire on a left side.
std::unique_ptr<Strategy> in_place_strategy(const System& system, Budget& budget);
/// `derive` for such a system, on a budget whose limit on steps ends the derivation.
Derived derive_in_place(const System& system, const GraphSum& net, Budget& budget, Garbage garbage);

/// Sees a step, with the sums before and after it.
using StepObserver = std::function<void(const GraphSum&, const Step&, const GraphSum&)>;
/// The fastest that suits the system. An observer makes it take one step at a time, on a copy.
std::unique_ptr<Strategy> choose_strategy(const System& system, Budget& budget,
                                          StepObserver observe = {});

/// `reduce` by a strategy for the system.
NamedSum normalize(const System& system, const NamedSum& net, Strategy& strategy);

/// Books the memory that the loops of a normal form take, once each is a port of a `Net`.
Index keep_loops(std::uint64_t loops, Budget& budget);

}  // namespace joinable::reducer
