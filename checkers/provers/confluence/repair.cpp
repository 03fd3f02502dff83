// Knuth and Bendix's completion in its plain form: where the two sides of a critical pair end in
// different nets, a new rule leads from the greater to the smaller. Unlike in completion.cpp, the
// given rules do not derive it, so the result is another system and no proof about this one.
#include "checkers/provers/confluence/repair.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "checkers/provers/confluence/closer.hpp"
#include "checkers/provers/confluence/reading_order.hpp"

namespace joinable {
namespace {

/// `left => right` for the values that meet `guard`. Nothing if the left side computes with a
/// parameter or lacks one of the variables.
std::optional<Rule> rule_between(Graph left, Graph right, const Expr& guard,
                                 std::uint32_t variables) {
  // A variable that the left side lacks is numbered beyond those that it has.
  const Expr unbound = Expr::variable(variables);
  std::vector<Expr> renaming(variables, unbound);
  std::uint32_t bound = 0;
  for (const Expr& parameter : left.all_parameters()) {
    if (parameter.op() == Op::variable && renaming[parameter.index()] == unbound) {
      renaming[parameter.index()] = Expr::variable(bound++);
    } else if (parameter.op() != Op::variable && !parameter.is_constant()) {
      return std::nullopt;
    }
  }
  right = instantiated(std::move(right), renaming);
  const Expr renamed_guard = substitute(guard, renaming);
  if (std::max(variable_bound(right), renamed_guard.variable_bound()) > bound) {
    return std::nullopt;
  }
  return Rule(to_context(instantiated(std::move(left), renaming)),
              {Branch{renamed_guard, {to_context(right)}}});
}

class RepairSearch {
 public:
  RepairSearch(const Problem& problem, const Deadline& deadline)
      : original_(problem), deadline_(deadline), closer_(problem, 0, deadline) {
    const bool needs_solver = has_parameters(problem.system());
    fixed_share_ = (needs_solver ? 12 : 3) * work_for(0);
    // The first order also gets enough to look at each rule and pair of a table a few times.
    budget_ = 2 * fixed_share_ + 1'000 * std::min<Work>(problem.rule_count(), 500) +
              (needs_solver ? 60'000 : 4'000) * std::min<Work>(problem.pairs().size(), 200);
  }

  [[nodiscard]] bool may_try_another_order() const { return work() <= fixed_share_; }

  /// The new rules, or none if a few are not enough under this order.
  std::vector<Rule> complete(const ReadingOrder& order) {
    constexpr std::size_t most_rules = 10;
    std::set<evidence::Overlap> joined = joined_at_first_;
    std::optional<System> system;
    std::optional<Problem> extended;
    for (std::size_t added = 0;; ++added) {
      const Problem& problem = extended ? *extended : original_;
      const auto [pair, closing] = first_open_pair(problem, joined);
      if (pair == nullptr) {
        return needed_rules(problem);
      }
      joined_at_first_ = added == 0 ? joined : joined_at_first_;
      std::optional<Rule> rule = closing.failure && added < most_rules
                                     ? rule_for(problem, pair->peak, *closing.failure, order)
                                     : std::nullopt;
      work_ += 150 * Work{problem.rule_count()} + 100 * problem.pairs().size();
      if (!rule || is_spent()) {
        return {};
      }
      extended.reset();
      (system ? *system : system.emplace(original_.system())).rules.push_back(std::move(*rule));
      extended.emplace(*system, deadline_, kernel::PeakCondition(), budget_);
    }
  }

 private:
  [[nodiscard]] Work work() const { return work_ + closer_.splitter().work(); }
  [[nodiscard]] bool is_spent() const { return work() > budget_; }

  [[nodiscard]] Searcher searcher_for(const Problem& problem) const {
    return {problem.rewriter(), work_for(0) / 8, deadline_};
  }

  /// The new rules of `completed`, but for those whose two sides the other rules join.
  std::vector<Rule> needed_rules(const Problem& completed) {
    PairCloser closer(completed, closer_);
    RuleMask kept(completed.rule_count(), true);
    const auto find = [&](const GraphSum& left, const GraphSum& right) {
      return join_normal_forms(searcher_for(completed), left, right, kept);
    };
    std::vector<Rule> needed;
    for (Index rule = original_.rule_count(); rule < completed.rule_count(); ++rule) {
      SideJoins unused;
      kept[rule] = false;
      if (!closer.join_sides(rule, completed.system(), find, unused)) {
        kept[rule] = true;
        needed.push_back(completed.system().rules[rule]);
      }
    }
    return needed;
  }

