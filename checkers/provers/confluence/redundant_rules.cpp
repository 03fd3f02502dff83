// Redundant rules, after Nagele, Felgenhauer and Middeldorp. A rule that the others derive adds no
// reduct, and one whose two sides the others join adds nothing that they cannot make up for. Adding
// the first kind shortens joins, and dropping the second kind removes critical pairs.
#include <algorithm>
#include <unordered_set>

#include "checkers/kernel/confluence/confluence.hpp"
#include "checkers/provers/confluence/criteria.hpp"

namespace joinable {
namespace {

evidence::Revision drop_joined_rules(PairCloser& closer, const Searcher& searcher,
                                     const std::vector<Index>& order) {
  RuleMask kept(order.size(), true);
  const auto find = [&](const GraphSum& left, const GraphSum& right) {
    return find_any_join(searcher, left, right, kept);
  };
  SideJoins dropped;
  for (const Index rule : order) {
    kept[rule] = false;
    kept[rule] = !closer.join_sides(rule, searcher.rewriter.system(), find, dropped);
  }
  return {{}, std::move(dropped.joins), {}, std::move(dropped.branches)};
}

class Shortcuts {
 public:
  explicit Shortcuts(const Rewriter& rewriter) : rewriter_(rewriter) {}

  /// Adds the rule that takes `net` along the steps, whatever its parameters, unless it is one step
  /// or is there already.
  void add(const Graph& net, const Derivation& steps) {
    const Graph left = generalised(net);
    const GraphSum right = rewriter_.apply({left}, steps);
    const Context side = to_context(left);
    // With parameters, other steps between the same two nets may be possible for other values.
    std::string key = canonical_key(left) + canonical_key(right);
    for (std::size_t i = 0; !left.all_parameters().empty() && i < steps.size(); ++i) {
      key += std::to_string(steps[i].rule) + "." + std::to_string(steps[i].branch) + " ";
    }
    if (steps.size() > 1 && can_be_left_side(left) && counts(rewriter_.system(), side.net()) &&
        seen_.insert(std::move(key)).second) {
      revision_.added.emplace_back(side, steps);
    }
  }
  [[nodiscard]] const evidence::Revision& revision() const { return revision_; }

 private:
  const Rewriter& rewriter_;
  std::unordered_set<std::string> seen_;
  evidence::Revision revision_;
};

/// Each side of each join as one step.
evidence::Revision shortcuts_for_joins(const Problem& problem,
                                       const std::vector<evidence::ClosedPair>& pairs) {
  const Rewriter& rewriter = problem.rewriter();
  Shortcuts shortcuts(rewriter);
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    for (const evidence::Join& join : pairs[i].joins) {
      for (const Derivation* side : {&join.left, &join.right}) {
        shortcuts.add(rewriter.apply(problem.pairs()[i].peak.net, side->front())[0],
                      {side->begin() + 1, side->end()});
      }
    }
  }
  return shortcuts.revision();
}

/// Each rule followed by one more step on its right side.
evidence::Revision shortcuts_for_right_sides(const Problem& problem, PairCloser& closer) {
  const Rewriter& rewriter = problem.rewriter();
  Shortcuts shortcuts(rewriter);
  for (Index rule = 0; rule < problem.rule_count(); ++rule) {
    for (const auto& [left, whole] : closer.instances(rule, 2)) {
      for (const Step& next : rewriter.steps(rewriter.apply(left, whole))) {
        shortcuts.add(left, {whole, next});
      }
    }
  }
  return shortcuts.revision();
}

}  // namespace

MaybeProof prove_revised(const Problem& problem, evidence::Revision revision,
                         const std::vector<Prover>& provers, Effort effort,
                         const Deadline& deadline) {
  const System system = kernel::revise(problem.system(), revision, deadline);
  std::optional<Problem> revised;
  try {
    revised.emplace(system, deadline, problem.occurs(),
                    std::min(work_for(effort + 1) / 8, ReductSpace::capacity));
  } catch (const LimitError&) {
    // Too many pairs for this round are no bound on the claim as a whole.
    deadline.enforce();
    return std::nullopt;
  }
  for (const Prover& prover : provers) {
    if (MaybeProof proof = prover(*revised, effort, deadline)) {
      proof->revisions.insert(proof->revisions.begin(), std::move(revision));
      return proof;
    }
  }
  return std::nullopt;
}

MaybeProof prove_with_fewer_rules(const Problem& problem, Effort effort, const Deadline& deadline) {
  if (!problem.is_revisable()) {
    return std::nullopt;
  }
  const Rewriter& rewriter = problem.rewriter();
  const Searcher searcher{rewriter, work_for(effort) / (problem.rule_count() + 1) + work_for(0) / 8,
                          deadline};
  // Of two rules that make each other redundant, the first one tried goes. So both orders are
  // tried, each with the rules that grow most in front.
  std::vector<Index> order = problem.all_rules();
  PairCloser closer(problem, effort, deadline);
  std::vector<Index> dropped_before;
  for (int pass = 0; pass < 2; ++pass, std::ranges::reverse(order)) {
    std::ranges::stable_sort(order, {}, [&](Index rule) {
      return static_cast<std::int64_t>(rewriter.left(rule).cell_count()) -
             rewriter.right(rule, 0)[0].cell_count();
    });
    evidence::Revision revision = drop_joined_rules(closer, searcher, order);
    std::vector<Index> dropped;
    dropped.reserve(revision.dropped.size());
    for (const auto& entry : revision.dropped) {
      dropped.push_back(entry.first);
    }
    std::ranges::sort(dropped);
    dropped.erase(std::ranges::unique(dropped).begin(), dropped.end());
    if (dropped.empty() || dropped == dropped_before) {
      break;
    }
    dropped_before = std::move(dropped);
    MaybeProof proof =
        effort == 0
            ? prove_revised(problem, std::move(revision),
                            {prove_in_one_step, prove_strongly_closed, prove_by_newman,
                             prove_modulo_reversible},
                            effort, deadline)
            : prove_revised(problem, std::move(revision),
                            {prove_strongly_closed, prove_by_newman, prove_modulo_reversible,
                             prove_by_terminating_subset, prove_by_labels, prove_with_shortcuts},
                            std::max<Effort>(effort - 1, 1), deadline);
    if (proof) {
      return proof;
    }
  }
  return std::nullopt;
}

MaybeProof prove_with_shortcuts(const Problem& problem, Effort effort, const Deadline& deadline) {
  if (!problem.is_revisable()) {
    return std::nullopt;
  }
  PairCloser closer(problem, effort, deadline);
  const auto pairs = closer.close_all(closer.any_join());
  if (!pairs) {
    return std::nullopt;
  }
  for (evidence::Revision revision :
       {shortcuts_for_right_sides(problem, closer), shortcuts_for_joins(problem, *pairs)}) {
    if (revision.added.empty() || revision.added.size() > std::size_t{8} << effort) {
      continue;
    }
    if (MaybeProof proof =
            prove_revised(problem, std::move(revision), {prove_strongly_closed, prove_by_labels},
                          std::max<Effort>(effort, 2) - 1, deadline)) {
      return proof;
    }
  }
  return std::nullopt;
}

}  // namespace joinable
