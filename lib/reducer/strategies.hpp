// The three reducers behind `reduce`, from the fastest to the most general.
#pragma once

#include <functional>

#include "joinable/system.hpp"
#include "lib/graph/graph.hpp"
#include "lib/reducer/budget.hpp"

namespace joinable::reducer {

/// Books the memory that the loops of a normal form take, once each is a port of a `Net`.
Index keep_loops(std::uint64_t loops, Budget& budget);

/// Whether every rule is an interaction rule without sums.
bool is_compilable(const System& system);
/// Runs a system that is compilable on the machine.
GraphSum reduce_compiled(const System& system, const GraphSum& net, Budget& budget);

/// Rewrites in place, for any system without a bare wire on a left side.
GraphSum reduce_in_place(const System& system, const GraphSum& net, Budget& budget);

/// Sees a step, with the sums before and after it.
using StepObserver = std::function<void(const GraphSum&, const Step&, const GraphSum&)>;
/// Takes one step at a time on a copy of the net, for any system. `observe` may be empty.
GraphSum reduce_by_copying(const System& system, GraphSum net, Budget& budget,
                           const StepObserver& observe = {});

/// `reduce` on a budget that outlives it. An observer makes it take one step at a time.
NamedSum normalize(const System& system, const NamedSum& net, Budget& budget,
                   const StepObserver& observe = {});

}  // namespace joinable::reducer
