// Inpla reads an `int` port without following names, so the integer must have been put there when
// the cell was built. The program's own agents are taken to meet every rule that they have, so that
// a file of rules alone gets its warnings. Lists and tuples are built everywhere and for every
// purpose, so of these only the ones that may reach the rule count.
#include "lib/formats/inpla/late_integers.hpp"

#include <algorithm>

#include "lib/formats/inpla/agents.hpp"
#include "lib/formats/inpla/program_flow.hpp"

namespace joinable::inpla {
namespace {

std::vector<Diagnostic> warn_of_names(const ProgramFlow& flow,
                                      std::span<const Definition* const> rules) {
  std::vector<Diagnostic> warnings;
  for (const Definition* rule : rules) {
    for (const IntPort& port : rule->int_ports) {
      const Symbol agent = port.field < rule->first.arity() ? rule->first : *rule->second;
      if (const auto name =
              flow.non_integers(*rule, port, is_cons(agent) || is_tuple(agent)).name) {
        warnings.push_back(
            {Severity::warning, port.where,
             "the int port " + rule->field_names[port.field] +
                 " may be read before an integer is there: it can hold a name from " +
                 (name->line == 0 ? "a built-in rule" : refer(*name, port.where)) +
                 ", and Inpla then computes with garbage",
             "", "late-integer"});
      }
    }
  }
  return warnings;
}

}  // namespace

std::vector<Diagnostic> find_late_integers(const Program& program, const RuleTable& table,
                                           const NetGroups& nets) {
  constexpr std::uint64_t most_work = 100'000'000;
  std::vector<const Definition*> rules;
  for (const Statement& statement : program.statements) {
    if (const auto* rule = std::get_if<Definition>(&statement);
        rule != nullptr && table.is_in_force(*rule)) {
      rules.push_back(rule);
    }
  }
  if (std::ranges::all_of(rules, [](const Definition* rule) { return rule->int_ports.empty(); })) {
    return {};
  }
  // One colour for each agent is cheap, and often shows that there is nothing to warn of.
  std::vector<Diagnostic> warnings;
  for (const flow::Precision precision : {flow::Precision::label, flow::Precision::site}) {
    ProgramFlow flow(table, RuleTable::at_end, precision);
    for (const Definition* rule : rules) {
      flow.add_right_sides(*rule);
    }
    for (const std::vector<PlacedNet>& group : nets.groups) {
      flow.add_nets(group);
    }
    std::uint64_t work_left = most_work;
    if (flow.run(work_left) || precision == flow::Precision::label) {
      warnings = warn_of_names(flow, rules);
    }
    if (warnings.empty()) {
      break;
    }
  }
  return warnings;
}

}  // namespace joinable::inpla
