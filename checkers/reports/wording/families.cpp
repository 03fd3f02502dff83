// Puts verdicts on the members of a family into words.
#include "checkers/reports/wording/families.hpp"

#include <algorithm>
#include <set>

#include "checkers/evidence/evidence.hpp"
#include "checkers/kernel/member_nets.hpp"
#include "checkers/kernel/stuck_pairs.hpp"
#include "checkers/reports/notation.hpp"
#include "checkers/reports/wording/confluence/confluence.hpp"
#include "checkers/reports/wording/invariants.hpp"
#include "checkers/reports/wording/separation.hpp"
#include "lib/base/words.hpp"

namespace joinable {
namespace {

std::string cell_with_values(const Cell& cell) {
  std::string values;
  for (const Expr& parameter : cell.parameters) {
    values += (values.empty() ? "[" : ", ") + print(parameter);
  }
  return cell.symbol.name() + values + (values.empty() ? "" : "]");
}

class MemberWriter {
 public:
  MemberWriter(const Subject& subject, Result& result)
      : subject_(subject),
        system_(subject.document.system),
        family_(subject.document.families[*subject.claim.from]),
        result_(result) {}

  void operator()(const evidence::Example& example) const {
    result_.program = program_of(example.member);
    Diagram diagram = make_diagram(system_, *result_.program, example.steps, {});
    const Net& end = end_of(diagram, diagram.left).summands[example.summand].net();
    const std::string when =
        example.steps.empty() ? "from the start" : "after " + counted(example.steps.size(), "step");
    if (subject_.claim.kind == ClaimKind::stuck) {
      const std::string pair = describe_pair(end, example.cells[0]);
      result_.reason = "a program has the pair " + pair + " " + when;
      explain_pair(end.cells()[example.cells[0]], end.cells()[example.cells[1]], pair);
      diagram.left_end = "stuck at " + pair;
    } else if (example.loop) {
      result_.reason = "a program is in a loop " + when;
      explain_loop(*example.loop);
      diagram.left_end = "which contains the loop";
    } else {
      const std::string& pattern = subject_.document.nets[subject_.claim.operands[0]].name;
      result_.reason = "a program contains " + pattern + " " + when;
      diagram.left_end = "which contains " + pattern;
    }
    result_.derivation = std::move(diagram);
  }

  void operator()(const evidence::DivergingMember& diverging) const {
    result_.program = program_of(diverging.member);
    present_divergence(
        system_,
        {result_.program->summands[0], diverging.left, diverging.right, diverging.apartness},
        subject_.deadline, result_);
    // The free ports go by the family's names, not by those of the first rule.
    Diagram& witness = *result_.witness;
    witness.start = *result_.program;
    for (std::vector<ShownStep>* side : {&witness.left, &witness.right}) {
      for (ShownStep& step : *side) {
        step.result = {family_.ports, step.result.summands};
      }
    }
    for (Detail& detail : result_.details) {
      if (diverging.apartness.invariant && detail.label == "why") {
        detail.text = explain(*diverging.apartness.invariant, family_.ports);
      }
    }
  }

  void operator()(const evidence::EveryMember& every) const {
    std::size_t steps = 0;
    std::size_t reducts = 0;
    for (const evidence::ExploredMember& member : every.explored) {
      reducts += member.reducts.size();
      for (const evidence::ListedReduct& reduct : member.reducts) {
        steps += reduct.run.size();
      }
    }
    const std::size_t count = every.explored.size();
    const std::string whom = count == 1 ? "the program" : "all " + counted(count, "program");
    result_.reason = reducts == count ? "by running " + whom + " to the end, in " +
                                            counted(steps, "step") + " whose order cannot matter"
                                      : "by following every order of steps of " + whom +
                                            ", through " + counted(reducts, "net");
  }

 private:
  [[nodiscard]] NamedSum program_of(const Member& member) const {
    return {family_.ports, {kernel::member_net(subject_.document, *subject_.claim.from, member)}};
  }

  void explain_pair(const Cell& first, const Cell& second, const std::string& pair) const {
    constexpr std::size_t max_named = 3;
    const kernel::PairFates fates(system_, subject_.deadline);
    std::set<std::uint32_t> rules;
    for (const auto& placement : fates.placements(first.symbol, second.symbol)) {
      rules.insert(placement.rule);
    }
    const std::string symbols = first.symbol.name() + " >< " + second.symbol.name();
    const std::string otherwise = ", or keep programs from making that pair";
    if (rules.empty()) {
      result_.cause = "there is no rule for " + symbols;
      result_.help.push_back("add a rule for " + symbols + otherwise);
      return;
    }
    std::string names;
    for (const std::uint32_t rule : rules) {
      names += (names.empty() ? "" : " or ") + describe(system_.rules[rule]);
    }
    result_.cause =
        "no branch of " +
        (rules.size() > max_named ? "the " + counted(rules.size(), "rule") + " for " + symbols
                                  : names) +
        " takes " + pair;
    result_.help.push_back("add a branch for these values" + otherwise);
  }

  void explain_loop(const evidence::Loop& loop) const {
    NamedSum start{.summands = {loop.start}};
    for (std::size_t port = 1; port <= loop.start.interface().size(); ++port) {
      start.names.push_back("p" + std::to_string(port));
    }
    const NamedSum end{
        start.names,
        {kernel::run(system_, start.summands, loop.steps, subject_.deadline)[loop.summand]}};
    const bool is_exact = std::ranges::equal(
        loop.start.net().cells(), loop.cells, [&](const Cell& cell, std::uint32_t copy) {
          return cell.parameters == end.summands[0].net().cells()[copy].parameters;
        });
    result_.details.push_back(
        {"loop", reports::show_net(subject_.document, start) + "\nbecomes, in " +
                     counted(loop.steps.size(), "step") + " starting with " +
                     describe(system_.rules[loop.steps[0].rule]) + ",\n" +
                     reports::show_net(subject_.document, end) + "\nwhich contains it again" +
                     (is_exact ? "" : ", with values on which it goes on")});
  }

  const Subject& subject_;
  const System& system_;
  const Family& family_;
  Result& result_;
};

}  // namespace

std::string describe_pair(const Net& net, std::uint32_t cell) {
  const Cell& first = net.cells()[cell];
  return cell_with_values(first) + " >< " +
         cell_with_values(net.cells()[net.place(net.peer(first.ports[0]))->cell]);
}

void word_family(const Subject& subject, Result& result) {
  const auto* found = subject.decision.evidence ? &subject.decision.evidence->value : nullptr;
  if (const auto* on_members = std::get_if<evidence::OnMembers>(found)) {
    std::visit(MemberWriter(subject, result), on_members->shows);
  } else {
    word_invariant(subject, result);
  }
  const Family& family = subject.document.families[*subject.claim.from];
  if (found != nullptr && !result.program && !family.excluded_runs.empty()) {
    result.scope = "all runs except " + family.excluded_runs;
  }
}

}  // namespace joinable
