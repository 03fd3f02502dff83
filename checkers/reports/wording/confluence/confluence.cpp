#include "checkers/reports/wording/confluence/confluence.hpp"

#include <algorithm>

#include "checkers/claims/confluence/notes.hpp"
#include "checkers/evidence/evidence.hpp"
#include "checkers/provers/separation/separation.hpp"
#include "checkers/provers/termination/termination.hpp"
#include "checkers/reports/wording/confluence/conditions.hpp"
#include "checkers/reports/wording/confluence/naming.hpp"
#include "checkers/reports/wording/describe.hpp"
#include "checkers/search/join.hpp"
#include "lib/base/words.hpp"

namespace joinable {
namespace {

using Pairs = std::vector<evidence::ClosedPair>;

/// "all 3 critical pairs join", with the verb in the number that fits.
std::string pairs_that(const Pairs& pairs, const char* singular, const char* plural) {
  const auto count =
      std::ranges::count_if(pairs, [](const auto& pair) { return !pair.joins.empty(); });
  return count == 0   ? "no critical pairs"
         : count == 1 ? std::string("the one critical pair ") + singular
                      : "all " + std::to_string(count) + " critical pairs " + plural;
}

std::string method(const evidence::DecreasingDiagrams& criterion, const Pairs& pairs) {
  if (!criterion.labels.empty()) {
    return pairs_that(pairs, "has a decreasing diagram", "have decreasing diagrams") +
           ", by labels on rules" +
           (criterion.measure.empty() ? ""
                                      : " after a measure (" + describe(criterion.measure) + ")");
  }
  if (!criterion.measure.empty()) {
    return pairs_that(pairs, "joins", "join") + ", and the rules terminate by " +
           describe(criterion.measure) + " (Newman's lemma)";
  }
  return pairs_that(pairs, "joins in at most one step on each side",
                    "join in at most one step on each side");
}

std::string method(const evidence::StronglyClosed& /*criterion*/, const Pairs& pairs) {
  return pairs_that(pairs, "is strongly closed", "are strongly closed");
}

std::string method(const evidence::TerminatingSubset& criterion, const Pairs& pairs) {
  return pairs_that(pairs, "joins", "join") + " by a subset of " +
         counted(criterion.rules.size(), "rule") + " that terminates by " +
         describe(criterion.termination) +
         (criterion.labels.empty() ? "" : ", or decreasingly by labels above it");
}

std::string method(const evidence::ModuloReversible& criterion, const Pairs& pairs) {
  if (criterion.termination.empty()) {
    return "every step can be undone";
  }
  return pairs_that(pairs, "joins", "join") + " modulo " +
         counted(criterion.ways_back.size(), "reversible rule") + ", and the others terminate by " +
         describe(criterion.termination);
}

std::string short_name(const Rule& rule) {
  return rule.info().name.empty() ? describe(rule) : "rule " + rule.info().name;
}

bool same_cells(const Step& a, const Step& b) {
  return a.summand == b.summand && !a.match.cells.empty() &&
         std::ranges::is_permutation(a.match.cells, b.match.cells);
}

std::string cause_of(const System& system, const Step& a, const Step& b) {
  const Rule& earlier = system.rules[std::min(a.rule, b.rule)];
  const Rule& later = system.rules[std::max(a.rule, b.rule)];
  const std::string first = short_name(earlier);
  const std::size_t size = a.match.cells.size();
  const std::string cells = size == 1 ? "cell" : size == 2 ? "two cells" : "cells";
  if (a.rule == b.rule) {
    return first + (same_cells(a, b) ? " matches the same " + cells + " in two ways"
                                     : " overlaps with itself");
  }
  const Location& place = later.info().where;
  const std::string second =
      short_name(later) + (place.line == 0                           ? ""
                           : place.file != earlier.info().where.file ? " of " + place.file
                           : short_name(later) == first
                               ? ", column " + std::to_string(place.column) + ","
                               : "");
  return same_cells(a, b) ? first + " and " + second + " rewrite the same " + cells + " differently"
                          : first + " overlaps with " + second;
}

std::string advice_for(const System& system, const Step& a, const Step& b,
                       const std::string& condition) {
  const Rule& rule = system.rules[a.rule];
  const std::string when = condition.empty() ? "" : " when " + condition;
  const Net& left = rule.left().net();
  const auto faces_its_like = [&](const Cell& cell) {
    const std::optional<Place> other = left.place(left.peer(cell.ports[0]));
    return other && other->slot == 0 && left.cells()[other->cell].symbol == cell.symbol;
  };
  const auto twin = std::ranges::find_if(left.cells(), faces_its_like);
  if (a.rule == b.rule && same_cells(a, b) && twin != left.cells().end()) {
    return "a rule between two " + twin->symbol.name() +
           " cells must give the same net when they trade places; here it does not" + when;
  }
  if (a.rule != b.rule && same_cells(a, b)) {
    return "no rule has priority over another, so both may fire" + when +
           "; make them agree, or let only one apply";
  }
  return "either step may come first" + when +
         "; add a rule that brings the two ends together, or narrow a left side";
}

NamedSum loops_aside(NamedSum sum) {
  for (Context& summand : sum.summands) {
    summand = {without_loops(summand.net()), summand.interface()};
  }
  return sum;
}

std::string describe_end(const Rewriter& rewriter, const NamedSum& end,
                         const evidence::Apartness& apartness) {
  if (rewriter.is_normal(to_graphs(end.summands))) {
    return "a normal form";
  }
  return apartness.invariant ? "" : "which reaches at most " + counted(apartness.reducts, "net");
}

}  // namespace

std::string describe(const evidence::ConfluenceProof& proof) {
  std::size_t added = 0;
  std::size_t dropped = 0;
  for (const evidence::Revision& revision : proof.revisions) {
    added += revision.added.size();
    dropped += revision.dropped.size();
  }
  std::string changes = added == 0 ? "" : "adding " + counted(added, "derived rule");
  if (dropped > 0) {
    changes += (added == 0 ? "dropping " : " and dropping ") + counted(dropped, "redundant rule");
  }
  return (changes.empty() ? "" : "after " + changes + ", ") +
         std::visit([&](const auto& criterion) { return method(criterion, proof.pairs); },
                    proof.criterion);
}

std::string describe(const evidence::Apartness& apartness) {
  return apartness.invariant ? reason(*apartness.invariant) : "disjoint finite sets of reducts";
}

void present_divergence(const System& system, const evidence::Divergence& divergence,
                        const Deadline& deadline, Result& result) {
  Diagram witness = named_diagram(system, divergence.start, divergence.left, divergence.right);
  const NamedSum& left = end_of(witness, witness.left);
  const NamedSum& right = end_of(witness, witness.right);
  const Rewriter rewriter(system);
  witness.left_end = describe_end(rewriter, left, divergence.apartness);
  witness.right_end = describe_end(rewriter, right, divergence.apartness);
  const bool both_normal =
      rewriter.is_normal(to_graphs(left.summands)) && rewriter.is_normal(to_graphs(right.summands));
  result.reason = both_normal ? "two normal forms" : describe(divergence.apartness);
  if (divergence.apartness.invariant && !both_normal) {
    result.details.push_back(
        {"why", explain(*divergence.apartness.invariant, witness.start.names)});
  }
  try {
    witness.condition = disagreement(system, divergence, deadline);
  } catch (const LimitError&) {
    witness.condition.clear();  // The concrete values stand without it.
  }

  const auto [a, b] = std::ranges::mismatch(divergence.left, divergence.right);
  const bool forks = a != divergence.left.end() && b != divergence.right.end();
  result.cause = forks ? cause_of(system, *a, *b) : "";
  if (equal(loops_aside(left), loops_aside(right))) {
    result.help.emplace_back(
        "the two ends differ only in their number of loops; if your runtime throws loops away, say "
        "`ignore loops;`");
  } else if (forks) {
    result.help.push_back(advice_for(system, *a, *b, witness.condition));
  }
  result.witness = std::move(witness);
}

void note_cycle_maker(const System& system, Result& result) {
  const auto maker = std::ranges::find_if(system.rules, [&](const Rule& rule) {
    return system.assume_acyclic && !keeps_acyclic(system, rule);
  });
  if (maker != system.rules.end()) {
    const char* const fault =
        counts(system, maker->left().net())
            ? " can turn an acyclic net into a cyclic one, so cyclic overlaps count too"
            : " applies to no acyclic net, but makes cyclic overlaps count too; take it out";
    result.details.push_back({"note", short_name(*maker) + fault});
  }
}

void word_confluence(const Subject& subject, Result& result) {
  const auto* found = subject.decision.evidence ? &subject.decision.evidence->value : nullptr;
  if (const auto* proof = std::get_if<evidence::ConfluenceProof>(found)) {
    result.reason = describe(*proof);
  } else if (found != nullptr) {
    const auto& divergence = std::get<evidence::Divergence>(*found);
    present_divergence(subject.document.system, divergence, subject.deadline, result);
    const auto [left, right] = std::ranges::mismatch(divergence.left, divergence.right);
    if (subject.claim.implicit && left != divergence.left.end() &&
        right != divergence.right.end()) {
      // Of two rules, the later one is the likelier to be new.
      const Location& where =
          subject.document.system.rules[std::max(left->rule, right->rule)].info().where;
      const Location& other =
          subject.document.system.rules[std::min(left->rule, right->rule)].info().where;
      result.where = where.line > 0 ? where : other.line > 0 ? other : result.where;
    }
  }
  note_cycle_maker(subject.document.system, result);
  if (subject.decision.confluence) {
    const Result& survey = subject.decision.confluence->survey;
    result.pairs = survey.pairs;
    std::ranges::copy(survey.details, std::back_inserter(result.details));
    std::ranges::copy(survey.help, std::back_inserter(result.help));
  }
}

}  // namespace joinable