  /// The smallest, since its rule often joins larger ones too. Once the work is spent, the next
  /// pair counts as open.
  std::pair<const CriticalPair*, Closing> first_open_pair(const Problem& problem,
                                                          std::set<evidence::Overlap>& joined) {
    const Searcher searcher = searcher_for(problem);
    const auto find = [&](const Fork&, const GraphSum& left, const GraphSum& right) {
      std::optional<evidence::Join> join = join_normal_forms(searcher, left, right, {});
      work_ +=
          join ? work_of(left) * (join->left.size() + join->right.size() + 4) : 2 * searcher.budget;
      return join ? join : find_join(searcher, left, right, {}, {});
    };
    PairCloser closer(problem, closer_);
    for (const CriticalPair* pair : problem.smallest_first()) {
      if (!joined.contains(pair->overlap)) {
        Closing closing = is_spent() ? Closing() : closer.close(*pair, find);
        if (!closing.complete) {
          return {pair, std::move(closing)};
        }
        joined.insert(pair->overlap);
      }
    }
    return {nullptr, {}};
  }

  /// Between the normal forms of the two sides of `instance`, or between those sides themselves
  /// where reduction goes on. It holds for all values that take the same steps, if a rule can say
  /// so.
  [[nodiscard]] std::optional<Rule> rule_for(const Problem& problem, const Fork& peak,
                                             const Fork& instance,
                                             const ReadingOrder& order) const {
    const auto steps_after = [&](const Step& step) {
      const Normalisation rest =
          normalise(searcher_for(problem), problem.rewriter().apply(instance.net, step));
      return rest.finished ? chained({step}, rest.steps) : Derivation{step};
    };
    const auto run = [&](const Graph& start, const Derivation& steps) {
      const Reduct end =
          kernel::run_symbolically(problem.system(), {to_context(start)}, steps, deadline_);
      return std::pair(to_graph(end.sum[0]), end.condition);
    };
    const auto greater = [&](const Graph& a, const Graph& b) {
      return order.greater(order.reading(a, problem.flow()), order.reading(b, problem.flow()));
    };
    Derivation high = steps_after(instance.left);
    Derivation low = steps_after(instance.right);
    const Graph a = run(instance.net, high).first;
    const Graph b = run(instance.net, low).first;
    // A net with a bare wire can only be the right side, whatever the order says.
    const bool is_turned = can_be_left_side(b) && (greater(b, a).is_true() || !can_be_left_side(a));
    const bool is_ordered = (is_turned ? greater(b, a) : greater(a, b)).is_true();
    if (!is_turned && !can_be_left_side(a)) {
      return std::nullopt;
    }
    if (is_turned) {
      std::swap(high, low);
    }
    for (const Graph* start : {&peak.net, &instance.net}) {
      const auto [left, to_left] = run(*start, high);
      const auto [right, to_right] = run(*start, low);
      Expr guard = both(to_left, to_right);
      guard = is_ordered ? both(guard, greater(left, right)) : guard;
      if (std::optional<Rule> rule = rule_between(left, right, guard, variable_bound(*start))) {
        return rule;
      }
    }
    return std::nullopt;
  }

  const Problem& original_;
  const Deadline& deadline_;
  PairCloser closer_;
  Work fixed_share_ = 0;
  Work budget_ = 0;
  Work work_ = 0;
  /// Pairs that join by the given rules alone, and so under every order.
  std::set<evidence::Overlap> joined_at_first_;
};

}  // namespace

void search_repairs(const Problem& problem, const Deadline& deadline,
                    const std::function<bool(std::span<const Rule>, Effort)>& accept) {
  constexpr std::size_t most_orders = 6;
  if (!problem.is_revisable()) {
    return;
  }
  // Orders by weight would turn a new rule against those that grow, and seldom complete.
  if (const auto order = order_for_growing_rules(problem.rewriter(), problem.flow())) {
    const std::vector<Rule> rules = RepairSearch(problem, deadline).complete(*order);
    if (!rules.empty() && accept(rules, 1)) {
      return;
    }
  }
  RepairSearch search(problem, deadline);
  // Only the first candidate of these is worth the time of Z3.
  Effort effort = 1;
  for (const ReadingOrder& order : reading_orders(problem.system(), most_orders)) {
    const std::vector<Rule> rules = search.complete(order);
    if ((!rules.empty() && accept(rules, std::exchange(effort, 0))) ||
        !search.may_try_another_order()) {
      return;
    }
  }
}

}  // namespace joinable
