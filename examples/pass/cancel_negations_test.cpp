// Holds a hand-written pass to the rule that it is meant to implement, on random circuits.
#include "cancel_negations.hpp"

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <joinable/document.hpp>
#include <joinable/generators.hpp>

namespace {

using joinable::Context;
using joinable::Net;

// The declarations make every generated circuit well typed. It may have feedback, because the
// specification does not say `assume acyclic`.
const joinable::System& specification() {
  static const joinable::System system = joinable::read_text(R"(
    symbol True: out bit;
    symbol Not(in bit): out bit;
    symbol And(in bit, in bit): out bit;
    symbol Copy(out bit, out bit): in bit;
    rule cancel: x ~ Not(Not(y)) => x ~ y;
  )")
                                             .system;
  return system;
}

Context normal_form(Context circuit) {
  for (;;) {
    const auto reducts = joinable::reducts(specification().rules[0], circuit);
    if (reducts.empty()) {
      return circuit;
    }
    circuit = reducts[0][0];
  }
}

// `hosts` plants the left side in each circuit, often overlapping itself in chains and rings.
RC_GTEST_PROP(CancelNegations, AgreesWithTheRule, ()) {
  const Context circuit = *joinable::generate::hosts(specification());
  const Context optimised(cancel_negations(circuit.net()), circuit.interface());
  RC_CLASSIFY(optimised.net().loops().size() > circuit.net().loops().size(), "closes a loop");
  RC_ASSERT(joinable::equal(optimised, normal_form(circuit)));
}

// `nets` draws from all circuits, whether or not the pass has anything to do in them.
RC_GTEST_PROP(CancelNegations, IgnoresPortNumbers, ()) {
  const Net circuit = *joinable::generate::nets(joinable::family_of(specification()));
  const Net renamed = joinable::rename(circuit, *joinable::generate::renamings(circuit));
  RC_ASSERT(joinable::isomorphic(cancel_negations(circuit), cancel_negations(renamed)));
}

}  // namespace
