// Confluence modulo reversible rules, after Huet and after Aoto and Toyama. Nets that reversible
// steps connect form a class, and the other rules terminate on classes. If each of their steps can
// be answered from the next net of the class by another of their steps, all steps out of a class
// can meet, and Newman's argument goes through. Where that next net has no such step, one is added
// as a derived rule: go back, and take the step there.
#include <algorithm>

#include "checkers/kernel/confluence.hpp"
#include "checkers/provers/confluence/criteria.hpp"
#include "checkers/provers/termination/termination.hpp"

namespace joinable {
namespace {

using WaysBack = std::vector<std::pair<Index, Derivation>>;

std::optional<Derivation> way_between(const Searcher& searcher, const GraphSum& from,
                                      const GraphSum& to, const RuleMask& rules) {
  const std::optional<evidence::Join> join =
      find_join(searcher, from, to, {.rules = rules}, {.max_steps = 0});
  return join ? std::optional(join->left) : std::nullopt;
}

/// The largest set of rules found that undo each other.
WaysBack find_reversible(const Searcher& searcher) {
  const Rewriter& rewriter = searcher.rewriter;
  RuleMask candidates(rewriter.system().rules.size(), true);
  for (;;) {
    const RuleMask before = candidates;
    WaysBack ways;
    for (Index rule = 0; rule < candidates.size(); ++rule) {
      std::optional<Derivation> way =
          candidates[rule]
              ? way_between(searcher, rewriter.right(rule, 0), {rewriter.left(rule)}, before)
              : std::nullopt;
      candidates[rule] = way.has_value();
      if (way) {
        ways.emplace_back(rule, std::move(*way));
      }
    }
    if (candidates == before) {
      return ways;
    }
  }
}

class ModuloSearch {
 public:
  ModuloSearch(const Problem& problem, WaysBack ways_back, Effort effort, const Deadline& deadline)
      : original_(problem),
        ways_back_(std::move(ways_back)),
        effort_(effort),
        deadline_(deadline),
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
    evidence::ConfluenceProof proof{
        {}, evidence::ModuloReversible{ways_back_, rounds_}, std::move(*pairs)};
    proof.revisions.assign(revision_.added.empty() ? 0 : 1, revision_);
    return proof;
  }

 private:
  [[nodiscard]] RuleMask mask(bool reversible) const {
    RuleMask rules(system_.rules.size(), !reversible);
    for (const auto& way : ways_back_) {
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
    rounds_ = std::move(removal.rounds);
    return std::ranges::includes(removal.removed, wanted);
  }

  /// Adds a rule for the smallest net that lacks a step, or else closes every pair.
  std::optional<std::vector<evidence::ClosedPair>> close_or_extend(const Problem& problem) {
    const Rewriter& rewriter = problem.rewriter();
    const Searcher searcher{rewriter, work_for(effort_), deadline_};
    const RuleMask irreversible = mask(false);
    const Fork* stuck = nullptr;
    for (const CriticalPair& pair : problem.pairs()) {
      const Fork& peak = pair.peak;
      const Step& turn = irreversible[peak.left.rule] ? peak.right : peak.left;
      if (irreversible[peak.left.rule] != irreversible[peak.right.rule] &&
          (stuck == nullptr || peak.net.cell_count() < stuck->net.cell_count()) &&
          !first_step(rewriter, rewriter.apply(peak.net, turn), irreversible)) {
        stuck = &peak;
      }
    }
    if (stuck != nullptr) {
      add_rule(searcher, *stuck, irreversible);
      return std::nullopt;
    }

    std::vector<evidence::ClosedPair> closed;
    for (const auto& [overlap, peak, occurs] : problem.pairs()) {
      if (!irreversible[overlap.first] && !irreversible[overlap.second]) {
        continue;
      }
      const Normalisation left =
          normalise(searcher, rewriter.apply(peak.net, peak.left), irreversible);
      const Normalisation right =
          normalise(searcher, rewriter.apply(peak.net, peak.right), irreversible);
      const std::optional<evidence::Join> rest = find_any_join(searcher, left.end, right.end);
      if (!rest) {
        return std::nullopt;
      }
      closed.push_back({overlap,
                        {{chained(chained({peak.left}, left.steps), rest->left),
                          chained(chained({peak.right}, right.steps), rest->right)}}});
    }
    return closed;
  }

  void add_rule(const Searcher& searcher, const Fork& peak, const RuleMask& irreversible) {
    const bool left_turns = !irreversible[peak.left.rule];
    const GraphSum turned = searcher.rewriter.apply(peak.net, left_turns ? peak.left : peak.right);
    const GraphSum goal = searcher.rewriter.apply(peak.net, left_turns ? peak.right : peak.left);
    const std::optional<Derivation> back = way_between(searcher, turned, {peak.net}, mask(true));
    if (!back || !kernel::has_plain_overlaps(Rule(to_context(turned[0]), to_context(turned[0])))) {
      return;
    }
    const GraphSum again = searcher.rewriter.apply(turned, *back);
    const std::optional<evidence::Join> down =
        find_join(searcher, again, goal, {.max_steps = 1, .rules = irreversible}, {.max_steps = 0});
    if (down) {
      revision_.added.emplace_back(to_context(turned[0]), chained(*back, down->left));
    }
  }

  const Problem& original_;
  WaysBack ways_back_;
  Effort effort_;
  const Deadline& deadline_;
  System system_;
  evidence::Revision revision_;
  std::vector<evidence::Round> rounds_;
};

}  // namespace

MaybeProof prove_modulo_reversible(const Problem& problem, Effort effort,
                                   const Deadline& deadline) {
  if (!problem.is_plain()) {
    return std::nullopt;
  }
  const Work share = work_for(effort) / (4 * Work{problem.rule_count()} + 1);
  WaysBack ways = find_reversible({problem.rewriter(), std::min(share, work_for(1)), deadline});
  if (ways.empty()) {
    return std::nullopt;
  }
  return ModuloSearch(problem, std::move(ways), effort, deadline).run();
}

}  // namespace joinable
