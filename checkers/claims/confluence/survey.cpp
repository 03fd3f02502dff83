#include "checkers/claims/confluence/survey.hpp"

#include <algorithm>

#include "checkers/kernel/confluence.hpp"
#include "checkers/provers/confluence/criteria.hpp"
#include "checkers/provers/confluence/refute.hpp"
#include "checkers/provers/separation/separation.hpp"
#include "checkers/reports/wording/confluence/conditions.hpp"
#include "checkers/reports/wording/confluence/confluence.hpp"
#include "checkers/reports/wording/confluence/naming.hpp"
#include "lib/base/words.hpp"

namespace joinable {
namespace {

ShownPair shown_joins(const System& system, const CriticalPair& pair,
                      const std::vector<evidence::Join>& joins, const Deadline& deadline) {
  const Context start = to_context(pair.peak.net);
  if (joins.empty()) {
    const auto name = [&](Index rule) { return describe(system.rules[rule]); };
    return {PairStatus::excluded, "the guards of " + name(pair.overlap.first) + " and " +
                                      name(pair.overlap.second) + " exclude each other"};
  }
  ShownPair shown{PairStatus::joined};
  std::size_t left = 0;
  std::size_t right = 0;
  for (const evidence::Join& join : joins) {
    Diagram& diagram =
        shown.cases.emplace_back(named_diagram(system, start, join.left, join.right));
    diagram.condition = plain_condition(kernel::validity(system, {start}, {start}, join, deadline),
                                        diagram.variables, {}, deadline);
    left = std::max(left, join.left.size() - 1);
    right = std::max(right, join.right.size() - 1);
  }
  shown.summary = left + right == 0
                      ? "both steps give the same net"
                      : std::string("joins in ") + (joins.size() > 1 ? "at most " : "") +
                            std::to_string(left) + " and " + counted(right, "step");
  return shown;
}

ShownPair shown_open(const System& system, const Fork& fork, std::string summary) {
  return {PairStatus::open,
          std::move(summary),
          {named_diagram(system, to_context(fork.net), {fork.left}, {fork.right})}};
}

/// The peak with, on each side, the first branch that some values take.
ShownPair shown_open_peak(const Problem& problem, Fork peak, std::string summary) {
  for (Step* step : {&peak.left, &peak.right}) {
    const std::size_t branches = problem.system().rules[step->rule].branches().size();
    while (problem.rewriter().condition(peak.net, *step).is_false()) {
      if (++step->branch == branches) {
        return {PairStatus::excluded, "one of its rules never applies"};
      }
    }
  }
  return shown_open(problem.system(), peak, std::move(summary));
}

/// This look has a deadline of its own, whose figure would mean nothing to the reader.
ShownPair shown_stopped(const Problem& problem, const CriticalPair& pair, const LimitError& limit,
                        const Deadline& deadline) {
  return shown_open_peak(
      problem, pair.peak,
      deadline.passed() ? "no join found in time" : std::string("stopped at ") + limit.what());
}

ShownPair shown_failure(const Problem& problem, const Fork& fork, const Searcher& searcher) {
  const Rewriter& rewriter = problem.rewriter();
  MaybeDivergence divergence = diverge_finitely(problem, fork, searcher.budget, searcher.deadline);
  if (!divergence) {
    const auto invariant =
        Separator(rewriter).separate(rewriter.apply(fork.net, fork.left),
                                     rewriter.apply(fork.net, fork.right), 1, searcher.deadline);
    if (!invariant) {
      return shown_open(problem.system(), fork, "no join found, and no reason why there is none");
    }
    divergence = {to_context(fork.net), {fork.left}, {fork.right}, {.invariant = invariant}};
  }
  Result shown;
  present_divergence(problem.system(), *divergence, searcher.deadline, shown);
  return {PairStatus::apart, shown.reason, {std::move(*shown.witness)}};
}

ShownPair look_at(const Problem& problem, PairCloser& closer, const CriticalPair& pair) {
  const Searcher& searcher = closer.searcher();
  try {
    Closing closing = closer.close(pair, one_step_join(searcher));
    closing = closing.complete ? closing : closer.close(pair, closer.any_join());
    if (closing.complete) {
      return shown_joins(problem.system(), pair, closing.joins, searcher.deadline);
    }
    if (closing.untried) {
      return shown_open(problem.system(), *closing.untried,
                        "joins in " + counted(closing.joins.size(), "case") +
                            ", but those leave out further values, such as these");
    }
    return closing.failure ? shown_failure(problem, *closing.failure, searcher)
                           : shown_open_peak(problem, pair.peak,
                                             "joins in " + counted(closing.joins.size(), "case") +
                                                 ", which Z3 does not show to be all");
  } catch (const LimitError& limit) {
    return shown_stopped(problem, pair, limit, searcher.deadline);
  }
}

}  // namespace

std::vector<ShownPair> survey_pairs(const Problem& problem, const evidence::ConfluenceProof* proof,
                                    const Deadline& deadline) {
  const bool has_joins =
      proof != nullptr && proof->revisions.empty() && proof->pairs.size() == problem.pairs().size();
  PairCloser closer(problem, 1, deadline);
  const std::vector<CriticalPair>& pairs = problem.pairs();
  std::vector<ShownPair> shown(pairs.size());
  // The easy pairs go first, so that a hard one cannot take their time.
  std::vector<std::size_t> hard;
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    try {
      const Closing closing = has_joins ? Closing{true, proof->pairs[i].joins}
                                        : closer.close(pairs[i], one_step_join(closer.searcher()));
      if (closing.complete) {
        shown[i] = shown_joins(problem.system(), pairs[i], closing.joins, deadline);
      } else {
        hard.push_back(i);
      }
    } catch (const LimitError& limit) {
      shown[i] = shown_stopped(problem, pairs[i], limit, deadline);
    }
  }
  for (const std::size_t i : hard) {
    shown[i] = look_at(problem, closer, pairs[i]);
  }
  return shown;
}

