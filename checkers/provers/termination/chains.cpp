#include "checkers/provers/termination/chains.hpp"

#include <algorithm>
#include <deque>
#include <queue>
#include <unordered_set>

#include "checkers/provers/termination/samples.hpp"
#include "checkers/search/narrowing.hpp"
#include "lib/graph/rewriter.hpp"

namespace joinable::termination {
namespace {

/// Nearly always different unless two chains have the same ends, up to the order of the interface.
std::size_t fingerprint_of(const Chain& chain) {
  static const Symbol link("", 1);
  Graph both;
  for (Index port = 0; port < chain.first.free_count(); ++port) {
    both.add_cell(link);
  }
  for (const Index slot : {0U, 1U}) {
    const Graph& end = slot == 0 ? chain.first : chain.last;
    const Index offset = both.port_count() - end.free_count();
    const auto image = [&](Index port) {
      return end.is_free(port) ? both.port(port, slot) : port + offset;
    };
    for (Index cell = 0; cell < end.cell_count(); ++cell) {
      both.add_cell(end.symbol(cell), end.parameters(cell));
    }
    for (Index port = 0; port < end.port_count(); ++port) {
      both.connect(image(port), image(end.peer(port)));
    }
  }
  both.set_loops(chain.last.loops());
  return std::hash<std::string>{}(canonical_key(both) + std::to_string(chain.first.cell_count()) +
                                  ' ' + std::to_string(chain.first.loops()));
}

class ChainSearch {
 public:
  ChainSearch(const System& system, ChainOrder order, std::int64_t& budget,
              const Deadline& deadline, const std::function<bool(Chain&)>& visit)
      : system_(system),
        order_(order),
        budget_(budget),
        deadline_(deadline),
        visit_(visit),
        rewriter_(system, deadline),
        allowed_(system.rules.size()) {}

  void run(std::span<const Index> rules, Effort effort) {
    samples_ = sample_values(system_, rules, effort, deadline_);
    for (const Index rule : rules) {
      allowed_.at(rule) = true;
      if (system_.rules[rule].bare_wires().empty()) {
        left_sides_.add(rule, rewriter_.left(rule));
      }
    }
    for (const Index rule : rules) {
      for (const std::vector<Expr>& values : samples_[rule]) {
        start(rule, values);
      }
    }
    while (!queue_.empty() && is_searching()) {
      const Chain& chain = chains_[queue_.top().second];
      queue_.pop();
      take_steps(chain, no_index);
      if (chain.narrowable) {
        for (const auto& [rule, seeds] : left_sides_.seeds(chain.last, deadline_)) {
          narrow(chain, rule, seeds);
        }
      }
    }
  }

 private:
  /// Bounds the memory, at some hundred megabytes.
  static constexpr std::size_t most_ports = 12'000'000;

  [[nodiscard]] bool is_searching() const {
    deadline_.enforce();
    return wanted_ && budget_ > 0 && stored_ports_ < most_ports;
  }

  /// Gluing along the wires of typed rules keeps nets typed, so only cycles and values can spoil
  /// them.
  bool is_allowed(const Graph& net) {
    if (!system_.assume_acyclic && system_.ranges.empty()) {
      return true;
    }
    budget_ -= std::int64_t{20} * net.port_count();
    return counts(system_, to_context(net).net());
  }

  void start(Index rule, const std::vector<Expr>& values) {
    Graph left = rewriter_.left(rule);
    for (Expr& parameter : left.all_parameters()) {
      parameter = substitute(parameter, values);
    }
    if (is_searching() && is_allowed(left)) {
      const bool narrowable = system_.rules[rule].bare_wires().empty();
      take_steps(chains_.emplace_back(Chain{.first = left, .last = left, .narrowable = narrowable}),
                 rule);
    }
  }

  /// Continues a chain by each step of `only`, or of any rule if that is `no_index`.
  void take_steps(const Chain& chain, Index only) {
    rewriter_.for_each_step(chain.last, [&](const Step& step) {
      if (allowed_[step.rule] && (only == no_index || step.rule == only)) {
        take(chain, step);
      }
      --budget_;
      return is_searching();
    });
  }

