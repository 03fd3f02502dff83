// Confluence modulo reversible rules, after Huet and after Aoto and Toyama. Nets that reversible
// steps connect form a class, and the other rules terminate on classes. If each of their steps can
// be answered from the next net of the class by another of their steps, all steps out of a class
// can meet, and Newman's argument goes through. Where that next net has no such step, one is added
// as a derived rule: go back, and take the step there.
#include <algorithm>

#include "checkers/kernel/confluence/confluence.hpp"
#include "checkers/provers/confluence/criteria.hpp"
#include "checkers/provers/termination/termination.hpp"

namespace joinable {
namespace {

std::optional<Derivation> way_between(const Searcher& searcher, const GraphSum& from,
                                      const GraphSum& to, const RuleMask& rules) {
  const std::optional<evidence::Join> join =
      find_join(searcher, from, to, {.rules = rules}, {.max_steps = 0});
  return join ? std::optional(join->left) : std::nullopt;
}

/// The largest set of rules found that undo each other, for all values of their parameters.
evidence::ModuloReversible find_reversible(PairCloser& closer, const Searcher& searcher) {
  const System& system = searcher.rewriter.system();
  RuleMask candidates(system.rules.size(), true);
  for (;;) {
    const RuleMask before = candidates;
    const auto way_back = [&](const GraphSum& left, const GraphSum& right) {
      std::optional<Derivation> way = way_between(searcher, right, left, before);
      return way ? std::optional(evidence::Join{{}, std::move(*way)}) : std::nullopt;
    };
    SideJoins ways;
    for (Index rule = 0; rule < candidates.size(); ++rule) {
      candidates[rule] = candidates[rule] && closer.join_sides(rule, system, way_back, ways);
    }
    if (candidates == before) {
      evidence::ModuloReversible criterion{.branches = std::move(ways.branches)};
      for (auto& [rule, join] : ways.joins) {
        criterion.ways_back.emplace_back(rule, std::move(join.right));
      }
      return criterion;
    }
  }
}

class ModuloSearch {
 public:
  ModuloSearch(const Problem& problem, const PairCloser& closer,
               evidence::ModuloReversible criterion, Effort effort)
      : original_(problem),
        closer_(closer),
        criterion_(std::move(criterion)),
        effort_(effort),
        deadline_(closer.searcher().deadline),
        system_(problem.system()) {}

  MaybeProof run() {
    if (!terminates()) {
      return std::nullopt;
    }
    const std::size_t most_added = 4 + 8 * std::size_t{effort_};
    std::optional<std::vector<evidence::ClosedPair>> pairs;
    for (std::size_t known = SIZE_MAX; !pairs && known != revision_.added.size();) {
      known = revision_.added.size();
      if (known > most_added) {
        return std::nullopt;
      }
      system_ = known == 0 ? system_ : kernel::revise(original_.system(), revision_, deadline_);
      pairs =
          close_or_extend(Problem(system_, deadline_, original_.occurs(), work_for(effort_ + 1)));
    }
    if (!pairs || (!revision_.added.empty() && !terminates())) {
      return std::nullopt;
    }
    evidence::ConfluenceProof proof{{}, criterion_, std::move(*pairs)};
    proof.revisions.assign(revision_.added.empty() ? 0 : 1, revision_);
    return proof;
  }

 private:
  [[nodiscard]] RuleMask mask(bool reversible) const {
    RuleMask rules(system_.rules.size(), !reversible);
    for (const auto& way : criterion_.ways_back) {
      rules[way.first] = reversible;
    }
    return rules;
  }

  bool terminates() {
    const RuleMask irreversible = mask(false);
    std::vector<Index> all;
    std::vector<Index> wanted;
    for (Index rule = 0; rule < irreversible.size(); ++rule) {
      all.push_back(rule);
      if (irreversible[rule]) {
        wanted.push_back(rule);
      }
    }
    RuleRemoval removal = remove_rules(system_, all, wanted, effort_, deadline_);
    criterion_.termination = std::move(removal.rounds);
    return std::ranges::includes(removal.removed, wanted);
  }

