// Puts verdicts on transforms into words.
#include <algorithm>
#include <ranges>

#include "checkers/evidence/evidence.hpp"
#include "checkers/kernel/members/member_nets.hpp"
#include "checkers/kernel/transforms/goals.hpp"
#include "checkers/kernel/transforms/soundness.hpp"
#include "checkers/provers/transforms/notes.hpp"
#include "checkers/reports/notation.hpp"
#include "checkers/reports/wording/describe.hpp"

namespace joinable {
namespace transform_wording {
namespace {

/// The letters in turn, and then each again with a number.
std::vector<std::string> names_from(std::string_view letters, std::size_t count) {
  std::vector<std::string> names;
  for (std::size_t i = 0; i < count; ++i) {
    const std::size_t round = i / letters.size();
    names.push_back(letters[i % letters.size()] + (round == 0 ? "" : std::to_string(round + 1)));
  }
  return names;
}

std::vector<std::string> port_names(std::size_t count) { return names_from("xyzuv", count); }

std::string amount(std::size_t count, const std::string& noun) {
  return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

void mark_variables(const Expr& expr, std::vector<bool>& is_used) {
  if (expr.op() == Op::variable) {
    is_used[expr.index()] = true;
  }
  for (const Expr& operand : expr.operands()) {
    mark_variables(operand, is_used);
  }
}

/// `net` with a readable cell for each part of a member that an induction leaves open.
Context with_parts_named(const Transform& transform, const Context& net) {
  std::vector<Cell> cells = net.net().cells();
  for (Cell& cell : cells) {
    if (kernel::stands_for_member(transform, cell.symbol) && !cell.parameters.empty()) {
      cell = {Symbol("part " + print(cell.parameters[0]), cell.symbol.arity()), cell.ports};
    }
  }
  return {Net(net.net().wiring(), LabelledPermutation(std::move(cells))), net.interface()};
}

/// As a transform would be written.
std::string law_text(const Document& document, const evidence::Law& law) {
  std::vector<bool> is_used(kernel::variable_count(law));
  mark_variables(law.condition, is_used);
  for (const Context* side : {&law.left, &law.right}) {
    for (const Cell& cell : side->net().cells()) {
      std::ranges::for_each(cell.parameters, [&](const Expr& e) { mark_variables(e, is_used); });
    }
  }
  const std::vector<std::string> letters = names_from("abcdmnijk", is_used.size());
  std::vector<std::string> variables;
  variables.reserve(is_used.size());
  for (std::size_t used = 0; const bool is_in_law : is_used) {
    variables.push_back(is_in_law ? letters[used++] : "_");
  }
  const std::vector<std::string> ports = port_names(law.left.interface().size());
  return reports::show_net(document, {ports, {law.left}}, variables) +
         (law.condition.is_true() ? "" : " | " + print(law.condition, variables)) + " => " +
         reports::show_net(document, {ports, {law.right}}, variables);
}

void add_line(std::string& text, const std::string& line) {
  text += (text.empty() ? "" : "\n") + line;
}

void word_proof(const Document& document, const evidence::SoundTransform& evidence,
                Result& result) {
  const evidence::TransformProof& proof = evidence.proofs.back();
  std::string laws;
  std::size_t law_count = proof.wire_laws.size();
  std::size_t overlaps = 0;
  for (const evidence::Simulation& stage : std::views::reverse(proof.simulations)) {
    for (const evidence::Law& law : stage.laws) {
      add_line(laws, law_text(document, law));
    }
    law_count += stage.laws.size();
    overlaps += stage.overlaps.size();
  }
  for (const evidence::WireLaw& wire_law : proof.wire_laws) {
    add_line(laws, law_text(document, wire_law.law));
    overlaps += wire_law.passages.size();
  }
  if (law_count > 0) {
    result.reason =
        "a simulation of " + amount(law_count, "law") + ", with " + amount(overlaps, "overlap");
    result.details.push_back({law_count == 1 ? "law" : "laws", laws});
  } else {
    result.reason = evidence.proofs.size() > 1 || proof.induction ? "its two sides close"
                                                                  : "its two sides join";
  }
  if (proof.induction) {
    const std::size_t family =
        document.transforms[proof.transform].over[proof.induction->variable].family;
    result.reason += ", by induction on the members of " + document.families[family].name;
  }
  if (evidence.invariant) {
    result.reason += ", under an invariant of the family";
  }
  std::string lemmas;
  for (const auto& lemma : std::span(evidence.proofs).first(evidence.proofs.size() - 1)) {
    lemmas += (lemmas.empty() ? "" : ", ") + document.transforms[lemma.transform].name;
  }
  if (!lemmas.empty()) {
    result.details.push_back({"lemmas", lemmas});
  }
}

/// The term alone, without its port.
std::string value_text(const Document& document, const Context& value) {
  const std::string text = reports::show_net(document, {{"r"}, {value}});
  return text.starts_with("r ~ ") ? text.substr(4) : text;
}

void word_counterexample(const Subject& subject, const evidence::BrokenProgram& evidence,
                         Result& result) {
  const Document& document = subject.document;
  const Transform& transform = document.transforms[subject.claim.operands[0]];
  std::vector<std::string> ports;
  if (subject.claim.from) {
    ports = document.families[*subject.claim.from].ports;
  } else {
    ports = port_names(evidence.program.interface().size() - 1);
    ports.insert(ports.begin() + evidence.port, "r");
  }
  const Context transformed =
      kernel::transformed_program(document, subject.claim, evidence, subject.deadline);
  result.program = {ports, {evidence.program}};
  result.transformed = {ports, {transformed}};
  result.port = ports[evidence.port];
  Diagram diagram = make_transform_diagram(document.system, *result.program, evidence.before,
                                           transform, evidence.step.match.cells,
                                           *result.transformed, evidence.after, subject.deadline);
  const auto value_after = [&](const std::vector<ShownStep>& side) {
    const auto value =
        kernel::value_at(document.values, end_of(diagram, side).summands[0], evidence.port);
    return value ? value_text(document, *value) : std::string();
  };
  const std::string before = value_after(diagram.left);
  const std::string after = value_after(diagram.right);
  diagram.left_end = "gives " + before + " at " + result.port;
  diagram.right_end =
      (after.empty() ? "never gives " + before : "gives " + after) + " at " + result.port;
  result.derivation = std::move(diagram);
  result.cause =
      "a program that gave " + before + (after.empty() ? " no longer does" : " now gives " + after);
  result.reason = result.cause;
  result.ends_give_reason = true;

  for (std::size_t i = 0; i < transform.over.size(); ++i) {
    const std::size_t family = transform.over[i].family;
    const NamedSum member{document.families[family].ports,
                          {kernel::member_net(document, family, evidence.members[i])}};
    result.details.push_back(
        {"member", reports::show_net(document, member) + ", of " + document.families[family].name});
  }
  if (subject.claim.from && !evidence.origin->second.empty()) {
    const NamedSum member{
        ports, {kernel::member_net(document, *subject.claim.from, evidence.origin->first)}};
    result.details.push_back({"reached", "in " + amount(evidence.origin->second.size(), "step") +
                                             " from the member " +
                                             reports::show_net(document, member)});
  }
}

std::string fault_text(kernel::RuleFault fault) {
  switch (fault) {
    case kernel::RuleFault::sum:
      return "makes a sum";
    case kernel::RuleFault::bare_wire:
      return "has a bare wire on its left side";
    case kernel::RuleFault::disconnected:
      return "has a left side that is not connected";
    default:
      return "has a left side that fits inside a value";
  }
}

void word_unclosed(const Subject& subject, const UnclosedPair& pair, Result& result) {
  const Document& document = subject.document;
  const Transform& transform = document.transforms[subject.claim.operands[0]];
  if (pair.law) {
    result.details.push_back({"open law", law_text(document, *pair.law)});
  }
  const std::vector<std::string> ports = port_names(pair.left.interface().size());
  const auto side = [&](const Context& net) {
    return reports::show_net(document, {ports, {with_parts_named(transform, net)}});
  };
  const std::string place =
      pair.rule ? "where " + describe(document.system.rules[*pair.rule]) + " overlaps it, its sides"
                : (pair.law ? "behind a cell, its sides" : "the sides of the transform");
  result.details.push_back(
      {"open pair", place + " come to\n" + side(pair.left) + "\n" + side(pair.right)});
  switch (pair.cause) {
    case UnclosedPair::Cause::growth:
      result.help.emplace_back(
          "the laws that this needs keep growing. State a more general law as a transform of its "
          "own: once proved, it serves as a lemma");
      break;
    case UnclosedPair::Cause::parameters:
      result.details.push_back({"note", "Z3 did not settle this pair for all its parameters"});
      break;
    default:
      result.help.emplace_back(
          "if these two nets can give different values in your programs, the transform is unsound; "
          "if no program holds them, claim `sound " +
          transform.name + " from` a family");
  }
}

void word_unknown(const Subject& subject, const TransformNotes& notes, Result& result) {
  const std::vector<Rule>& rules = subject.document.system.rules;
  if (notes.faulty_rule) {
    result.details.push_back({"hypothesis", describe(rules[notes.faulty_rule->first]) + " " +
                                                fault_text(notes.faulty_rule->second)});
  } else if (notes.unjoined_rules) {
    const auto [first, second] = *notes.unjoined_rules;
    result.details.push_back(
        {"hypothesis",
         "a critical pair of " + describe(rules[first]) + " with " +
             (first == second ? "itself" : describe(rules[second])) +
             " was not joined in one step,\nnor were the rules proved confluent and terminating"});
  } else if (notes.is_out_of_scope) {
    result.details.push_back(
        {"hypothesis", "the transform makes a sum, or has a member on its right side alone"});
  }
  if (notes.unclosed) {
    word_unclosed(subject, *notes.unclosed, result);
  }
}

}  // namespace
}  // namespace transform_wording

void word_transform(const Subject& subject, Result& result) {
  const Decision& decision = subject.decision;
  if (!decision.evidence) {
    if (decision.transform) {
      transform_wording::word_unknown(subject, *decision.transform, result);
    }
    return;
  }
  const auto& finding = std::get<evidence::OnTransform>(decision.evidence->value).finding;
  if (subject.claim.from && !std::holds_alternative<evidence::BrokenProgram>(finding)) {
    result.scope = "one application to a member of " +
                   subject.document.families[*subject.claim.from].name + " or to a reduct";
  }
  if (const auto* proof = std::get_if<evidence::SoundTransform>(&finding)) {
    transform_wording::word_proof(subject.document, *proof, result);
  } else if (const auto* every = std::get_if<evidence::EveryProgram>(&finding)) {
    result.reason =
        "it keeps the values at every place in the " +
        transform_wording::amount(every->reducts, "reduct") + " of " +
        transform_wording::amount(every->families[*subject.claim.from].members.size(), "member");
  } else {
    transform_wording::word_counterexample(subject, std::get<evidence::BrokenProgram>(finding),
                                           result);
  }
}

}  // namespace joinable
