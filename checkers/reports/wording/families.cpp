// Puts verdicts on the members of a family into words.
#include "checkers/reports/wording/families.hpp"

#include <algorithm>
#include <set>

#include "checkers/evidence/evidence.hpp"
#include "checkers/kernel/members/member_nets.hpp"
#include "checkers/kernel/members/stuck_pairs.hpp"
#include "checkers/reports/notation.hpp"
#include "checkers/reports/wording/confluence/confluence.hpp"
#include "checkers/reports/wording/invariants.hpp"
#include "checkers/reports/wording/large_nets.hpp"
#include "checkers/reports/wording/separation.hpp"
#include "checkers/reports/wording/termination.hpp"
#include "lib/base/words.hpp"
#include "lib/formats/inpla/agents.hpp"

namespace joinable {
namespace {

std::string cell_with_values(const Document& document, const Cell& cell) {
  if (document.language == Language::inpla && cell.symbol == inpla::integer_agent()) {
    return print(cell.parameters[0]);
  }
  std::string values;
  for (const Expr& parameter : cell.parameters) {
    values += (values.empty() ? "[" : ", ") + print(parameter);
  }
  return reports::show_symbol(document, cell.symbol) + values + (values.empty() ? "" : "]");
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
    Diagram diagram = make_diagram(system_, *result_.program, example.steps, {}, subject_.deadline);
    const Net& end = end_of(diagram, diagram.left).summands[example.summand].net();
    const std::string when =
        example.steps.empty() ? "from the start" : "after " + counted(example.steps.size(), "step");
    if (subject_.claim.kind == ClaimKind::stuck) {
      const std::string pair = describe_pair(subject_.document, end, example.cells[0]);
      result_.reason = "a program has the pair " + pair + " " + when;
      explain_pair(end.cells()[example.cells[0]], end.cells()[example.cells[1]], pair);
      diagram.left_end = "stuck at " + pair;
      result_.ends_give_reason = true;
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
    const std::string symbols = reports::show_symbol(subject_.document, first.symbol) + " >< " +
                                reports::show_symbol(subject_.document, second.symbol);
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
    Result alone;
    word_loop(subject_.document, loop, subject_.deadline, alone);
    const Diagram& shown = *alone.derivation;
    const NamedSum& end = end_of(shown, shown.left);
    result_.details.push_back(
        {"loop",
         show_briefly(subject_.document, shown.start.names, to_graphs(shown.start.summands)) +
             "\nreduces in " + counted(loop.steps.size(), "step") + ", starting with " +
             shown.left.front().rule + ", to\n" +
             show_briefly(subject_.document, end.names, to_graphs(end.summands)) + "\n" +
             shown.left_end});
    std::ranges::move(alone.details, std::back_inserter(result_.details));
  }

  const Subject& subject_;
  const System& system_;
  const Family& family_;
  Result& result_;
};

}  // namespace

std::string describe_pair(const Document& document, const Net& net, std::uint32_t cell) {
  const Cell& first = net.cells()[cell];
  return cell_with_values(document, first) + " >< " +
         cell_with_values(document, net.cells()[net.place(net.peer(first.ports[0]))->cell]);
}

void word_family(const Subject& subject, Result& result) {
  const auto* found = subject.decision.evidence ? &subject.decision.evidence->value : nullptr;
  if (const auto* on_members = std::get_if<evidence::OnMembers>(found)) {
    std::visit(MemberWriter(subject, result), on_members->shows);
  } else {
    word_invariant(subject, result);
  }
  const Family& family = subject.document.families[*subject.claim.from];
  // The kernel accepts no other proof unless it holds of those runs too.
  if (found != nullptr && !result.program && !family.excluded_runs.empty() &&
      subject.claim.kind == ClaimKind::confluent) {
    result.scope = "all runs except " + family.excluded_runs;
  }
}

}  // namespace joinable
