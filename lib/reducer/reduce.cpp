#include "joinable/reduce.hpp"

#include <algorithm>
#include <new>
#include <utility>

#include "lib/graph/parts.hpp"
#include "lib/graph/rewriter.hpp"
#include "lib/reducer/strategies.hpp"

namespace joinable::reducer {
namespace {

constexpr std::uint64_t bytes_per_loop = 16;

GraphSum without_loops(GraphSum sum) {
  for (Graph& summand : sum) {
    summand.set_loops(0);
  }
  return sum;
}

std::uint64_t bytes_of(const GraphSum& sum) {
  std::uint64_t bytes = 0;
  for (const Graph& net : sum) {
    bytes += sizeof(Graph) + std::uint64_t{16} * net.cell_count() +
             std::uint64_t{8} * net.port_count() + std::uint64_t{96} * net.all_parameters().size();
  }
  return bytes;
}

/// Takes one step at a time on a copy of the net, for any system.
class CopyingStrategy final : public Strategy {
 public:
  CopyingStrategy(const System& system, Budget& budget, StepObserver observe)
      : rewriter_(system, budget.deadline()), budget_(budget), observe_(std::move(observe)) {}

  GraphSum run(const GraphSum& start) override {
    net_ = start;
    while (const std::optional<Step> step = next_step(start)) {
      budget_.step();
      if (budget_.wants_sample()) {
        budget_.sample(step->rule);
      }
      const GraphSum before = std::exchange(net_, rewriter_.apply(net_, *step));
      const std::uint64_t bytes = bytes_of(before) + bytes_of(net_);
      budget_.reserve(bytes);
      budget_.release(bytes);
      if (observe_) {
        observe_(before, *step, net_);
      }
    }
    return net_;
  }

  [[nodiscard]] const GraphSum& net() const { return net_; }

  [[nodiscard]] std::optional<GraphSum> visible_so_far(std::size_t most) const override {
    GraphSum parts;
    for (const Graph& summand : net_) {
      parts.push_back(visible_part(summand, most));
    }
    return parts;
  }

 private:
  [[nodiscard]] std::optional<Step> next_step(const GraphSum& start) const {
    std::optional<Step> next;
    rewriter_.for_each_step(net_, [&](const Step& step) {
      if (rewriter_.keeps_types(start, net_, step)) {
        next = step;
      }
      return !next;
    });
    return next;
  }

  Rewriter rewriter_;
  Budget& budget_;
  StepObserver observe_;
  GraphSum net_;
};

}  // namespace

Index keep_loops(std::uint64_t loops, Budget& budget) {
  if (loops > no_index / 2) {
    throw LimitError("the number of loops that a net can have");
  }
  budget.reserve(loops * bytes_per_loop);
  return static_cast<Index>(loops);
}

std::unique_ptr<Strategy> choose_strategy(const System& system, Budget& budget,
                                          StepObserver observe) {
  if (observe || has_bare_wires(system)) {
    return std::make_unique<CopyingStrategy>(system, budget, std::move(observe));
  }
  return (is_compilable(system) ? compiled_strategy : in_place_strategy)(system, budget);
}

NamedSum normalize(const System& system, const NamedSum& net, Strategy& strategy) {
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
    return {net.names, to_sum(strategy.run(graphs)), {}};
  } catch (const std::bad_alloc&) {
    throw LimitError("the memory that the system grants");
  }
}

PreparedReducer::PreparedReducer(const System& system, Deadline deadline)
    : budget_(std::make_unique<Budget>(std::move(deadline))),
      strategy_(choose_strategy(system, *budget_)),
      ignore_loops_(system.ignore_loops) {}

PreparedReducer::~PreparedReducer() = default;

PreparedReducer::Run PreparedReducer::run(const GraphSum& net, std::uint64_t max_steps) {
  budget_->restart(max_steps);
  Run run;
  try {
    const bool drops_loops = ignore_loops_ && std::ranges::any_of(net, &Graph::loops);
    run.normal_form = drops_loops ? strategy_->run(without_loops(net)) : strategy_->run(net);
    for (const Graph& summand : *run.normal_form) {
      budget_->release(summand.loops() * bytes_per_loop);
    }
  } catch (const LimitError&) {
    if (!budget_->is_out_of_steps()) {
      throw;
    }
  }
  run.steps = budget_->steps();
  return run;
}

Derived derive(const System& system, const GraphSum& net, std::uint64_t max_steps,
               const Deadline& deadline, Garbage garbage) {
  Budget budget(deadline);
  budget.restart(max_steps);
  const GraphSum start = system.ignore_loops ? without_loops(net) : net;
  if (garbage == Garbage::neglect || !has_bare_wires(system)) {
    return derive_in_place(system, start, budget, garbage);
  }
  Derived derived;
  CopyingStrategy strategy(system, budget, [&](const GraphSum&, const Step& step, const GraphSum&) {
    derived.steps.push_back(step);
  });
  try {
    strategy.run(start);
    derived.finished = true;
  } catch (const LimitError&) {
    if (!budget.is_out_of_steps()) {
      throw;
    }
  }
  derived.end = strategy.net();
  return derived;
}

}  // namespace joinable::reducer

namespace joinable {

Reduction reduce(const System& system, const NamedSum& net, const ReduceOptions& options) {
  reducer::Budget budget(options);
  NamedSum normal_form = reducer::normalize(system, net, *reducer::choose_strategy(system, budget));
  return {std::move(normal_form), budget.steps()};
}

}  // namespace joinable