  /// Adds a rule for the smallest net that lacks a step, or else closes every pair.
  std::optional<std::vector<evidence::ClosedPair>> close_or_extend(const Problem& problem) {
    PairCloser closer(problem, closer_);
    const Searcher& searcher = closer.searcher();
    const RuleMask irreversible = mask(false);
    // Whether the reversible step of a fork leads to a net with no other kind of step.
    const auto lacks_step = [&](const Fork& fork) {
      const Step& turn = irreversible[fork.left.rule] ? fork.right : fork.left;
      return irreversible[fork.left.rule] != irreversible[fork.right.rule] &&
             !first_step(problem.rewriter(), problem.rewriter().apply(fork.net, turn),
                         irreversible);
    };
    const auto descending_join = [&](const Fork& fork, const GraphSum& a,
                                     const GraphSum& b) -> std::optional<evidence::Join> {
      if (lacks_step(fork)) {
        return std::nullopt;
      }
      const Normalisation left = normalise(searcher, a, irreversible);
      const Normalisation right = normalise(searcher, b, irreversible);
      const std::optional<evidence::Join> rest = find_any_join(searcher, left.end, right.end);
      return rest ? std::optional(evidence::Join{chained(left.steps, rest->left),
                                                 chained(right.steps, rest->right)})
                  : std::nullopt;
    };
    // A first look, at one instance of each pair, spares the joins until no step seems to lack.
    const auto no_join = [](const Fork&, const GraphSum&, const GraphSum&) { return std::nullopt; };
    std::vector<evidence::ClosedPair> closed;
    for (const bool first_look : {true, false}) {
      for (const CriticalPair* pair : problem.smallest_first()) {
        if (!irreversible[pair->overlap.first] && !irreversible[pair->overlap.second]) {
          continue;
        }
        Closing closing =
            first_look ? closer.close(*pair, no_join) : closer.close(*pair, descending_join);
        if (closing.failure && lacks_step(*closing.failure)) {
          add_rule(searcher, *closing.failure, irreversible);
          return std::nullopt;
        }
        if (!first_look) {
          if (!closing.complete) {
            return std::nullopt;
          }
          closed.push_back({pair->overlap, std::move(closing.joins)});
        }
      }
    }
    return closed;
  }

  void add_rule(const Searcher& searcher, const Fork& peak, const RuleMask& irreversible) {
    const bool left_turns = !irreversible[peak.left.rule];
    const GraphSum turned = searcher.rewriter.apply(peak.net, left_turns ? peak.left : peak.right);
    const GraphSum goal = searcher.rewriter.apply(peak.net, left_turns ? peak.right : peak.left);
    const std::optional<Derivation> back = way_between(searcher, turned, {peak.net}, mask(true));
    if (!back || !can_be_left_side(turned[0])) {
      return;
    }
    const GraphSum again = searcher.rewriter.apply(turned, *back);
    const std::optional<evidence::Join> down =
        find_join(searcher, again, goal, {.max_steps = 1, .rules = irreversible}, {.max_steps = 0});
    if (down) {
      revision_.added.emplace_back(to_context(generalised(turned[0])), chained(*back, down->left));
    }
  }

  const Problem& original_;
  const PairCloser& closer_;
  evidence::ModuloReversible criterion_;
  Effort effort_;
  const Deadline& deadline_;
  System system_;
  evidence::Revision revision_;
};

}  // namespace

MaybeProof prove_modulo_reversible(const Problem& problem, Effort effort,
                                   const Deadline& deadline) {
  if (!problem.is_revisable()) {
    return std::nullopt;
  }
  const Work share = work_for(effort) / (4 * Work{problem.rule_count()} + 1);
  PairCloser closer(problem, effort, deadline);
  evidence::ModuloReversible criterion =
      find_reversible(closer, {problem.rewriter(), std::min(share, work_for(1)), deadline});
  if (criterion.ways_back.empty()) {
    return std::nullopt;
  }
  return ModuloSearch(problem, closer, std::move(criterion), effort).run();
}

}  // namespace joinable
