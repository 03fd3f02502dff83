#include "checkers/claims/confluence/survey.hpp"

#include <algorithm>
#include <map>

#include "checkers/provers/confluence/criteria.hpp"
#include "checkers/provers/confluence/refute.hpp"
#include "checkers/provers/separation/separation.hpp"

namespace joinable {
namespace {

using Finding = SurveyedPair::Finding;

/// The pair with the branches of `instance`, or without one the first that some values may take.
SurveyedPair surveyed(const Problem& problem, const CriticalPair& pair, Finding finding,
                      const std::optional<Fork>& instance = {}) {
  const Fork& fork = instance ? *instance : pair.peak;
  SurveyedPair result{finding, to_context(pair.peak.net), fork.left, fork.right};
  result.arises = pair.occurs;
  for (Step* step : {&result.left, &result.right}) {
    const std::size_t branches = problem.system().rules[step->rule].branches().size();
    while (step->branch + 1 < branches &&
           problem.rewriter().condition(pair.peak.net, *step).is_false()) {
      ++step->branch;
    }
    result.arises = both(result.arises, problem.rewriter().condition(pair.peak.net, *step));
  }
  result.finding =
      result.arises.is_false() && finding != Finding::joined ? Finding::excluded : finding;
  result.open = result.arises;
  if (instance) {
    std::ranges::copy(fork.net.all_parameters(), std::back_inserter(result.values));
  }
  return result;
}

SurveyedPair with_joins(const Problem& problem, SurveyedPair pair,
                        const std::vector<evidence::Join>& joins) {
  const bool is_concrete = variable_bound(to_graph(pair.peak)) == 0;
  for (const evidence::Join& join : joins) {
    const Expr valid = is_concrete
                           ? Expr::constant(1)
                           : kernel::validity(problem.system(), {pair.peak}, {pair.peak}, join, {});
    pair.joins.emplace_back(join, valid);
    pair.open = both(pair.open, negation(valid));
  }
  return pair;
}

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

SurveyedPair joined(const Problem& problem, const CriticalPair& pair,
                    const std::vector<evidence::Join>& joins) {
  const Finding finding = joins.empty() ? Finding::excluded : Finding::joined;
  return with_joins(problem, surveyed(problem, pair, finding), joins);
}

SurveyedPair look_at(const Problem& problem, PairCloser& closer, const CriticalPair& pair) {
  const Searcher& searcher = closer.searcher();
  const JoinFinder one_step = one_step_join(searcher);
  const JoinFinder any_join = closer.any_join();
  // The instance whose search was under way, in case a limit ends it.
  std::optional<Fork> current;
  const auto find = [&](const Fork& fork, const GraphSum& left, const GraphSum& right) {
    current = fork;
    const std::optional<evidence::Join> join = one_step(fork, left, right);
    return join ? join : any_join(fork, left, right);
  };
  std::optional<SurveyedPair> result;
  try {
    const Closing closing = closer.close(pair, find);
    if (closing.complete) {
      return joined(problem, pair, closing.joins);
    }
    result = closing.failure   ? surveyed(problem, pair, Finding::no_join, closing.failure)
             : closing.untried ? surveyed(problem, pair, Finding::too_many_cases, closing.untried)
                               : surveyed(problem, pair, Finding::solver_gave_up);
    result = with_joins(problem, *result, closing.joins);
    result->work = searcher.budget;
    if (closing.failure) {
      result->divergence = divergence_of(problem, *closing.failure, searcher);
      result->finding = result->divergence ? Finding::apart : Finding::no_join;
    }
  } catch (const LimitError& limit) {
    if (!result) {
      const bool began = current || !searcher.deadline.passed();
      result = surveyed(problem, pair, began ? Finding::stopped : Finding::not_searched, current);
      result->bound = bound_of(limit, searcher.deadline);
    }
  }
  return std::move(*result);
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
        chosen.emplace(i, joined(problem, pairs[i], closing.joins));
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
    SurveyedPair seen = look_at(problem, closer, pair);
    if (seen.finding == Finding::not_searched) {
      break;
    }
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
