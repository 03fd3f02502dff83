#include "checkers/provers/confluence/refute_starts.hpp"

#include <algorithm>
#include <tuple>

#include "checkers/kernel/confluence/confluence.hpp"
#include "checkers/provers/confluence/closer.hpp"

namespace joinable {
namespace {

/// A key that does not depend on the order of the free ports: each is wired to a cell without
/// a name.
std::string unordered_key(const Graph& net) {
  static const Symbol nameless("", 0);
  Graph closed;
  for (Index port = 0; port < net.free_count(); ++port) {
    closed.add_cell(nameless);
  }
  for (Index cell = 0; cell < net.cell_count(); ++cell) {
    closed.add_cell(net.symbol(cell), net.parameters(cell));
  }
  for (Index port = 0; port < net.port_count(); ++port) {
    closed.connect(port, net.peer(port));
  }
  closed.set_loops(net.loops());
  return canonical_key(closed);
}

std::size_t rank_of(const Graph& net) { return net.cell_count() + (has_ring(net) ? 2 : 0); }

}  // namespace

std::vector<Fork> critical_forks(const Problem& problem, Effort effort, const Deadline& deadline) {
  PairCloser closer(problem, effort, deadline);
  const JoinFinder any_join = closer.any_join();
  std::vector<Fork> forks;
  for (CriticalPair pair : problem.pairs()) {
    if (!problem.counts(pair.peak.net)) {
      continue;
    }
    pair.occurs = problem.in_range(pair.peak.net);
    // A join is needed only to move on to the next case of the parameters.
    closer.close(pair, [&](const Fork& fork, const GraphSum& left, const GraphSum& right) {
      forks.push_back(fork);
      return variable_bound(pair.peak.net) == 0 ? std::nullopt : any_join(fork, left, right);
    });
  }
  std::vector<std::tuple<bool, Index, std::size_t>> order;
  order.reserve(forks.size());
  for (const Fork& fork : forks) {
    order.emplace_back(has_ring(fork.net), fork.net.cell_count(), order.size());
  }
  std::ranges::sort(order);
  std::vector<Fork> sorted;
  sorted.reserve(forks.size());
  for (const auto& entry : order) {
    sorted.push_back(std::move(forks[std::get<2>(entry)]));
  }
  return sorted;
}

LargerStarts::LargerStarts(const Problem& problem, const std::vector<Fork>& forks, Effort effort,
                           const Deadline& deadline)
    : problem_(problem), deadline_(deadline) {
  for (const Fork& fork : forks) {
    if (seen_.insert(unordered_key(fork.net)).second) {
      waiting_.emplace(rank_of(fork.net), Waiting{fork.net, true});
    }
  }
  const bool pairs_are_all =
      std::ranges::all_of(problem.system().rules, kernel::has_plain_overlaps);
  PairCloser closer(problem, effort, deadline);
  const auto has_solver_work_left = [&] {
    return effort > 0 && closer.splitter().work() < work_for(effort);
  };
  for (Index index = 0; index < problem.rule_count(); ++index) {
    const Rule& rule = problem.system().rules[index];
    if (rule.variable_count() > 0 && !has_solver_work_left()) {
      continue;
    }
    // A pair that fails only on nets that do not count is reached by a step that leaves them.
    const bool makes_cycles =
        problem.system().assume_acyclic && !keeps_acyclic(problem.system(), rule);
    for (auto& [left, step] : closer.instances(index, 1)) {
      if (!pairs_are_all || makes_cycles) {
        offer(left);
      }
      index_.add(static_cast<Index>(lefts_.size()), left);
      lefts_.push_back(std::move(left));
    }
    if (!problem.keeps_ranges()) {
      const auto leaves =
          std::bind_front(leaves_range, std::cref(problem.system()), std::cref(rule));
      for (auto& [left, step] : closer.instances(index, std::size_t{1} << (2 * effort), leaves)) {
        offer(std::move(left));
      }
    }
  }
}

void LargerStarts::offer(Graph net) {
  work_ += 3 * Work{net.port_count()} + 40;
  if (problem_.counts(net) && seen_.insert(unordered_key(net)).second) {
    const std::size_t rank = rank_of(net);
    waiting_.emplace(rank, Waiting{std::move(net), false});
  }
}

void LargerStarts::grow(const Graph& start) {
  constexpr std::size_t reducts_to_extend = 12;
  constexpr std::size_t most_waiting = 200'000;
  ReductSpace space(problem_.rewriter(), work_for(0), deadline_);
  Frontier frontier(space, space.add({start}));
  while (!frontier.is_done() && space.size() < reducts_to_extend) {
    frontier.advance();
  }
  work_ += space.work();
  const Work allowance = work_ + work_for(0);
  std::vector<Index> images;
  for (ReductSpace::Node node = 0; node < std::min(space.size(), reducts_to_extend); ++node) {
    for (const Graph& reduct : space.net(node)) {
      for (const auto& [number, seeds] : index_.seeds(reduct, deadline_)) {
        const Graph& left = lefts_[number];
        work_ += 10 * seeds.size();
        for_each_overlap(left, reduct, seeds, deadline_, [&](SharedCells shared) {
          if (shared.size() == left.cell_count() || work_ > allowance ||
              waiting_.size() > most_waiting) {
            return false;
          }
          for (auto& [in_left, in_reduct] : shared) {
            std::swap(in_left, in_reduct);
          }
          offer(surround(start, reduct, left, shared, images));
          return true;
        });
      }
    }
  }
}

std::optional<Graph> LargerStarts::next() {
  while (!waiting_.empty()) {
    Waiting start = std::move(waiting_.extract(waiting_.begin()).mapped());
    grow(start.net);
    if (!start.is_critical) {
      return std::move(start.net);
    }
  }
  return std::nullopt;
}

}  // namespace joinable
