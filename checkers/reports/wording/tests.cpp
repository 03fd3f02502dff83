#include "checkers/reports/wording/tests.hpp"

#include <algorithm>

#include "checkers/reports/wording/confluence/confluence.hpp"
#include "checkers/reports/wording/describe.hpp"
#include "lib/base/words.hpp"
#include "lib/formats/text/source_text.hpp"
#include "lib/formats/text/warning_codes.hpp"
#include "properties/steps.hpp"

namespace joinable::tester {
namespace {

/// A result about the file as a whole, placed at its first rule.
Result blank_result(const Document& document, const std::string& property) {
  const std::vector<Rule>& rules = document.system.rules;
  const std::string& path = document.sources.front().path;
  const bool has_own_rule = !rules.empty() && rules[0].info().where.file == path;
  return {.where = has_own_rule ? rules[0].info().where : Location{path, 1, 1, 1, 1},
          .claim = property};
}

/// Words a result in which nothing failed.
void conclude_unrefuted(Result& result, const std::string& tried,
                        const std::optional<Bound>& stopped, const Trials& trials) {
  result.status = stopped ? Status::stopped : Status::passed;
  result.finding = stopped ? "undecided" : "no counterexample found";
  result.reason = "tried " + tried + " (seed " + std::to_string(trials.seed) + ")";
  if (stopped) {
    result.reason = joinable::describe(*stopped) + ", having " + result.reason;
    result.help.emplace_back("raise --timeout, or lower --cases or --size");
  }
}

/// A pass says nothing if no case could have failed.
void warn_of_empty_test(const Document& document, const std::string& why, Result& result) {
  const std::string code = "nothing-tested";
  if (result.status == Status::passed && !is_allowed(document, code, result.where.file)) {
    result.caveats.push_back(diagnose(document, Severity::warning, result.where,
                                      "`" + result.claim + "` was not tested, since " + why, code));
  }
}

/// Adds the options that repeat the run.
void add_seed(Result& result, const Trials& trials) {
  std::string options = "--seed " + std::to_string(trials.seed);
  if (trials.cases != Trials().cases) {
    options += " --cases " + std::to_string(trials.cases);
  }
  if (trials.size != Trials().size) {
    options += " --size " + std::to_string(trials.size);
  }
  result.details.push_back({"repeat", "with " + options});
}

void conclude_own_fault(Result& result, std::string reason, const char* help,
                        const Trials& trials) {
  result.verdict = Verdict::refuted;
  result.status = Status::decided;
  result.finding = "fails";
  result.reason = std::move(reason);
  add_seed(result, trials);
  result.help.emplace_back(help);
}

std::string kind_of_random_net(const System& system) {
  return system.assume_acyclic      ? "random acyclic net"
         : system.signature.empty() ? "random net"
                                    : "random well-typed net";
}

void show_coverage(Result& result, const System& system, const PeakSearch& search) {
  constexpr std::size_t max_listed_rules = 20;
  if (search.unended > 0) {
    result.details.push_back({"unfinished", "in " + counted(search.unended, "net") +
                                                ", reduction went on too long to compare orders"});
  }
  std::string idle;
  std::size_t count = 0;
  for (std::size_t rule = 0; rule < system.rules.size(); ++rule) {
    if (!search.fired[rule] && ++count <= max_listed_rules) {
      idle += (idle.empty() ? "" : ", ") + joinable::describe(system.rules[rule]);
    }
  }
  if (count > max_listed_rules) {
    idle += " and " + std::to_string(count - max_listed_rules) + " more";
  }
  if (count > 0) {
    result.details.push_back({"never fired", idle});
  } else {
    result.reason += system.rules.empty() ? "; there are no rules" : "; every rule fired";
  }
}

/// Gives the reason, and adds what bears it out to the details.
std::string show_step_fault(Result& result, const StepFault& fault) {
  if (fault.renamed) {
    result.details = {{"net", print_explicit(fault.host.net())},
                      {"renamed", print_explicit(*fault.renamed)}};
    return "the same step gives another result on a renamed net";
  }
  const std::string square = fault.is_left_square ? "the left square" : "the right square";
  result.details = {{"square", shown(*fault.square)}};
  if (!fault.rival) {
    return square + " does not commute";
  }
  result.details.push_back({"rival", shown(fault.rival->square)});
  return square + " is no pushout: " + joinable::describe(*fault.rival);
}

void show_map_trial(Result& result, const Claim& claim, const ClaimOutcome& outcome,
                    const Trials& trials) {
  const bool is_square = claim.kind == ClaimKind::pushout;
  const std::string found = !is_square          ? "the claim is false of these renamings"
                            : !outcome.commutes ? "the maps form no commuting square"
                            : outcome.rival     ? joinable::describe(*outcome.rival)
                                                : "every square has exactly one mediating morphism";
  if (outcome.contradicts_checker) {
    for (const NetDefinition& net : outcome.renamed) {
      result.details.push_back({net.name, print(net.value)});
    }
    if (outcome.rival) {
      result.details.push_back({"rival", shown(outcome.rival->square)});
    }
    conclude_own_fault(result, found,
                       "'joinable check' says otherwise, which is a fault: please report it",
                       trials);
    return;
  }
  conclude_unrefuted(result,
                     !is_square         ? counted(outcome.tried, "random renaming")
                     : outcome.commutes ? counted(outcome.tried, "commuting square")
                                        : "the square itself",
                     outcome.stopped, trials);
  result.reason += is_square && !outcome.stopped ? "; " + found : "";
}

void show_program_trial(Result& result, const Claim& claim, const ClaimOutcome& outcome,
                        const Trials& trials) {
  std::string tried = counted(outcome.tried, "program");
  if (claim.kind == ClaimKind::sound) {
    tried = outcome.stopped ? "some programs"
                            : tried + ", " + std::to_string(outcome.with_values) +
                                  " with a value and a place for the transform";
  }
  conclude_unrefuted(result, tried, outcome.stopped, trials);
  const bool looks_for_example =
      claim.kind == ClaimKind::stuck || claim.kind == ClaimKind::reachable;
  if (looks_for_example != claim.negated && !outcome.stopped) {
    result.finding = "no example found";
    result.help.emplace_back("one program would prove the claim; 'joinable check' looks further");
  }
  if (outcome.unsettled > 0) {
    result.details.push_back({"unfinished", "in " + counted(outcome.unsettled, "program") +
                                                ", reduction went on too long to tell"});
  }
}

}  // namespace

Result describe(const Document& document, const Trials& trials, const OrdersOutcome& outcome,
                const Deadline& deadline) {
  const System& system = document.system;
  const PeakSearch& search = outcome.search;
  Result result = blank_result(document, "confluent");
  result.about.emplace();
  if (!outcome.divergence) {
    conclude_unrefuted(result,
                       counted(search.nets, kind_of_random_net(system)) + " for confluence, " +
                           std::to_string(search.with_choice) + " with a choice of steps",
                       outcome.stopped, trials);
    show_coverage(result, system, search);
    if (!system.rules.empty() && std::ranges::count(search.fired, true) == 0) {
      warn_of_empty_test(document, "no rule fired", result);
    }
    return result;
  }
  const auto asserts = [&](bool negated) {
    return std::ranges::any_of(document.claims, [&](const Claim& claim) {
      return claim.kind == ClaimKind::confluent && !claim.from && claim.negated == negated;
    });
  };
  if (asserts(true) && !asserts(false)) {
    // The replayed witness is a proof of what the file says, and no failure.
    result.about->negated = true;
    result.claim = result.about->text = "not confluent";
  }
  conclude(result, *result.about, false, "confluent");
  try {
    present_divergence(system, *outcome.divergence, deadline.rest(grace_seconds), result);
    result.where = result.witness->left.front().where;
  } catch (const LimitError& limit) {
    note_cut_short(result, limit);
  }
  result.scope = describe_scope(document);
  add_seed(result, trials);
  return result;
}

Result describe(const Document& document, const Trials& trials, const StepsOutcome& outcome) {
  const System& system = document.system;
  Result result = blank_result(document, outcome.property == StepsOutcome::Property::renaming
                                             ? "steps under renaming"
                                             : "squares of steps");
  if (const std::optional<StepFault>& fault = outcome.fault) {
    result.where = system.rules[fault->step.rule].info().where;
    result.derivation =
        make_diagram(system, with_letters({fault->host}), {fault->step}, {}, Deadline());
    conclude_own_fault(result, show_step_fault(result, *fault),
                       "this is a fault in joinable, not in the rules: please report it", trials);
    return result;
  }
  conclude_unrefuted(result,
                     counted(outcome.steps, "step") + " in " + counted(outcome.nets, "random net"),
                     outcome.stopped, trials);
  if (outcome.steps == 0) {
    warn_of_empty_test(document, "no rule fired", result);
  }
  if (outcome.smallest_loop_case) {
    const auto& [host, step] = *outcome.smallest_loop_case;
    result.details.push_back(
        {"note",
         "in " + counted(outcome.loop_cases, "step") +
             ", a side of the rule and its context close a loop together, as with\n" +
             joinable::describe(system.rules[step.rule]) + " in " + print(with_letters({host})) +
             "\nSuch a square commutes but is no pushout, which is no fault of the rules."});
  }
  return result;
}

Result describe(const Document& document, const Claim& claim, const Trials& trials,
                const ClaimOutcome& outcome, const Deadline& deadline) {
  if (outcome.decision) {
    Result result = joinable::describe(document, claim, *outcome.decision, deadline);
    if (result.verdict == Verdict::refuted) {
      add_seed(result, trials);
    }
    return result;
  }
  Result result{
      .where = claim.where, .claim = claim.text, .about = claim, .caveats = outcome.caveats};
  const bool is_on_maps = claim.kind == ClaimKind::pushout || claim.kind == ClaimKind::isomorphic;
  (is_on_maps ? show_map_trial : show_program_trial)(result, claim, outcome, trials);
  if (is_on_maps) {
    return result;
  }
  if (outcome.tried == 0) {
    warn_of_empty_test(document,
                       claim.kind == ClaimKind::sound
                           ? "a rule makes a sum"
                           : "no member of `" + document.families[*claim.from].name + "` was found",
                       result);
  } else if (claim.kind == ClaimKind::sound && outcome.with_values == 0) {
    warn_of_empty_test(document, "no program had both a value and a place for the transform",
                       result);
  } else if (outcome.unsettled == outcome.tried) {
    warn_of_empty_test(document, "no program was followed to its end", result);
  }
  return result;
}

}  // namespace joinable::tester