void explain_unknown(const Problem& problem, const Deadline& deadline, Result& result) {
  constexpr std::size_t most_shown = 10;
  const System& system = problem.system();
  const auto odd = std::ranges::find_if_not(system.rules, kernel::has_plain_overlaps);
  if (odd != system.rules.end()) {
    result.help.push_back("the left side of " + describe(*odd) +
                          " is empty or has a wire between two free ports; it overlaps in ways "
                          "that are not enumerated, so no proof is tried");
  }
  PairCloser closer(problem, 0, deadline);
  std::vector<ShownPair> long_joins;
  std::size_t looked_at = 0;
  for (;
       looked_at < problem.pairs().size() && result.pairs.size() < most_shown && !deadline.passed();
       ++looked_at) {
    ShownPair shown = look_at(problem, closer, problem.pairs()[looked_at]);
    const auto is_long = [](const Diagram& join) {
      return std::max(join.left.size(), join.right.size()) > 2;
    };
    if (shown.status == PairStatus::open || shown.status == PairStatus::apart) {
      result.pairs.push_back(std::move(shown));
    } else if (long_joins.size() < most_shown && std::ranges::any_of(shown.cases, is_long)) {
      long_joins.push_back(std::move(shown));
    }
  }
  if (looked_at < problem.pairs().size()) {
    result.details.push_back(
        {open_pairs_label, "these come from the first " + std::to_string(looked_at) + " of " +
                               counted(problem.pairs().size(), "critical pair") +
                               "; `joinable pairs` lists all"});
  } else if (result.pairs.empty() && !long_joins.empty()) {
    result.pairs = std::move(long_joins);
    result.help.emplace_back(
        "every critical pair joins, but these take several steps, which proves nothing by itself: "
        "no order or labelling was found that fits them");
  }
}

void note_rings(const Problem& problem, const Context& start, const Deadline& deadline,
                Result& result) {
  if (problem.system().assume_acyclic || !has_ring(to_graph(start))) {
    return;
  }
  PairCloser closer(problem, 1, deadline);
  const JoinFinder any_join = closer.any_join();
  if (std::ranges::all_of(problem.pairs(), [&](const CriticalPair& pair) {
        return has_ring(pair.peak.net) || closer.close(pair, any_join).complete;
      })) {
    result.help.emplace_back(
        "every critical pair that fails is a ring: it has a cycle of wires or a loop. If you never "
        "build a directed cycle, declare the symbols and say `assume acyclic;`");
  }
}

}  // namespace joinable
