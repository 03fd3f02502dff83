#include "checkers/reports/wording/invariants.hpp"

#include <algorithm>
#include <iterator>

#include "checkers/claims/confluence/conditions.hpp"
#include "checkers/claims/families.hpp"
#include "checkers/evidence/evidence.hpp"
#include "checkers/provers/invariants/refinement.hpp"
#include "checkers/reports/notation.hpp"
#include "checkers/reports/wording/confluence/confluence.hpp"
#include "checkers/reports/wording/termination.hpp"
#include "lib/base/words.hpp"

namespace joinable {
namespace {

std::string describe_invariant(const evidence::WireInvariant& invariant) {
  std::size_t wires = 0;
  for (const std::vector<std::uint32_t>& ends : invariant.wires) {
    wires += ends.size();
  }
  const bool has_conditions = std::ranges::any_of(
      invariant.colours, [](const auto& colour) { return !colour.condition.is_true(); });
  return "an invariant of " + counted(wires, "wire") + " among " +
         counted(invariant.colours.size(), "colour") +
         (has_conditions ? " with conditions on parameters" : "");
}

std::string describe_proof(const Claim& claim, const evidence::OnInvariant& proof) {
  const std::string invariant =
      describe_invariant(proof.invariant) + (proof.outputs ? ", on acyclic members" : "");
  if (claim.kind == ClaimKind::confluent) {
    return describe(*proof.confluence) + ", within " + invariant;
  }
  if (claim.kind == ClaimKind::terminating) {
    return proof.termination.empty()
               ? "no rule can fire, by " + invariant
               : "by " + describe(proof.termination) + ", within " + invariant;
  }
  return "by " + invariant;
}

std::string describe_source(const Document& document, const invariants::Provenance& source) {
  if (source.kind == invariants::Provenance::Kind::branch) {
    return describe(document.system.rules[source.owner]);
  }
  const Family& family = document.families[source.owner];
  return document.language == Language::inpla
             ? "a net statement"
             : family.name + " (line " +
                   std::to_string(family.alternatives[source.part].where.line) + ")";
}

/// "built by int (line 9), passed on by choose (line 5)".
std::string describe_arrival(const Document& document, const invariants::Arrival& arrival) {
  constexpr std::size_t most_named = 4;
  std::vector<std::string> names;
  for (const invariants::Provenance& source : arrival.route) {
    // An alternative that takes the place of the far end only shows that cell, and moves nothing.
    if (std::string name = describe_source(document, source);
        (names.empty() || source.kind == invariants::Provenance::Kind::branch) &&
        std::ranges::find(names, name) == names.end()) {
      names.push_back(std::move(name));
    }
  }
  std::string text;
  for (std::size_t i = 0; i < names.size() && i <= most_named; ++i) {
    text += i == 0 ? "is built by " : i == 1 ? "; its wire is handed on by " : ", then ";
    text += i == most_named && i + 1 < names.size() ? "others" : names[i];
  }
  return text.empty() ? "may stand at a bare wire" : text;
}

std::string describe_possible_pair(const Subject& subject, const invariants::PossiblePair& pair) {
  const Context net = active_pair(pair.first.symbol, pair.second.symbol);
  const auto numbered = [](const std::string& stem, std::size_t count) {
    std::vector<std::string> names;
    while (names.size() < count) {
      names.push_back(count == 1 ? stem : stem + std::to_string(names.size() + 1));
    }
    return names;
  };
  const std::vector<std::string> variables =
      numbered("n", pair.first.symbol.parameter_count() + pair.second.symbol.parameter_count());
  const Expr where =
      ConditionSimplifier(subject.deadline.rest(0, polishing_seconds)).simplified(pair.condition);
  std::string text =
      reports::show_net(subject.document, {numbered("x", net.interface().size()), {net}},
                        variables) +
      (!pair.has_rule    ? ", which has no rule"
       : where.is_true() ? ", which no branch takes"
                         : ", which no branch takes when " + print(where, variables));
  text += "\nthe first " + describe_arrival(subject.document, pair.first);
  return text + "\nthe second " + describe_arrival(subject.document, pair.second);
}

void list_possible_pairs(const Subject& subject, Result& result) {
  constexpr std::size_t most_listed = 20;
  const std::vector<invariants::PossiblePair> pairs = invariants::possible_stuck_pairs(
      subject.document, *subject.claim.from, subject.deadline.rest(0, polishing_seconds));
  for (std::size_t i = 0; i < pairs.size() && i < most_listed; ++i) {
    result.details.push_back({"not ruled out", describe_possible_pair(subject, pairs[i])});
  }
  if (pairs.size() > most_listed) {
    result.details.push_back({"not ruled out", counted(pairs.size() - most_listed, "more pair")});
  }
}

std::vector<Diagnostic> obstacles_to_proof(const Subject& subject, const Family& family) {
  std::vector<Diagnostic> found;
  if (family.interpreter && subject.claim.kind == ClaimKind::stuck) {
    found = family.interpreter->faults;
  }
  found.insert(found.end(), family.omissions.begin(), family.omissions.end());
  if (found.empty() && subject.decision.family) {
    found.push_back(subject.decision.family->departure);
  }
  if (found.empty() && family.interpreter) {
    // What is left are integers that are cut short, which forbid a proof that depends on values.
    for (const auto* list :
         {&family.interpreter->inexact_nets, &family.interpreter->inexact_rules}) {
      std::ranges::copy_if(*list, std::back_inserter(found),
                           [](const Diagnostic& each) { return each.code.empty(); });
    }
  }
  return found;
}

}  // namespace

void word_invariant(const Subject& subject, Result& result) {
  const Family& family = subject.document.families[*subject.claim.from];
  if (subject.decision.evidence) {
    result.reason = describe_proof(
        subject.claim, std::get<evidence::OnInvariant>(subject.decision.evidence->value));
    return;
  }
  const std::vector<Diagnostic> obstacles = obstacles_to_proof(subject, family);
  for (const Diagnostic& obstacle : obstacles) {
    result.details.push_back({"no proof", obstacle.where.file + ":" +
                                              std::to_string(obstacle.where.line) + ": " +
                                              obstacle.message});
  }
  if (!obstacles.empty()) {
    const Location& where = obstacles.front().where;
    result.reason =
        (where.file == subject.document.sources.front().path ? "on line "
                                                             : "at " + where.file + ":") +
        std::to_string(where.line) + ", " + obstacles.front().message;
  }
  if (subject.claim.kind == ClaimKind::stuck) {
    list_possible_pairs(subject, result);
  }
}

}  // namespace joinable
