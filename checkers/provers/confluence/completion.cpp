// Knuth and Bendix's completion, held to rules that the given ones derive. Under an order on nets,
// two nets that must meet and do not yet give a rule from the greater one to a smaller reduct of
// its own. If this ends, the new rules join the sides of all the old ones and replace them, and
// Newman's lemma applies. The order is only a guide: termination is proved afterwards.
//
// Where no rule changes the size of a net, small nets often end in ways that no order allows in
// larger ones. Sizes below a threshold then get rules of their own, straight to where each net
// ends. Labelled by size, those need not terminate, because larger peaks are joined without them.
#include <algorithm>

#include "checkers/kernel/confluence.hpp"
#include "checkers/provers/confluence/criteria.hpp"
#include "checkers/provers/confluence/reading_order.hpp"
#include "checkers/provers/termination/termination.hpp"
#include "checkers/search/dead_ends.hpp"

namespace joinable {
namespace {

/// Nets of each size below the threshold are a layer, and all others are layer 0.
Index layer_of(const Graph& net, Index threshold) {
  return threshold - std::min(threshold, net.cell_count());
}

std::vector<RuleMask> rules_by_layer(const Rewriter& rewriter, Index threshold) {
  const std::size_t count = rewriter.system().rules.size();
  std::vector<RuleMask> masks(threshold + 1, RuleMask(count));
  for (Index rule = 0; rule < count; ++rule) {
    masks[layer_of(rewriter.left(rule), threshold)][rule] = true;
  }
  return masks;
}

class Completion {
 public:
  Completion(const Problem& problem, const ReadingOrder& order, Index threshold, Work budget,
             const Deadline& deadline)
      : problem_(problem),
        order_(order),
        threshold_(threshold),
        budget_(budget),
        deadline_(deadline),
        system_{{},
                problem.system().signature,
                stays_acyclic(problem.system()),
                problem.system().ignore_loops} {
    refresh();
  }

  std::optional<evidence::Revision> run() {
    for (;;) {
      std::vector<Equation> open = open_equations();
      if (open.empty()) {
        return revision();
      }
      // Small equations first: their rules often make the larger ones needless.
      std::ranges::stable_sort(open, {}, size_of);
      for (const Equation& equation : open) {
        if (work_ > budget_) {
          return std::nullopt;
        }
        if (size_of(equation) > size_of(open[0]) + 2) {
          break;
        }
        if (const std::optional<Equation> rest = simplified(equation);
            rest && !add_rule_for(*rest)) {
          return std::nullopt;
        }
      }
    }
  }

  [[nodiscard]] Work work() const { return work_; }

 private:
  using Equation = std::pair<Graph, Graph>;

  static std::size_t size_of(const Equation& equation) {
    return equation.first.cell_count() + equation.second.cell_count();
  }

  void refresh() {
    rewriter_.emplace(system_);
    layers_ = rules_by_layer(*rewriter_, threshold_);
    work_ += 150 * system_.rules.size();
  }

  [[nodiscard]] Normalisation normal_form(const Graph& net) const {
    return normalise({*rewriter_, work_for(0), deadline_}, {net},
                     layers_[layer_of(net, threshold_)]);
  }

  std::optional<Equation> simplified(const Equation& equation) {
    Normalisation a = normal_form(equation.first);
    Normalisation b = normal_form(equation.second);
    work_ += work_of(a.end) * (a.steps.size() + b.steps.size() + 4);
    if (canonical_key(a.end) == canonical_key(b.end)) {
      return std::nullopt;
    }
    return Equation{std::move(a.end[0]), std::move(b.end[0])};
  }

