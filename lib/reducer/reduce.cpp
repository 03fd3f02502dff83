#include "joinable/reduce.hpp"

#include <algorithm>
#include <new>
#include <utility>

#include "lib/graph/rewriter.hpp"
#include "lib/reducer/strategies.hpp"

namespace joinable::reducer {
namespace {

std::uint64_t bytes_of(const GraphSum& sum) {
  std::uint64_t bytes = 0;
  for (const Graph& net : sum) {
    bytes += sizeof(Graph) + std::uint64_t{16} * net.cell_count() +
             std::uint64_t{8} * net.port_count() + std::uint64_t{96} * net.all_parameters().size();
  }
  return bytes;
}

}  // namespace

Index keep_loops(std::uint64_t loops, Budget& budget) {
  if (loops > no_index / 2) {
    throw LimitError("the number of loops that a net can have");
  }
  budget.reserve(loops * 16);
  return static_cast<Index>(loops);
}

GraphSum reduce_by_copying(const System& system, GraphSum net, Budget& budget,
                           const StepObserver& observe) {
  const Rewriter rewriter(system, budget.deadline());
  // A splice on a wire between free ports must agree with the types that they have had elsewhere.
  const GraphSum start = system.signature.empty() ? GraphSum() : net;
  while (true) {
    std::optional<Step> next;
    rewriter.for_each_step(net, [&](const Step& step) {
      if (step.match.splices.empty() || rewriter.has_one_typing(start, {}, net, {step})) {
        next = step;
      }
      return !next;
    });
    if (!next) {
      return net;
    }
    budget.step();
    GraphSum after = rewriter.apply(net, *next);
    const std::uint64_t bytes = bytes_of(net) + bytes_of(after);
    budget.reserve(bytes);
    budget.release(bytes);
    if (observe) {
      observe(net, *next, after);
    }
    net = std::move(after);
  }
}

NamedSum normalize(const System& system, const NamedSum& net, Budget& budget,
                   const StepObserver& observe) {
  try {
    GraphSum graphs = to_graphs(net.summands);
    for (Graph& graph : graphs) {
      if (!std::ranges::all_of(graph.all_parameters(), &Expr::is_constant)) {
        throw Error("only a net whose parameters are integers can be reduced");
      }
      if (system.ignore_loops) {
        graph.set_loops(0);
      }
    }
    if (observe || has_bare_wires(system)) {
      graphs = reduce_by_copying(system, std::move(graphs), budget, observe);
    } else if (is_compilable(system)) {
      graphs = reduce_compiled(system, graphs, budget);
    } else {
      graphs = reduce_in_place(system, graphs, budget);
    }
    return {net.names, to_sum(graphs), {}};
  } catch (const std::bad_alloc&) {
    throw LimitError("the memory that the system grants");
  }
}

}  // namespace joinable::reducer

namespace joinable {

Reduction reduce(const System& system, const NamedSum& net, const ReduceOptions& options) {
  reducer::Budget budget(options);
  NamedSum normal_form = reducer::normalize(system, net, budget);
  return {std::move(normal_form), budget.steps()};
}

}  // namespace joinable
