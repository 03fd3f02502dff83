#include "checkers/reports/wording/confluence/confluence.hpp"

#include <algorithm>
#include <set>

#include "checkers/claims/confluence/advice.hpp"
#include "checkers/evidence/evidence.hpp"
#include "checkers/kernel/ranges.hpp"
#include "checkers/reports/wording/confluence/pairs.hpp"
#include "checkers/reports/wording/describe.hpp"
#include "checkers/reports/wording/separation.hpp"
#include "checkers/reports/wording/termination.hpp"
#include "lib/base/words.hpp"

namespace joinable {
namespace {

using Pairs = std::vector<evidence::ClosedPair>;

/// Of entries that each start with a rule, which has one for each case of its parameters.
template <class Entries>
std::size_t rule_count(const Entries& entries) {
  std::set<std::uint32_t> rules;
  for (const auto& entry : entries) {
    rules.insert(entry.first);
  }
  return rules.size();
}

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
         counted(rule_count(criterion.ways_back), "reversible rule") +
         ", and the others terminate by " + describe(criterion.termination);
}

constexpr const char* only_loops_differ = "the two ends differ only in their number of loops";
constexpr const char* only_rings_fail_text =
    "every critical pair that fails is a ring: it has a cycle of wires or a loop";

std::string advice_on_loops() {
  return only_loops_differ +
         std::string("; if your runtime throws loops away, say `ignore loops;`");
}

/// Names the rules for which the nets that do not count had to be joined after all.
void note_broken_assumptions(const System& system, const Deadline& deadline, Result& result) {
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
  if (const std::optional<std::uint32_t> rule = kernel::rule_that_leaves_range(system, deadline)) {
    result.details.push_back(
        {"note", short_name(system.rules[*rule]) +
                     " can leave the ranges, so all values count for the pairs"});
  }
}

/// An assumption is advised only where the rules were proved confluent with it.
void add_advice(const Rewriter& rewriter, const evidence::Divergence& divergence,
                const ConfluenceNotes& notes, Result& result) {
  const Remedy remedy = notes.remedy.value_or(Remedy());
  if (remedy.ignore_loops) {
    result.help.push_back(advice_on_loops());
  } else {
    if (differ_only_in_loops(rewriter, divergence)) {
      result.details.push_back({"note", only_loops_differ});
    }
    if (auto advice = advice_on_fork(rewriter.system(), divergence, result.witness->condition)) {
      result.help.push_back(std::move(*advice));
    }
  }
  if (remedy.assume_acyclic) {
    result.help.push_back(only_rings_fail_text +
                          std::string(". If you never build a directed cycle, ") +
                          (remedy.declarations.empty() ? "" : "declare the symbols as above and ") +
                          "say `assume acyclic;`, with which the rules are confluent");
    if (!remedy.declarations.empty()) {
      result.details.push_back({"declare", print(System{{}, remedy.declarations})});
    }
  } else if (notes.only_rings_fail && !remedy.ignore_loops) {
    result.details.push_back({"note", only_rings_fail_text});
  }
  result.repair = notes.repair;
  if (!notes.repair.empty()) {
    result.help.emplace_back(
        "the repair joins ends that you may have meant to differ; if they should, change a rule "
        "instead");
  }
}

void word_refutation(const Subject& subject, const evidence::Divergence& divergence,
                     ForkPresenter& presenter, Result& result) {
  const std::vector<Rule>& rules = subject.document.system.rules;
  presenter.present(divergence, result);
  if (!subject.claim.negated) {
    const ConfluenceNotes* notes = subject.decision.confluence.get();
    add_advice(presenter.rewriter(), divergence, notes != nullptr ? *notes : ConfluenceNotes(),
               result);
  }
  const auto [left, right] = std::ranges::mismatch(divergence.left, divergence.right);
  if (subject.claim.implicit && left != divergence.left.end() && right != divergence.right.end()) {
    // Of two rules, the later one is the likelier to be new.
    const Location& where = rules[std::max(left->rule, right->rule)].info().where;
    const Location& other = rules[std::min(left->rule, right->rule)].info().where;
    result.where = where.line > 0 ? where : other.line > 0 ? other : result.where;
  }
}

void word_undecided(const System& system, const ConfluenceNotes& notes, Result& result) {
  const auto odd = std::ranges::find_if_not(system.rules, kernel::has_plain_overlaps);
  if (odd != system.rules.end()) {
    result.help.push_back("the left side of " + describe(*odd) +
                          " is empty or has a wire between two free ports; it overlaps in ways "
                          "that are not enumerated, so no proof is tried");
  } else if (notes.all_pairs_join && !notes.overflow) {
    result.help.emplace_back(
        "every critical pair joins, but some take several steps, which proves nothing by itself: "
        "no order or labelling was found that fits them");
  }
  if (notes.pairs_passed_over > 0) {
    result.details.push_back(
        {"pairs", "only the first " + std::to_string(notes.pair_count - notes.pairs_passed_over) +
                      (notes.overflow ? " of more than " : " of ") +
                      counted(notes.pair_count, "critical pair") +
                      " were searched for this report; `joinable pairs` lists more"});
  }
}

}  // namespace

std::string describe(const evidence::ConfluenceProof& proof) {
  std::size_t added = 0;
  std::size_t dropped = 0;
  for (const evidence::Revision& revision : proof.revisions) {
    added += revision.added.size();
    dropped += rule_count(revision.dropped);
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
  ForkPresenter presenter(system, deadline);
  presenter.present(divergence, result);
  if (!result.about || !result.about->negated) {
    add_advice(presenter.rewriter(), divergence, {}, result);
  }
}

void word_confluence(const Subject& subject, Result& result) {
  const System& system = subject.document.system;
  const ConfluenceNotes* notes = subject.decision.confluence.get();
  const auto* found = subject.decision.evidence ? &subject.decision.evidence->value : nullptr;
  const auto* divergence = std::get_if<evidence::Divergence>(found);
  if (const auto* proof = std::get_if<evidence::ConfluenceProof>(found)) {
    result.reason = describe(*proof);
  } else if (found == nullptr && notes != nullptr) {
    word_undecided(system, *notes, result);
  }
  if (divergence != nullptr || (notes != nullptr && !notes->pairs.empty())) {
    ForkPresenter presenter(system, subject.deadline);
    if (divergence != nullptr) {
      word_refutation(subject, *divergence, presenter, result);
    }
    for (std::size_t i = 0; notes != nullptr && i < notes->pairs.size(); ++i) {
      result.pairs.push_back(presenter.shown(notes->pairs[i]));
    }
  }
  note_broken_assumptions(system, subject.deadline, result);
}

}  // namespace joinable
