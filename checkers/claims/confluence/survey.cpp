#include "checkers/claims/confluence/survey.hpp"

#include <algorithm>
#include <iterator>
#include <map>
#include <utility>

#include "checkers/claims/confluence/pair_cases.hpp"
#include "checkers/provers/confluence/criteria.hpp"
#include "checkers/provers/confluence/refute.hpp"
#include "checkers/provers/separation/separation.hpp"

namespace joinable {
namespace {

using Finding = SurveyedPair::Finding;

MaybeDivergence divergence_of(const Problem& problem, const Fork& fork, const Searcher& searcher) {
  if (MaybeDivergence found = diverge_finitely(problem, fork, searcher.budget, searcher.deadline)) {
    return found;
  }
  const Rewriter& rewriter = problem.rewriter();
  const auto invariant =
      Separator(rewriter).separate(rewriter.apply(fork.net, fork.left),
                                   rewriter.apply(fork.net, fork.right), 1, searcher.deadline);
  return invariant
             ? MaybeDivergence(
                   {to_context(fork.net), {fork.left}, {fork.right}, {.invariant = invariant}})
             : std::nullopt;
}

SurveyedPair look_at(const Problem& problem, PairCloser& closer, const CriticalPair& pair) {
  const Searcher& searcher = closer.searcher();
  const JoinFinder one_step = one_step_join(searcher);
  const JoinFinder any_join = closer.any_join();
  // What is known so far, in case a limit ends the search.
  std::vector<evidence::Join> joins;
  std::optional<Fork> unjoined;
  std::optional<Fork> last_joined;
  const auto find = [&](const Fork& fork, const GraphSum& left, const GraphSum& right) {
    unjoined = fork;
    std::optional<evidence::Join> join = one_step(fork, left, right);
    join = join ? join : any_join(fork, left, right);
    if (join) {
      joins.push_back({chained({fork.left}, join->left), chained({fork.right}, join->right)});
      last_joined = std::exchange(unjoined, std::nullopt);
    }
    return join;
  };
  Finding finding = searcher.deadline.passed() ? Finding::not_searched : Finding::stopped;
  MaybeDivergence divergence;
  Bound bound;
  try {
    Closing closing = closer.close(pair, find);
    // Rules with many branches can use up the cases on values that need no search.
    while (closing.untried && has_equal_sides(problem, *closing.untried)) {
      closing = closer.close({pair.overlap, pair.peak, closing.open}, find);
    }
    if (closing.complete) {
      return joined(pair, with_validity(problem, pair, joins));
    }
    finding = closing.failure   ? Finding::no_join
              : closing.untried ? Finding::too_many_cases
                                : Finding::solver_gave_up;
    unjoined = closing.failure ? closing.failure : closing.untried;
    divergence =
        closing.failure ? divergence_of(problem, *closing.failure, searcher) : std::nullopt;
  } catch (const LimitError& limit) {
    bound = bound_of(limit, searcher.deadline);
    // The condition of the last join may be what outgrew a limit, and would do so again.
    if (bound.kind != Bound::Kind::time && !unjoined && !joins.empty()) {
      joins.pop_back();
      unjoined = last_joined;
    }
  }
  finding = divergence ? Finding::apart : finding;
  SurveyedPair result{finding, to_context(pair.peak.net), pair.peak.left, pair.peak.right};
  try {
    const ValidJoins valid = with_validity(problem, pair, joins);
    result = unjoined && (finding != Finding::stopped || !has_equal_sides(problem, *unjoined))
                 ? still_open(problem, pair, finding, *unjoined, valid)
                 : with_open_branches(problem, pair, finding, valid);
  } catch (const LimitError&) {
    result.joins.resize(joins.size());  // They are still counted, though no case can be shown.
  }
  result.divergence = std::move(divergence);
  result.work = searcher.budget;
  result.bound = std::move(bound);
  return result;
}

bool has_long_join(const SurveyedPair& pair) {
  return std::ranges::any_of(pair.joins, [](const auto& entry) {
    return std::max(entry.first.left.size(), entry.first.right.size()) > 2;
  });
}

}  // namespace

std::vector<SurveyedPair> survey_pairs(const Problem& problem,
                                       const evidence::ConfluenceProof* proof, std::size_t most,
                                       const Deadline& deadline) {
  std::map<evidence::Overlap, const evidence::ClosedPair*> proved;
  for (std::size_t i = 0; proof != nullptr && proof->revisions.empty() && i < proof->pairs.size();
       ++i) {
    proved.emplace(proof->pairs[i].overlap, &proof->pairs[i]);
  }
  PairCloser closer(problem, 1, deadline);
  const JoinFinder one_step = one_step_join(closer.searcher());
  const std::vector<CriticalPair>& pairs = problem.pairs();
  // The easy pairs go first, so that a hard one cannot take their time.
  std::map<std::size_t, SurveyedPair> chosen;
  std::vector<std::size_t> hard;
  const std::size_t end = proof != nullptr ? std::min(most, pairs.size()) : pairs.size();
  for (std::size_t i = 0; i < end && hard.size() < most; ++i) {
    try {
      const auto known = proved.find(pairs[i].overlap);
      const Closing closing = known != proved.end() ? Closing{true, known->second->joins}
                                                    : closer.close(pairs[i], one_step);
      if (!closing.complete) {
        hard.push_back(i);
      } else if (chosen.size() < most) {
        chosen.emplace(i, joined(pairs[i], with_validity(problem, pairs[i], closing.joins)));
      }
    } catch (const LimitError&) {
      hard.push_back(i);
    }
  }
  while (chosen.size() + hard.size() > most) {
    chosen.erase(std::prev(chosen.end()));
  }
  for (const std::size_t i : hard) {
    chosen.emplace(i, look_at(problem, closer, pairs[i]));
  }
  std::vector<SurveyedPair> in_order;
  in_order.reserve(chosen.size());
  for (auto& [i, pair] : chosen) {
    in_order.push_back(std::move(pair));
  }
  return in_order;
}

ConfluenceNotes survey_open_pairs(const Problem& problem, const Deadline& deadline) {
  constexpr std::size_t most_shown = 10;
  PairCloser closer(problem, 0, deadline);
  ConfluenceNotes notes{.pairs_passed_over = problem.pairs().size(),
                        .pair_count = problem.pairs().size()};
  std::vector<SurveyedPair> long_joins;
  for (const CriticalPair& pair : problem.pairs()) {
    if (deadline.passed()) {
      break;
    }
    SurveyedPair seen = look_at(problem, closer, pair);
    --notes.pairs_passed_over;
    if (seen.finding != Finding::joined && seen.finding != Finding::excluded) {
      notes.pairs.push_back(std::move(seen));
    } else if (long_joins.size() < most_shown && has_long_join(seen)) {
      long_joins.push_back(std::move(seen));
    }
    if (notes.pairs.size() == most_shown) {
      break;
    }
  }
  if (notes.pairs_passed_over == 0 && notes.pairs.empty() && !long_joins.empty()) {
    notes.all_pairs_join = true;
    notes.pairs = std::move(long_joins);
  }
  return notes;
}

}  // namespace joinable
