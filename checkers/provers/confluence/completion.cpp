// Knuth and Bendix's completion, held to rules that the given ones derive. Under an order on nets,
// two nets that must meet and do not yet give a rule from the greater one to a smaller reduct of
// its own. If this ends, the new rules join the sides of all the old ones and replace them, and
// Newman's lemma applies. The order is only a guide: termination is proved afterwards.
//
// With parameters, the two nets are concrete instances. The new rule takes the same steps on
// variables, for all values at which they are possible and lead down in the order.
//
// Where no rule changes the size of a net, small nets often end in ways that no order allows in
// larger ones. Sizes below a threshold then get rules of their own, straight to where each net
// ends. Labelled by size, those need not terminate, because larger peaks are joined without them.
#include <algorithm>

#include "checkers/kernel/confluence/confluence.hpp"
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
  Completion(const Problem& problem, PairCloser& closer, const ReadingOrder& order, Index threshold,
             Work budget)
      : problem_(problem),
        closer_(closer),
        order_(order),
        threshold_(threshold),
        budget_(budget),
        deadline_(closer.searcher().deadline),
        solver_work_before_(closer.splitter().work()),
        system_{{},
                problem.system().signature,
                stays_acyclic(problem.system()),
                problem.system().ignore_loops} {
    if (problem.keeps_ranges()) {
      system_.ranges = problem.system().ranges;
    }
    refresh();
  }

  std::optional<evidence::Revision> run() {
    for (;;) {
      open_.clear();
      if (std::optional<SideJoins> joins = join_old_rules(); joins && joins_own_pairs()) {
        return revision(std::move(*joins));
      }
      std::vector<Equation> open = std::move(open_);
      if (open.empty()) {
        return std::nullopt;
      }
      // Small equations first: their rules often make the larger ones needless.
      std::ranges::stable_sort(open, {}, size_of);
      for (const Equation& equation : open) {
        if (work() > budget_) {
          return std::nullopt;
        }
        if (size_of(equation) > size_of(open[0]) + 2) {
          break;
        }
        if (!join_or_note(equation.first, equation.second) && !add_rule_for(open_.back())) {
          return std::nullopt;
        }
      }
    }
  }

  [[nodiscard]] Work work() const {
    return work_ + closer_.splitter().work() - solver_work_before_;
  }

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

  /// A join at the normal forms of two concrete nets. If those differ, they are noted as open.
  std::optional<evidence::Join> join_or_note(const Graph& left, const Graph& right) {
    Normalisation a = normal_form(left);
    Normalisation b = normal_form(right);
    work_ += work_of(a.end) * (a.steps.size() + b.steps.size() + 4);
    if (canonical_key(a.end) == canonical_key(b.end)) {
      return evidence::Join{std::move(a.steps), std::move(b.steps)};
    }
    open_.emplace_back(std::move(a.end[0]), std::move(b.end[0]));
    return std::nullopt;
  }

  /// Nothing unless the new rules join the two sides of every old one.
  std::optional<SideJoins> join_old_rules() {
    const auto find = [&](const GraphSum& a, const GraphSum& b) {
      return join_or_note(a[0], b[0]);
    };
    SideJoins joins;
    bool all = true;
    for (Index rule = 0; rule < problem_.rule_count() && (all || work() <= budget_); ++rule) {
      all = closer_.join_sides(rule, system_, find, joins) && all;
    }
    return all ? std::optional(std::move(joins)) : std::nullopt;
  }

  bool joins_own_pairs() {
    const auto find = [&](const Fork& fork, const GraphSum& a, const GraphSum& b) {
      work_ += 4 * Work{fork.net.port_count()};
      return join_or_note(a[0], b[0]);
    };
    const Problem own(system_, deadline_, problem_.occurs());
    PairCloser closer(own, closer_);
    bool all = true;
    for (std::size_t i = 0; i < own.pairs().size() && (all || work() <= budget_); ++i) {
      all = closer.close(own.pairs()[i], find).complete && all;
    }
    return all;
  }

  [[nodiscard]] ReadingOrder::Reading reading(const Graph& net) const {
    return order_.reading(net, problem_.flow());
  }

  [[nodiscard]] bool is_greater(const ReadingOrder::Reading& a,
                                const ReadingOrder::Reading& b) const {
    return order_.greater(a, b).is_true();
  }

  bool add_rule_for(const Equation& equation) {
    const auto& [a, b] = equation;
    if (layer_of(a, threshold_) > 0) {
      return add_rule_to_dead_end(a) || add_rule_to_dead_end(b);
    }
    return is_greater(reading(a), reading(b)) ? add_rule_downward(a, b) : add_rule_downward(b, a);
  }

  /// To the least reduct that is soon found; one as small as `other` will do.
  bool add_rule_downward(const Graph& left, const Graph& other) {
    ReductSpace space(problem_.rewriter(), budget_, deadline_);
    Frontier frontier(space, space.add({left}), {.small_first = true});
    const ReadingOrder::Reading enough = reading(other);
    ReadingOrder::Reading least = reading(left);
    ReductSpace::Node best = 0;
    while (!frontier.is_done() && !space.is_spent(budget_ / 4) &&
           (best == 0 || is_greater(least, enough))) {
      for (const ReductSpace::Node node : frontier.advance()) {
        if (ReadingOrder::Reading read = reading(space.net(node)[0]); is_greater(least, read)) {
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
    const auto read_node = [&](ReductSpace::Node node) {
      return reading(space.net(node)[0]).ranks;
    };
    return add_rule(left, space, frontier.path_to(std::ranges::min(around.nodes(), {}, read_node)));
  }

  /// Rules of its layer whose left side it reduces go; what they joined comes back as an equation.
  bool add_rule(const Graph& left, const ReductSpace& space, const ReductSpace::Path& path) {
    work_ += space.work();
    Derivation steps = space.realise({left}, path);
    const Graph general = generalised(left);
    Reduct end =
        kernel::run_symbolically(problem_.system(), {to_context(general)}, steps, deadline_);
    const Expr goes_down = general.all_parameters().empty()
                               ? Expr::constant(1)
                               : order_.greater(reading(general), reading(to_graph(end.sum[0])));
    const System single{
        {Rule(to_context(general), {Branch{both(end.condition, goes_down), std::move(end.sum)}})}};
    const Rule& rule = single.rules[0];
    if (path.empty() || !kernel::has_plain_overlaps(rule) || !counts(system_, rule.left().net())) {
      return false;
    }
    const Rewriter newest(single);
    for (auto old = static_cast<Index>(system_.rules.size()); old-- > 0;) {
      if (layers_[layer_of(left, threshold_)][old] && system_.rules[old].variable_count() == 0 &&
          !newest.is_normal({rewriter_->left(old)})) {
        system_.rules.erase(system_.rules.begin() + old);
        derivations_.erase(derivations_.begin() + old);
      }
    }
    system_.rules.push_back(rule);
    derivations_.emplace_back(std::move(steps), goes_down);
    refresh();
    return true;
  }

  [[nodiscard]] evidence::Revision revision(SideJoins old_rules) const {
    evidence::Revision revision{{}, std::move(old_rules.joins), {}, std::move(old_rules.branches)};
    for (std::size_t i = 0; i < derivations_.size(); ++i) {
      revision.added.emplace_back(system_.rules[i].left(), derivations_[i].first);
      revision.guards.push_back(derivations_[i].second);
    }
    for (auto& [rule, join] : revision.dropped) {
      for (Derivation* side : {&join.left, &join.right}) {
        std::ranges::for_each(*side, [&](Step& step) { step.rule += problem_.rule_count(); });
      }
    }
    return revision;
  }

  const Problem& problem_;
  PairCloser& closer_;
  const ReadingOrder& order_;
  Index threshold_;
  Work budget_;
  const Deadline& deadline_;
  Work solver_work_before_;
  Work work_ = 0;
  System system_;
  std::optional<Rewriter> rewriter_;
  std::vector<RuleMask> layers_;
  /// For each rule, the steps of the old rules that it stands for, and where they go down.
  std::vector<std::pair<Derivation, Expr>> derivations_;
  /// Normal forms that ought to be equal.
  std::vector<Equation> open_;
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
    if (left.cell_count() != right.cell_count() || problem.system().rules[rule].has_parameters()) {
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
  // Each attempt with parameters needs many calls of Z3, so there are fewer and longer ones.
  const bool parameters = has_parameters(problem.system());
  if (!problem.is_revisable() || (parameters && effort == 0)) {
    return std::nullopt;
  }
  PairCloser closer(problem, effort, deadline);
  const std::vector<ReadingOrder> orders =
      reading_orders(problem.system(), std::size_t{12} << (2 * effort));
  const Work budget = 2 * work_for(effort);
  for (const Index threshold : thresholds_for(problem, effort)) {
    const Prover finish =
        threshold == 0 ? Prover(prove_by_newman) : std::bind_front(prove_in_layers, threshold);
    Work spent = 0;
    for (std::size_t i = 0; i < orders.size() && spent < budget; ++i) {
      Completion completion(problem, closer, orders[i], threshold,
                            budget / (threshold == 0 && !parameters ? 4U << effort : 2));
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
