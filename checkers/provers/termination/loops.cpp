// Searches for loops by narrowing. A chain is a derivation from an open net. It starts at a left
// side, and grows by a step, or by gluing to both its ends what the next step needs. It is a loop
// once its last net contains its first. The smallest chain is always taken next.
#include <algorithm>
#include <deque>
#include <queue>
#include <unordered_map>
#include <unordered_set>

#include "checkers/kernel/termination.hpp"
#include "checkers/provers/termination/samples.hpp"
#include "checkers/provers/termination/techniques.hpp"
#include "checkers/provers/termination/termination.hpp"
#include "checkers/search/narrowing.hpp"
#include "lib/graph/rewriter.hpp"

namespace joinable {
namespace termination {
namespace {

struct Chain {
  Graph first;
  /// The summand that the chain follows, and its position in the whole sum.
  Graph last;
  Index summand = 0;
  /// The chain that this one continues, the cells that it put in front of both ends, and its step.
  const Chain* parent = nullptr;
  Index added_cells = 0;
  std::optional<Step> step;
  std::size_t length = 0;
  /// A match of a bare wire names ports, which a gluing would renumber.
  bool narrowable = true;
  bool ignores_parameters = true;
};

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

class LoopSearch {
 public:
  LoopSearch(const System& system, std::span<const std::uint32_t> rules, Effort effort,
             const Deadline& deadline)
      : system_(system),
        rules_(rules),
        deadline_(deadline),
        rewriter_(system, deadline),
        samples_(system.rules.size()),
        allowed_(system.rules.size()),
        budget_(static_cast<std::int64_t>(scaled(100'000, effort) + 2000 * rules.size())) {
    for (const Index rule : rules) {
      deadline.enforce();
      allowed_.at(rule) = true;
      if (system.rules[rule].bare_wires().empty()) {
        for (const Cell& cell : system.rules[rule].left().net().cells()) {
          if (auto& listed = by_symbol_[cell.symbol]; listed.empty() || listed.back() != rule) {
            listed.push_back(rule);
          }
        }
      }
      samples_[rule] = sample_values(system.rules[rule], 2 + 2 * std::min(effort, 4U));
    }
  }

  std::optional<evidence::Loop> run() {
    for (const Index rule : rules_) {
      for (const std::vector<Expr>& values : samples_[rule]) {
        Graph left = rewriter_.left(rule);
        for (Expr& parameter : left.all_parameters()) {
          parameter = substitute(parameter, values);
        }
        const Chain& start = chains_.emplace_back(Chain{
            .first = left, .last = left, .narrowable = system_.rules[rule].bare_wires().empty()});
        if (is_allowed(left)) {
          take_steps(start, rule);
        }
      }
    }
    while (!queue_.empty() && is_searching()) {
      const Chain& chain = chains_[queue_.top().second];
      queue_.pop();
      take_steps(chain, no_index);
      for (const Index rule : rules_to_narrow(chain)) {
        if (is_searching()) {
          narrow(chain, rule);
        }
      }
    }
    return loop_;
  }

 private:
  /// Bounds the memory, at some hundred megabytes.
  static constexpr std::size_t most_ports = 12'000'000;

  [[nodiscard]] bool is_searching() const {
    deadline_.enforce();
    return !loop_ && budget_ > 0 && stored_ports_ < most_ports;
  }

  /// Gluing along the wires of typed rules keeps nets typed, so only cycles can spoil them.
  bool is_allowed(const Graph& net) {
    if (!system_.assume_acyclic) {
      return true;
    }
    budget_ -= std::int64_t{20} * net.port_count();
    return counts(system_, to_context(net).net());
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

  std::vector<Index> rules_to_narrow(const Chain& chain) {
    std::unordered_set<Symbol> symbols;
    std::vector<Index> rules;
    for (Index cell = 0; chain.narrowable && cell < chain.last.cell_count(); ++cell) {
      if (const Symbol symbol = chain.last.symbol(cell); symbols.insert(symbol).second) {
        const std::vector<Index>& more = by_symbol_[symbol];
        rules.insert(rules.end(), more.begin(), more.end());
      }
    }
    std::ranges::sort(rules);
    rules.erase(std::ranges::unique(rules).begin(), rules.end());
    return rules;
  }

  void narrow(const Chain& chain, Index rule) {
    const Graph& left = rewriter_.left(rule);
    budget_ -= 10;
    for_each_overlay(left, chain.last, Fit::partial, budget_, [&](const Overlay& overlay) {
      const Narrowing narrowing(left, chain.last, overlay);
      const bool needs_values = narrowing.added_cells() > 0;
      for (std::size_t i = 0; !narrowing.is_empty() && i < samples_[rule].size(); ++i) {
        if (i == 0 || needs_values) {
          glue_and_step(chain, rule, narrowing,
                        bound(samples_[rule][i], left, chain.last, overlay));
        }
      }
      return is_searching();
    });
  }

  /// `values`, with what the host already has in place of the sample.
  static std::vector<Expr> bound(std::vector<Expr> values, const Graph& left, const Graph& host,
                                 const Overlay& overlay) {
    for (Index cell = 0; cell < left.cell_count(); ++cell) {
      for (std::size_t i = 0; overlay[cell] != no_index && i < left.parameters(cell).size(); ++i) {
        if (const Expr& parameter = left.parameters(cell)[i]; !parameter.is_constant()) {
          values[parameter.index()] = host.parameters(overlay[cell])[i];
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
              narrowing.added_cells(), std::nullopt, chain.length, true, chain.ignores_parameters});
    const std::size_t count = chains_.size();
    look_for_start(glued);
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
                 chain.ignores_parameters && kernel::ignores_parameters(system_, step)};
      next.step->summand = chain.summand;
      const std::size_t ports = next.first.port_count() + next.last.port_count();
      budget_ -= static_cast<std::int64_t>(200 + 20 * ports);
      const auto is_small = [](const Expr& value) { return value.value().to_int64().has_value(); };
      if (std::ranges::all_of(next.last.all_parameters(), is_small) &&
          seen_.insert(fingerprint_of(next)).second) {
        look_for_start(next);
        stored_ports_ += ports + 40;
        const std::size_t size =
            std::size_t{3} * next.first.cell_count() + next.last.cell_count() + next.length;
        queue_.emplace(size, chains_.size());
        chains_.push_back(std::move(next));
      }
    }
  }

  void look_for_start(const Chain& chain) {
    const Graph& first = chain.first;
    if (loop_ || chain.last.cell_count() < first.cell_count() ||
        chain.last.loops() < first.loops()) {
      return;
    }
    // Many equal components have many overlays, and one chain must not use up the whole budget.
    const std::int64_t share = 1000 + std::int64_t{100} * chain.last.cell_count();
    std::int64_t left = share;
    for_each_overlay(first, chain.last, Fit::exact, left, [&](const Overlay& overlay) {
      for (Index cell = 0; cell < first.cell_count() && !chain.ignores_parameters; ++cell) {
        if (!std::ranges::equal(first.parameters(cell), chain.last.parameters(overlay[cell]))) {
          return true;
        }
      }
      if (evidence::Loop loop = as_loop(chain, overlay);
          kernel::keeps_types_in_context(system_, loop, deadline_)) {
        loop_ = std::move(loop);
      }
      return false;
    });
    budget_ -= share - left;
  }

  static evidence::Loop as_loop(const Chain& chain, const Overlay& overlay) {
    evidence::Loop loop{to_context(chain.first), {}, chain.summand, overlay};
    loop.splices.resize(kernel::bare_wire_count(loop.start.net()));  // Any wire will do.
    Index added_later = 0;
    for (const Chain* link = &chain; link != nullptr; link = link->parent) {
      if (link->step) {
        for (Index& cell : loop.steps.emplace_back(*link->step).match.cells) {
          cell += added_later;
        }
      }
      added_later += link->added_cells;
    }
    std::ranges::reverse(loop.steps);
    return loop;
  }

  using Ticket = std::pair<std::size_t, std::size_t>;

  const System& system_;
  std::span<const std::uint32_t> rules_;
  const Deadline& deadline_;
  Rewriter rewriter_;
  std::vector<std::vector<std::vector<Expr>>> samples_;
  std::vector<bool> allowed_;
  /// The rules without a bare wire on the left, by each symbol that they have there.
  std::unordered_map<Symbol, std::vector<Index>> by_symbol_;
  std::int64_t budget_;
  std::size_t stored_ports_ = 0;
  std::deque<Chain> chains_;
  /// The sizes and positions of the chains to continue.
  std::priority_queue<Ticket, std::vector<Ticket>, std::greater<>> queue_;
  std::unordered_set<std::size_t> seen_;
  std::optional<evidence::Loop> loop_;
};

}  // namespace
}  // namespace termination

std::optional<evidence::Loop> find_loop(const System& system, std::span<const std::uint32_t> rules,
                                        Effort effort, const Deadline& deadline) {
  return termination::LoopSearch(system, rules, effort, deadline).run();
}

}  // namespace joinable
