// Decreasing diagrams (van Oostrom), with a label for each rule that Z3 chooses. Steps that share
// nothing commute with their labels kept, so only critical pairs need a diagram. If labels alone
// are not enough, a measure that no rule increases is put in front of them.
#include <algorithm>
#include <array>
#include <set>

#include "checkers/kernel/confluence/criteria.hpp"
#include "checkers/provers/confluence/criteria.hpp"
#include "checkers/provers/confluence/short_joins.hpp"
#include "checkers/provers/termination/termination.hpp"
#include "checkers/smt/solver.hpp"

namespace joinable {
namespace {

/// One case of a pair, and the joins of which any one will do.
struct JoinChoice {
  std::size_t pair;
  std::vector<evidence::Join> joins;
};

std::optional<std::vector<JoinChoice>> collect_choices(const Problem& problem, Effort effort,
                                                       const Deadline& deadline) {
  PairCloser closer(problem, effort, deadline);
  const Searcher share{
      problem.rewriter(),
      work_for(effort) / std::max<std::size_t>(4, problem.pairs().size() / 2) + work_for(0) / 8,
      deadline};
  const JoinFinder one_step = one_step_join(closer.searcher());
  const JoinFinder any = closer.any_join();
  std::vector<JoinChoice> choices;
  for (std::size_t pair = 0; pair < problem.pairs().size(); ++pair) {
    std::vector<evidence::Join> others;
    Closing closing = closer.close(
        problem.pairs()[pair], [&](const Fork& fork, const GraphSum& left, const GraphSum& right) {
          std::optional<evidence::Join> join = one_step(fork, left, right);
          join = join ? join : any(fork, left, right);
          // With parameters, another join might cover other values.
          if (join && problem.pairs()[pair].peak.net.all_parameters().empty()) {
            for (const evidence::Join& other :
                 short_joins(share, left, right, 3 + effort, std::size_t{12} * (effort + 1))) {
              others.push_back(
                  {chained({fork.left}, other.left), chained({fork.right}, other.right)});
            }
          }
          return join;
        });
    if (!closing.complete) {
      return std::nullopt;
    }
    for (evidence::Join& join : closing.joins) {
      choices.push_back({pair, others});
      choices.back().joins.push_back(std::move(join));
    }
  }
  return choices;
}

class LabelSearch {
 public:
  LabelSearch(const System& system, const std::vector<JoinChoice>& choices, Effort effort,
              const Deadline& deadline)
      : system_(system), choices_(choices), effort_(effort), solver_(deadline) {
    for (std::size_t rule = 0; rule < system.rules.size(); ++rule) {
      labels_.push_back(solver_.fresh_int());
    }
  }

  /// The labels, numbered from 0 without gaps.
  std::optional<std::vector<std::uint32_t>> solve(const std::vector<bool>& strict) {
    std::vector<smt::Term> demands;
    for (const JoinChoice& choice : choices_) {
      std::vector<smt::Term> alternatives;
      for (const evidence::Join& join : choice.joins) {
        const smt::Term left = decreases(join.left, join.right[0].rule, strict);
        alternatives.push_back(left && decreases(join.right, join.left[0].rule, strict));
      }
      demands.push_back(solver_.any(alternatives));
    }
    if (solver_.check_with(solver_.all(demands), 60'000U << (2 * effort_)) != smt::Answer::sat) {
      return std::nullopt;
    }
    std::vector<Integer> values;
    std::ranges::transform(labels_, std::back_inserter(values),
                           [&](smt::Term label) { return solver_.integer_of(label); });
    const std::set<Integer> distinct(values.begin(), values.end());
    std::vector<std::uint32_t> ranks;
    std::ranges::transform(values, std::back_inserter(ranks), [&](const Integer& value) {
      return static_cast<std::uint32_t>(std::distance(distinct.begin(), distinct.find(value)));
    });
    return ranks;
  }

 private:
  /// The formula for one side of `kernel::is_decreasing`.
  smt::Term decreases(const Derivation& side, Index other_rule, const std::vector<bool>& strict) {
    const smt::Term own = labels_[side[0].rule];
    const smt::Term other = labels_[other_rule];
    std::vector<smt::Term> demands;
    // For each summand, whether all its steps so far were below its own label; nothing once the
    // measure has fallen.
    std::vector<std::optional<smt::Term>> early{solver_.truth(true)};
    for (const Step& step : side) {
      std::optional<smt::Term> state = early[step.summand];
      if (state && &step != side.data()) {
        const smt::Term label = labels_[step.rule];
        const smt::Term below_own = label < own;
        const smt::Term below_other = label < other;
        const smt::Term mirrors = label <= other;
        demands.push_back(solver_.any(std::array{below_own, below_other, *state && mirrors}));
        state = *state && below_own;
      }
      early.insert(early.erase(early.begin() + step.summand),
                   system_.rules[step.rule].branches()[step.branch].right.size(),
                   strict[step.rule] ? std::nullopt : state);
    }
    return solver_.all(demands);
  }

  const System& system_;
  const std::vector<JoinChoice>& choices_;
  Effort effort_;
  smt::Solver solver_;
  std::vector<smt::Term> labels_;
};

}  // namespace

MaybeProof prove_by_labels(const Problem& problem, Effort effort, const Deadline& deadline) {
  const System& system = problem.system();
  const std::optional<std::vector<JoinChoice>> choices = collect_choices(problem, effort, deadline);
  if (!choices) {
    return std::nullopt;
  }
  LabelSearch search(system, *choices, effort, deadline);
  std::vector<bool> strict(problem.rule_count());
  std::optional<std::vector<std::uint32_t>> labels = search.solve(strict);
  RuleRemoval measure;
  if (!labels && !has_sums(system)) {
    const std::vector<Index> rules = problem.all_rules();
    measure = remove_rules(system, rules, rules, effort > 0 ? effort - 1 : 0, deadline);
    for (const Index rule : measure.removed) {
      strict[rule] = true;
    }
    labels = measure.removed.empty() ? std::nullopt : search.solve(strict);
  }
  if (!labels) {
    return std::nullopt;
  }

  evidence::ConfluenceProof proof{{},
                                  evidence::DecreasingDiagrams{*labels, std::move(measure.rounds)}};
  for (const CriticalPair& pair : problem.pairs()) {
    proof.pairs.push_back({pair.overlap});
  }
  for (const JoinChoice& choice : *choices) {
    const auto fits = std::ranges::find_if(choice.joins, [&](const evidence::Join& join) {
      return kernel::is_decreasing(system, *labels, strict, join);
    });
    if (fits == choice.joins.end()) {
      throw std::logic_error("the labels from Z3 make no diagram decreasing");
    }
    proof.pairs[choice.pair].joins.push_back(*fits);
  }
  return proof;
}

}  // namespace joinable
