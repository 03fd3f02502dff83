// What follows for a claim once its invariant is checked.
#include "checkers/kernel/conditions.hpp"
#include "checkers/kernel/confluence/confluence.hpp"
#include "checkers/kernel/invariants/consumable_pairs.hpp"
#include "checkers/kernel/invariants/invariants.hpp"
#include "checkers/kernel/invariants/restriction.hpp"
#include "checkers/kernel/termination/termination.hpp"

namespace joinable::kernel {
namespace {

void require_no_stuck_pair(const System& system, const ColouredWires& wires,
                           const Deadline& deadline) {
  ConsumablePairs pairs(system, deadline);
  ConditionChecker solver(deadline);
  for (std::uint32_t colour = 0; colour < wires.colours().size(); ++colour) {
    deadline.enforce();
    const evidence::CellColour& a = wires.colours()[colour];
    if (a.family) {
      continue;
    }
    for (const std::uint32_t port : wires.neighbours(wires.port(colour, 0))) {
      const std::uint32_t other = wires.colour_of(port);
      const evidence::CellColour& b = wires.colours()[other];
      require(other < colour || b.family || port != wires.port(other, 0) ||
                  solver.is_impossible(
                      pairs.may_be_stuck(a.symbol, a.condition, b.symbol, b.condition)),
              "the invariant allows a stuck pair");
    }
  }
}

void require_no_match(const Sum& pattern, const ColouredWires& wires, const Deadline& deadline) {
  require(pattern.size() == 1, "the pattern is a sum");
  const Net& net = pattern.front().net();
  ConditionChecker solver(deadline);
  wires.for_each_colouring(net, deadline, [&](ColouredWires::Colouring colouring) {
    require(solver.is_impossible(wires.condition(net, colouring)),
            "the invariant allows the pattern");
    return true;
  });
}

}  // namespace

bool check_invariant(const Document& document, const Claim& claim,
                     const evidence::OnInvariant& evidence, const Deadline& deadline) {
  require(claim.from.has_value(), "the evidence is for another kind of claim");
  check_wire_invariant(document, *claim.from, evidence.invariant, deadline);
  const ColouredWires wires(document, evidence.invariant);
  if (claim.kind == ClaimKind::stuck) {
    require_no_stuck_pair(document.system, wires, deadline);
    return false;
  }
  if (claim.kind == ClaimKind::reachable) {
    require_no_match(document.nets.at(claim.operands.at(0)).value.summands, wires, deadline);
    return false;
  }
  require(!document.families[*claim.from].draws_numbers, "the rules draw numbers at random");
  if (claim.kind == ClaimKind::terminating) {
    check_termination(
        restrict_rules(document, evidence.invariant, Labelling::colours, evidence.outputs),
        evidence.termination, deadline);
    return true;
  }
  require(claim.kind == ClaimKind::confluent && evidence.confluence,
          "the evidence is for another kind of claim");
  check_confluence(
      restrict_rules(document, evidence.invariant, Labelling::symbols, evidence.outputs),
      *evidence.confluence, deadline,
      [&](const Context& peak) { return wires.occurs(peak.net(), deadline); });
  return true;
}

}  // namespace joinable::kernel
