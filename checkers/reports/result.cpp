#include "checkers/reports/result.hpp"

#include <algorithm>

#include "checkers/kernel/kernel.hpp"

namespace joinable {
namespace {

std::vector<ShownStep> show_steps(const System& system, const NamedSum& start,
                                  const Derivation& steps) {
  std::vector<ShownStep> shown;
  Sum current = start.summands;
  for (const Step& step : steps) {
    current = kernel::run_symbolically(system, std::move(current), {step}, Deadline()).sum;
    const Rule& rule = system.rules[step.rule];
    // A step keeps the numbers of the ports that it leaves alone, but gives new cells numbers that
    // an earlier step may have freed, so the names of inner wires are not carried along.
    shown.push_back({step, describe(rule), rule.info().where, "", {start.names, current}});
  }
  return shown;
}

}  // namespace

void conclude(Result& result, const Claim& claim, bool holds, const std::string& adjective) {
  result.verdict = holds != claim.negated ? Verdict::proved : Verdict::refuted;
  result.status = Status::decided;
  result.finding = holds ? adjective : "not " + adjective;
}

std::string describe(const Rule& rule) {
  const RuleInfo& info = rule.info();
  const std::string line = "line " + std::to_string(info.where.line);
  if (info.where.line == 0) {
    return info.name.empty() ? "a rule" : info.name;
  }
  return info.name.empty() ? "the rule on " + line : info.name + " (" + line + ")";
}

std::string describe_scope(const Document& document) {
  const System& system = document.system;
  std::string scope = system.assume_acyclic      ? "all well-typed acyclic nets"
                      : system.signature.empty() ? "all nets"
                                                 : "all well-typed nets";
  if (document.language == Language::ari) {
    scope = "all terms";
  }
  scope += document.excluded_nets.empty() ? "" : " except " + document.excluded_nets;
  return scope + (system.ignore_loops ? ", loops ignored" : "");
}

Diagram make_diagram(const System& system, NamedSum start, const Derivation& left,
                     const Derivation& right) {
  Diagram diagram{std::move(start)};
  diagram.left = show_steps(system, diagram.start, left);
  diagram.right = show_steps(system, diagram.start, right);
  if (!left.empty() && !right.empty() && left[0].rule == right[0].rule &&
      left[0].match.cells != right[0].match.cells &&
      std::ranges::is_permutation(left[0].match.cells, right[0].match.cells)) {
    diagram.right[0].note = "cells swapped";
  }
  return diagram;
}

const NamedSum& end_of(const Diagram& diagram, const std::vector<ShownStep>& side) {
  return side.empty() ? diagram.start : side.back().result;
}

}  // namespace joinable