  /// The old rules that the new ones do not join, or else such critical pairs of the new ones.
  std::vector<Equation> open_equations() {
    std::vector<Equation> open;
    const auto consider = [&](const Equation& equation) {
      if (std::optional<Equation> rest = simplified(equation)) {
        open.push_back(std::move(*rest));
      }
    };
    for (Index rule = 0; rule < problem_.rule_count(); ++rule) {
      consider({problem_.rewriter().left(rule), problem_.rewriter().right(rule, 0)[0]});
    }
    if (open.empty()) {
      const Problem own(system_, deadline_, problem_.occurs());
      for (std::size_t i = 0; i < own.pairs().size() && (open.empty() || work_ <= budget_); ++i) {
        const Fork& peak = own.pairs()[i].peak;
        work_ += 4 * Work{peak.net.port_count()};
        consider(
            {rewriter_->apply(peak.net, peak.left)[0], rewriter_->apply(peak.net, peak.right)[0]});
      }
    }
    return open;
  }

  [[nodiscard]] std::vector<Index> reading(const Graph& net) const {
    return order_.reading(net, problem_.flow());
  }

  bool add_rule_for(const Equation& equation) {
    const auto& [a, b] = equation;
    if (layer_of(a, threshold_) > 0) {
      return add_rule_to_dead_end(a) || add_rule_to_dead_end(b);
    }
    return reading(a) > reading(b) ? add_rule_downward(a, b) : add_rule_downward(b, a);
  }

  /// To the least reduct that is soon found; one as small as `other` will do.
  bool add_rule_downward(const Graph& left, const Graph& other) {
    ReductSpace space(problem_.rewriter(), budget_, deadline_);
    Frontier frontier(space, space.add({left}), {.small_first = true});
    const std::vector<Index> enough = reading(other);
    std::vector<Index> least = reading(left);
    ReductSpace::Node best = 0;
    while (!frontier.is_done() && !space.is_spent(budget_ / 4) && (best == 0 || least > enough)) {
      for (const ReductSpace::Node node : frontier.advance()) {
        if (std::vector<Index> read = reading(space.net(node)[0]); read < least) {
          least = std::move(read);
          best = node;
        }
      }
    }
    return add_rule(left, space, frontier.path_to(best));
  }

  /// To the least net of the dead end that `left` runs into.
  bool add_rule_to_dead_end(const Graph& left) {
    ReductSpace space(problem_.rewriter(), budget_, deadline_);
    Frontier frontier(space, space.add({left}));
    frontier.explore(budget_ / 4);
    const std::optional<DeadEnd> end = one_dead_end(space);
    if (!end || !frontier.is_complete()) {
      return false;
    }
    Frontier around(space, end->node);
    around.explore(SIZE_MAX);
    const auto read_node = [&](ReductSpace::Node node) { return reading(space.net(node)[0]); };
    return add_rule(left, space, frontier.path_to(std::ranges::min(around.nodes(), {}, read_node)));
  }

  /// Rules of its layer whose left side it reduces go; what they joined comes back as an equation.
  bool add_rule(const Graph& left, const ReductSpace& space, const ReductSpace::Path& path) {
    work_ += space.work();
    Derivation steps = space.realise({left}, path);
    const System single{
        {Rule(to_context(left), to_context(problem_.rewriter().apply({left}, steps)[0]))}};
    const Rule& rule = single.rules[0];
    if (path.empty() || !kernel::has_plain_overlaps(rule) || !counts(system_, rule.left().net())) {
      return false;
    }
    const Rewriter newest(single);
    for (auto old = static_cast<Index>(system_.rules.size()); old-- > 0;) {
      if (layers_[layer_of(left, threshold_)][old] && !newest.is_normal({rewriter_->left(old)})) {
        system_.rules.erase(system_.rules.begin() + old);
        derivations_.erase(derivations_.begin() + old);
      }
    }
    system_.rules.push_back(rule);
    derivations_.push_back(std::move(steps));
    refresh();
    return true;
  }

