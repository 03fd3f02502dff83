// Every critical pair joins by a subset of the rules that terminates. Steps of the subset, labelled
// by their source, lie below all others, which makes every such join a decreasing diagram.
// The subset starts with the rules that shrink a net, and grows by what each pair needs.
#include <algorithm>

#include "checkers/provers/confluence/criteria.hpp"
#include "checkers/provers/termination/termination.hpp"

namespace joinable {
namespace {

class SubsetSearch {
 public:
  SubsetSearch(const Problem& problem, Effort effort, const Deadline& deadline)
      : problem_(problem),
        effort_(effort),
        deadline_(deadline),
        closer_(problem, effort, deadline) {}

  MaybeProof run(RuleMask subset) {
    std::vector<evidence::ClosedPair> pairs;
    for (const CriticalPair& pair : problem_.pairs()) {
      Closing closing = closer_.close(pair, closer_.any_join(subset));
      if (!closing.complete && !grow(subset, pair, closing)) {
        return std::nullopt;
      }
      pairs.push_back({pair.overlap, std::move(closing.joins)});
    }
    RuleMask used(subset.size());
    for (const evidence::ClosedPair& pair : pairs) {
      mark_rules(pair.joins, used);
    }
    const std::vector<Index> rules = listed(used);
    RuleRemoval removal = remove_rules(problem_.system(), rules, rules, effort_, deadline_);
    if (removal.removed.size() < rules.size()) {
      return std::nullopt;
    }
    return evidence::ConfluenceProof{
        {}, evidence::TerminatingSubset{rules, std::move(removal.rounds)}, std::move(pairs)};
  }

 private:
  static void mark_rules(const std::vector<evidence::Join>& joins, RuleMask& rules) {
    for (const evidence::Join& join : joins) {
      for (const Derivation* side : {&join.left, &join.right}) {
        for (const Step& step : std::span(*side).subspan(1)) {
          rules[step.rule] = true;
        }
      }
    }
  }

  static std::vector<Index> listed(const RuleMask& mask) {
    std::vector<Index> rules;
    for (Index rule = 0; rule < mask.size(); ++rule) {
      if (mask[rule]) {
        rules.push_back(rule);
      }
    }
    return rules;
  }

  /// Adds the rules of a join of the pair. While they give a loop, one of them is barred and
  /// another join is tried.
  bool grow(RuleMask& subset, const CriticalPair& pair, Closing& closing) {
    for (RuleMask allowed(subset.size(), true);;) {
      closing = closer_.close(pair, closer_.any_join(allowed));
      if (!closing.complete) {
        return false;
      }
      RuleMask larger = subset;
      mark_rules(closing.joins, larger);
      const std::optional<evidence::Loop> loop =
          find_loop(problem_.system(), listed(larger), 0, deadline_);
      if (!loop) {
        subset = std::move(larger);
        return true;
      }
      const auto culprit =
          std::ranges::find_if(loop->steps, [&](const Step& step) { return !subset[step.rule]; });
      if (culprit == loop->steps.end()) {
        return false;
      }
      allowed[culprit->rule] = false;
    }
  }

  const Problem& problem_;
  Effort effort_;
  const Deadline& deadline_;
  PairCloser closer_;
};

}  // namespace

MaybeProof prove_by_terminating_subset(const Problem& problem, Effort effort,
                                       const Deadline& deadline) {
  if (has_sums(problem.system())) {
    return std::nullopt;
  }
  const Rewriter& rewriter = problem.rewriter();
  RuleMask shrinking(problem.rule_count(), true);
  for (Index rule = 0; rule < problem.rule_count(); ++rule) {
    for (Index branch = 0; branch < problem.system().rules[rule].branches().size(); ++branch) {
      if (rewriter.right(rule, branch)[0].cell_count() >= rewriter.left(rule).cell_count()) {
        shrinking[rule] = false;
      }
    }
  }
  return SubsetSearch(problem, effort, deadline).run(std::move(shrinking));
}

}  // namespace joinable
