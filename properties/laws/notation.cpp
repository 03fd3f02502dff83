// The library's own laws: canonical forms decide equality, and what is printed is read back.
#include <algorithm>

#include "joinable/document.hpp"
#include "properties/laws/support.hpp"
#include "properties/sampling/nets.hpp"
#include "properties/steps.hpp"

namespace joinable::law {
namespace {

/// Two wires trade one end each, which may or may not change the net up to renaming.
Context with_wires_crossed(sampling::Dice& dice, const Context& context) {
  const Net& net = context.net();
  std::vector<PortPair> wires = net.wiring().wires();
  dice.shuffle(wires);
  if (wires.size() > 1) {
    std::swap(wires[0].first, wires[1].first);
  }
  return {Net(wires, net.cells(), {net.loops().begin(), net.loops().end()}), context.interface()};
}

bool has_closed_component(const Net& net) {
  std::vector<bool> reached(net.cells().size());
  std::vector<Port> pending = net.free_ports();
  while (!pending.empty()) {
    const auto place = net.place(net.peer(pending.back()));
    pending.pop_back();
    if (place && !reached[place->cell]) {
      reached[place->cell] = true;
      const std::vector<Port>& ports = net.cells()[place->cell].ports;
      pending.insert(pending.end(), ports.begin(), ports.end());
    }
  }
  return std::find(reached.begin(), reached.end(), false) != reached.end();
}

void canonical_forms_agree_with_isomorphism(const NetFamily& family) {
  const Context a = draw_canonical_context(family);
  sampling::Dice dice = draw_dice();
  const bool is_crossed = dice.percent(50);
  const Context b = sampling::scrambled(dice, is_crossed ? with_wires_crossed(dice, a) : a);
  const bool is_renaming = find_morphism(a.net(), b.net(), MorphismKind::isomorphism,
                                         chord(a.interface(), b.interface()).graph())
                               .has_value();
  expect(is_crossed || is_renaming, "a net is not isomorphic to its renaming");
  expect((canonical_form(a).net() == canonical_form(b).net()) == is_renaming,
         "canonical forms and the search for an isomorphism disagree");
  expect(equal(a, b) == is_renaming, "`equal` and the search for an isomorphism disagree");
  expect(isomorphic(canonical_form(a).net(), a.net()), "the canonical form is no renaming");
  note(true, is_renaming ? "equal" : "different");
  note(has_closed_component(a.net()), "closed component");
}

void printed_nets_are_read_back(const NetFamily& family) {
  const NamedSum sum = with_letters(draw_sum(family));
  expect(equal(read_net(print(sum)), sum), "term notation is read as another sum");
  for (const Context& summand : sum.summands) {
    expect(read_net(print_explicit(summand.net())).summands.at(0).net() == summand.net(),
           "explicit notation is read as another net");
    note(has_closed_component(summand.net()), "closed component");
    note(!summand.net().loops().empty(), "loop");
  }
  note(sum.summands.size() != 1, "sum");
  const AcNet with_cuts = draw_ac_net(family);
  const NetDefinition read = read_text("net N = " + print_explicit(with_cuts) + ";").nets.at(0);
  expect(read.with_cuts.value_or(cut_free(read.value.summands.at(0).net())) == with_cuts,
         "explicit notation is read as another AC net");
}

/// The reader may number variables and order ports anew, so rules are compared by what they do.
void printed_rules_are_read_back(const NetFamily& family) {
  const System system = draw_system(family, {.bare_wires = true, .loops = true, .sums = true});
  const System read = read_text(print(system)).system;
  expect(read.signature == system.signature && read.assume_acyclic == system.assume_acyclic &&
             read.ignore_loops == system.ignore_loops && read.rules.size() == system.rules.size(),
         "the system is read with other statements");
  const Context host = draw_host(system);
  for (std::size_t i = 0; i < system.rules.size(); ++i) {
    const std::vector<Sum> expected = reducts(system.rules[i], host);
    expect(std::ranges::is_permutation(reducts(read.rules[i], host), expected, equal_sums),
           "the rule that is read has other reducts");
    note(!expected.empty() && system.rules[i].branches().size() > 1, "guard");
  }
}

}  // namespace

std::vector<Law> notation_laws() {
  return {
      {"canonical_forms_agree_with_isomorphism",
       {"equal", "different", "closed component"},
       canonical_forms_agree_with_isomorphism},
      {"printed_nets_are_read_back",
       {"closed component", "loop", "sum"},
       printed_nets_are_read_back},
      {"printed_rules_are_read_back", {"guard"}, printed_rules_are_read_back},
  };
}

}  // namespace joinable::law