  [[nodiscard]] evidence::Revision revision() const {
    evidence::Revision revision;
    for (std::size_t i = 0; i < derivations_.size(); ++i) {
      revision.added.emplace_back(system_.rules[i].left(), derivations_[i]);
    }
    const auto normalising = [&](const Graph& side) {
      Derivation steps = normal_form(side).steps;
      for (Step& step : steps) {
        step.rule += problem_.rule_count();
      }
      return steps;
    };
    const Rewriter& old = problem_.rewriter();
    for (Index rule = 0; rule < problem_.rule_count(); ++rule) {
      revision.dropped.push_back(
          {rule, {normalising(old.left(rule)), normalising(old.right(rule, 0)[0])}});
    }
    return revision;
  }

  const Problem& problem_;
  const ReadingOrder& order_;
  Index threshold_;
  Work budget_;
  const Deadline& deadline_;
  Work work_ = 0;
  System system_;
  std::optional<Rewriter> rewriter_;
  std::vector<RuleMask> layers_;
  std::vector<Derivation> derivations_;
};

/// Layer 0 terminates, and each peak joins within its own layer.
MaybeProof prove_in_layers(Index threshold, const Problem& problem, Effort effort,
                           const Deadline& deadline) {
  const std::vector<RuleMask> layers = rules_by_layer(problem.rewriter(), threshold);
  evidence::TerminatingSubset criterion;
  for (const Index rule : problem.all_rules()) {
    if (criterion.labels.emplace_back(layer_of(problem.rewriter().left(rule), threshold)) == 0) {
      criterion.rules.push_back(rule);
    }
  }
  RuleRemoval removal =
      remove_rules(problem.system(), criterion.rules, criterion.rules, effort, deadline);
  PairCloser closer(problem, effort, deadline);
  auto pairs = closer.close_all([&](const Fork& fork, const GraphSum& left, const GraphSum& right) {
    const Index layer = layer_of(fork.net, threshold);
    const Reach one_step{.max_steps = 1, .rules = layers[layer]};
    return layer == 0 ? join_normal_forms(closer.searcher(), left, right, layers[0])
                      : find_join(closer.searcher(), left, right, one_step, one_step);
  });
  if (!pairs || removal.removed != criterion.rules) {
    return std::nullopt;
  }
  criterion.termination = std::move(removal.rounds);
  return evidence::ConfluenceProof{{}, std::move(criterion), std::move(*pairs)};
}

/// 0, for no layers, and then the thresholds worth trying at this effort.
std::vector<Index> thresholds_for(const Problem& problem, Effort effort) {
  Index largest = 0;
  for (const Index rule : problem.all_rules()) {
    const Graph& left = problem.rewriter().left(rule);
    const Graph& right = problem.rewriter().right(rule, 0)[0];
    if (left.cell_count() != right.cell_count()) {
      return {0};
    }
    largest = std::max(largest, left.cell_count());
  }
  std::vector<Index> thresholds{0};
  for (Index extra = 1; extra <= std::min<Effort>(effort, 3); ++extra) {
    thresholds.push_back(largest + extra);
  }
  return thresholds;
}

}  // namespace

MaybeProof prove_by_completion(const Problem& problem, Effort effort, const Deadline& deadline) {
  if (!problem.is_plain()) {
    return std::nullopt;
  }
  const std::vector<ReadingOrder> orders =
      reading_orders(problem.system(), std::size_t{12} << (2 * effort));
  const Work budget = 2 * work_for(effort);
  for (const Index threshold : thresholds_for(problem, effort)) {
    const Prover finish =
        threshold == 0 ? Prover(prove_by_newman) : std::bind_front(prove_in_layers, threshold);
    Work spent = 0;
    for (std::size_t i = 0; i < orders.size() && spent < budget; ++i) {
      Completion completion(problem, orders[i], threshold,
                            budget / (threshold == 0 ? 4U << effort : 2), deadline);
      if (std::optional<evidence::Revision> revision = completion.run()) {
        if (MaybeProof proof =
                prove_revised(problem, std::move(*revision), {finish}, effort, deadline)) {
          return proof;
        }
        spent += budget / 2;
      }
      spent += completion.work() + work_for(0) / 16;
    }
  }
  return std::nullopt;
}

}  // namespace joinable
