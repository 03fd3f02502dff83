#include "checkers/reports/result.hpp"

#include <algorithm>

#include "checkers/kernel/kernel.hpp"

namespace joinable {
namespace {

std::vector<ShownStep> show_steps(const System& system, const NamedSum& start,
                                  const Derivation& steps, const Deadline& deadline) {
  constexpr std::size_t most_cells_kept = 100'000;
  std::vector<ShownStep> shown;
  Sum current = start.summands;
  std::size_t cells_kept = 0;
  for (auto first = steps.begin(); first != steps.end();) {
    const auto last = cells_kept > most_cells_kept ? steps.end() - 1 : first;
    current =
        kernel::run_symbolically(system, std::move(current), Derivation(first, last + 1), deadline)
            .sum;
    const Rule& rule = system.rules[last->rule];
    // A step keeps the numbers of the ports that it leaves alone, but gives new cells numbers that
    // an earlier step may have freed, so the names of inner wires are not carried along.
    shown.push_back({.step = *last,
                     .rule = describe(rule),
                     .where = rule.info().where,
                     .result = {start.names, current},
                     .omitted = static_cast<std::size_t>(last - first)});
    for (const Context& summand : current) {
      cells_kept += summand.net().cells().size();
    }
    first = last + 1;
  }
  return shown;
}

std::string instance_suffix(const Rule& rule) {
  return rule.info().instance.empty() ? "" : " for " + rule.info().instance;
}

}  // namespace

void conclude(Result& result, const Claim& claim, bool holds, const std::string& adjective) {
  result.verdict = holds != claim.negated ? Verdict::proved : Verdict::refuted;
  result.status = Status::decided;
  result.finding = holds ? adjective : "not " + adjective;
}

std::string rule_name(const Rule& rule) {
  return rule.info().name.empty() ? "" : rule.info().name + instance_suffix(rule);
}

std::string describe(const Rule& rule) {
  const std::string name = rule_name(rule);
  const std::string line = "line " + std::to_string(rule.info().where.line);
  if (rule.info().where.line == 0) {
    return name.empty() ? "a rule" : name;
  }
  return name.empty() ? "the rule on " + line + instance_suffix(rule) : name + " (" + line + ")";
}

std::string describe_scope(const Document& document) {
  const System& system = document.system;
  std::string scope = system.assume_acyclic      ? "all well-typed acyclic nets"
                      : system.signature.empty() ? "all nets"
                                                 : "all well-typed nets";
  if (document.language == Language::ari) {
    scope = "all terms";
  }
  scope += system.ranges.empty() ? "" : " within the assumed ranges";
  scope += document.excluded_nets.empty() ? "" : " except " + document.excluded_nets;
  return scope + (system.ignore_loops ? ", loops ignored" : "");
}

Diagram make_diagram(const System& system, NamedSum start, const Derivation& left,
                     const Derivation& right, const Deadline& deadline) {
  Diagram diagram{std::move(start)};
  diagram.left = show_steps(system, diagram.start, left, deadline);
  diagram.right = show_steps(system, diagram.start, right, deadline);
  if (!left.empty() && !right.empty() && left[0].rule == right[0].rule &&
      left[0].match.cells != right[0].match.cells &&
      std::ranges::is_permutation(left[0].match.cells, right[0].match.cells)) {
    diagram.right[0].note = "cells swapped";
  }
  return diagram;
}

Diagram make_transform_diagram(const System& system, NamedSum program, const Derivation& before,
                               const Transform& transform, std::vector<std::uint32_t> replaced,
                               const NamedSum& transformed, const Derivation& after,
                               const Deadline& deadline) {
  Diagram diagram = make_diagram(system, std::move(program), before, {}, deadline);
  diagram.right = {{.step = {.match = {std::move(replaced)}},
                    .rule = "transform " + transform.name + " (line " +
                            std::to_string(transform.where.line) + ")",
                    .where = transform.where,
                    .result = transformed,
                    .is_transform = true}};
  std::ranges::move(show_steps(system, transformed, after, deadline),
                    std::back_inserter(diagram.right));
  return diagram;
}

const NamedSum& end_of(const Diagram& diagram, const std::vector<ShownStep>& side) {
  return side.empty() ? diagram.start : side.back().result;
}

}  // namespace joinable