  void narrow(const Chain& chain, Index rule, const SharedCells& seeds) {
    const Graph& left = rewriter_.left(rule);
    budget_ -= 10 + std::ssize(seeds);
    for_each_overlap(left, chain.last, seeds, deadline_, [&](const SharedCells& shared) {
      budget_ -= 2 * std::ssize(shared);
      const Narrowing narrowing(left, chain.last, shared);
      const std::size_t count =
          std::min(narrowing.added_cells() > 0 ? SIZE_MAX : 1, samples_[rule].size());
      for (std::size_t i = 0; i < count && !narrowing.is_empty() && is_searching(); ++i) {
        glue_and_step(chain, rule, narrowing, bound(samples_[rule][i], left, chain.last, shared));
      }
      return is_searching();
    });
  }

  /// `values`, with what the host already has in place of the sample.
  static std::vector<Expr> bound(std::vector<Expr> values, const Graph& left, const Graph& host,
                                 const SharedCells& shared) {
    for (const auto& [cell, image] : shared) {
      for (std::size_t i = 0; i < left.parameters(cell).size(); ++i) {
        if (const Expr& parameter = left.parameters(cell)[i]; !parameter.is_constant()) {
          values[parameter.index()] = host.parameters(image)[i];
        }
      }
    }
    return values;
  }

  void glue_and_step(const Chain& chain, Index rule, const Narrowing& narrowing,
                     const std::vector<Expr>& values) {
    Graph first = narrowing.extend(chain.first, values);
    if (!is_allowed(first)) {
      return;
    }
    Chain& glued = chains_.emplace_back(
        Chain{std::move(first), narrowing.extend(chain.last, values), chain.summand, &chain,
              narrowing.added_cells(), std::nullopt, chain.length, true, chain.returns});
    const std::size_t count = chains_.size();
    wanted_ = wanted_ && visit_(glued);
    for (Index branch = 0; branch < system_.rules[rule].branches().size(); ++branch) {
      const Step step{rule, branch, 0, {narrowing.match()}};
      if (rewriter_.condition(glued.last, step).is_true()) {
        take(glued, step);
      }
    }
    if (chains_.size() == count) {
      chains_.pop_back();
    } else {
      glued.first = glued.last = Graph();  // Only its place in the derivation is still needed.
    }
  }

  void take(const Chain& chain, const Step& step) {
    Index summand = chain.summand;
    for (Graph& result : rewriter_.apply(chain.last, step)) {
      Chain next{chain.first,
                 std::move(result),
                 summand++,
                 &chain,
                 0,
                 step,
                 chain.length + 1,
                 chain.narrowable && step.match.splices.empty(),
                 chain.returns};
      next.step->summand = chain.summand;
      const std::size_t ports = next.first.port_count() + next.last.port_count();
      budget_ -= static_cast<std::int64_t>(200 + 20 * ports);
      const auto is_small = [](const Expr& value) { return value.value().to_int64().has_value(); };
      if (std::ranges::all_of(next.last.all_parameters(), is_small) &&
          seen_.insert(fingerprint_of(next)).second) {
        wanted_ = wanted_ && visit_(next);
        stored_ports_ += ports + 40;
        queue_.emplace(order_.first_cells * next.first.cell_count() +
                           order_.last_cells * next.last.cell_count() + order_.steps * next.length,
                       chains_.size());
        chains_.push_back(std::move(next));
      }
    }
  }

  /// The weighted size of a chain, and its position.
  using Waiting = std::pair<std::size_t, std::size_t>;

  const System& system_;
  ChainOrder order_;
  std::int64_t& budget_;
  const Deadline& deadline_;
  const std::function<bool(Chain&)>& visit_;
  Rewriter rewriter_;
  std::vector<Samples> samples_;
  std::vector<bool> allowed_;
  /// Of the rules that have no bare wire there.
  CellIndex left_sides_;
  bool wanted_ = true;
  std::size_t stored_ports_ = 0;
  std::deque<Chain> chains_;
  std::priority_queue<Waiting, std::vector<Waiting>, std::greater<>> queue_;
  std::unordered_set<std::size_t> seen_;
};

}  // namespace

Derivation Chain::steps(Index added_later) const {
  Derivation all;
  for (const Chain* link = this; link != nullptr; link = link->parent) {
    if (link->step) {
      for (Index& cell : all.emplace_back(*link->step).match.cells) {
        cell += added_later;
      }
    }
    added_later += link->added_cells;
  }
  std::ranges::reverse(all);
  return all;
}

void for_each_chain(const System& system, std::span<const Index> rules, Effort effort,
                    ChainOrder order, std::int64_t& budget, const Deadline& deadline,
                    const std::function<bool(Chain&)>& visit) {
  ChainSearch(system, order, budget, deadline, visit).run(rules, effort);
}

}  // namespace joinable::termination
