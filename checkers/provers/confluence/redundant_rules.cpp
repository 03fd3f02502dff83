// Redundant rules, after Nagele, Felgenhauer and Middeldorp. A rule that the others derive adds no
// reduct, and one whose two sides the others join adds nothing that they cannot make up for. Adding
// the first kind shortens joins, and dropping the second kind removes critical pairs.
#include <algorithm>
#include <unordered_set>

#include "checkers/kernel/confluence.hpp"
#include "checkers/provers/confluence/criteria.hpp"

namespace joinable {
namespace {

evidence::Revision drop_joined_rules(const Searcher& searcher, const std::vector<Index>& order) {
  const Rewriter& rewriter = searcher.rewriter;
  evidence::Revision revision;
  RuleMask kept(order.size(), true);
  for (const Index rule : order) {
    kept[rule] = false;
    auto join = find_any_join(searcher, {rewriter.left(rule)}, rewriter.right(rule, 0), kept);
    if (join) {
      revision.dropped.emplace_back(rule, std::move(*join));
    } else {
      kept[rule] = true;
    }
  }
  return revision;
}

class Shortcuts {
 public:
  explicit Shortcuts(const Rewriter& rewriter) : rewriter_(rewriter) {}

  /// Adds the rule that takes `left` along the steps, unless it is one step or is there already.
  void add(const Graph& left, const Derivation& steps) {
    const GraphSum right = rewriter_.apply({left}, steps);
    const Context side = to_context(left);
    if (steps.size() > 1 && kernel::has_plain_overlaps(Rule(side, side)) &&
        counts(rewriter_.system(), side.net()) &&
        seen_.insert(canonical_key(left) + canonical_key(right)).second) {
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
    for (const Derivation* side : {&pairs[i].joins[0].left, &pairs[i].joins[0].right}) {
      shortcuts.add(rewriter.apply(problem.pairs()[i].peak.net, side->front())[0],
                    {side->begin() + 1, side->end()});
    }
  }
  return shortcuts.revision();
}

/// Each rule followed by one more step on its right side.
evidence::Revision shortcuts_for_right_sides(const Problem& problem) {
  const Rewriter& rewriter = problem.rewriter();
  Shortcuts shortcuts(rewriter);
  for (Index rule = 0; rule < problem.rule_count(); ++rule) {
    const Graph& left = rewriter.left(rule);
    Step whole{rule};
    for (Index cell = 0; cell < left.cell_count(); ++cell) {
      whole.match.cells.push_back(cell);
    }
    for (const Step& next : rewriter.steps(rewriter.apply(left, whole))) {
      shortcuts.add(left, {whole, next});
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
  if (!problem.is_plain()) {
    return std::nullopt;
  }
  const Rewriter& rewriter = problem.rewriter();
  const Searcher searcher{rewriter, work_for(effort) / (problem.rule_count() + 1) + work_for(0) / 8,
                          deadline};
  // Of two rules that make each other redundant, the first one tried goes. So both orders are
  // tried, each with the rules that grow most in front.
  std::vector<Index> order = problem.all_rules();
  std::vector<Index> dropped_before;
  for (int pass = 0; pass < 2; ++pass, std::ranges::reverse(order)) {
    std::ranges::stable_sort(order, {}, [&](Index rule) {
      return static_cast<std::int64_t>(rewriter.left(rule).cell_count()) -
             rewriter.right(rule, 0)[0].cell_count();
    });
    evidence::Revision revision = drop_joined_rules(searcher, order);
    std::vector<Index> dropped;
    dropped.reserve(revision.dropped.size());
    for (const auto& entry : revision.dropped) {
      dropped.push_back(entry.first);
    }
    std::ranges::sort(dropped);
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
  if (!problem.is_plain()) {
    return std::nullopt;
  }
  PairCloser closer(problem, effort, deadline);
  const auto pairs = closer.close_all(closer.any_join());
  if (!pairs) {
    return std::nullopt;
  }
  for (evidence::Revision revision :
       {shortcuts_for_right_sides(problem), shortcuts_for_joins(problem, *pairs)}) {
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
