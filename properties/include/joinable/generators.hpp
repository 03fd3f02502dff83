// RapidCheck generators for the values of the library. Every value is built valid, so no case is
// discarded, and stays valid and in its family as it shrinks. A function that is given an
// inconsistent family throws Error.
#pragma once

#include <rapidcheck.h>

#include <iosfwd>

#include "joinable/ac_net.hpp"
#include "joinable/document.hpp"
#include "joinable/net_family.hpp"
#include "joinable/pushout.hpp"

namespace joinable {

/// Two morphisms with one source.
struct MorphismSpan {
  Morphism f;
  Morphism g;
};

namespace generate {

rc::Gen<PartialInjection> partial_injections();
rc::Gen<WPermutation> w_permutations();

/// Open and closed nets, with ports numbered at random. They shrink by dropping or bypassing a
/// cell, cutting a wire, dropping a loop or a bare wire, and lowering a parameter.
rc::Gen<Net> nets(const NetFamily& family);
/// AC nets whose Ex-collapse is in the family.
rc::Gen<AcNet> ac_nets(const NetFamily& family);
/// Nets with some of their free ports, or with all of them, in a random order.
rc::Gen<Context> contexts(const NetFamily& family);
rc::Gen<Context> canonical_contexts(const NetFamily& family);
/// Sums of up to three summands, the empty one included.
rc::Gen<Sum> sums(const NetFamily& family);
/// Renamings of the whole carrier of `net`. They shrink toward the identity.
rc::Gen<PartialInjection> renamings(const Net& net);

/// Renamings, inclusion maps, foldings and their composites, between nets of the family. These
/// three shrink in one net at a time, with every morphism kept a morphism.
rc::Gen<Morphism> morphisms(const NetFamily& family);
/// Some spans have a pushout, and some have none.
rc::Gen<MorphismSpan> spans(const NetFamily& family);
/// Some squares are pushouts, and some are not.
rc::Gen<Square> commuting_squares(const NetFamily& family);

/// Rules whose steps keep a net in the family, except that they may close loops if it has cycles,
/// and may leave its ranges.
rc::Gen<Rule> rules(const NetFamily& family, RuleShapes shapes = {});
/// Systems of one to `max_rules` such rules. They assume acyclic nets if the family is acyclic,
/// and otherwise ignore loops if it has none.
rc::Gen<System> systems(const NetFamily& family, RuleShapes shapes = {},
                        std::uint32_t max_rules = 3);

/// Canonical contexts that count for `system`, with left sides placed in them, apart and
/// overlapping, and parameters steered toward the guards. Two left sides may exceed `max_cells`
/// and are placed all the same. Hosts shrink like nets, so they may lose their redexes.
rc::Gen<Context> hosts(const System& system, std::uint32_t max_cells = NetFamily{}.max_cells);

/// Members of the document's family with this name, or its net with this name, with values within
/// their ranges. At RapidCheck's nominal size they have up to `max_cells` cells, unless all have
/// more. They shrink to other members. Throws Error if there is no such family.
rc::Gen<NamedSum> members(const Document& document, const std::string& family,
                          std::uint32_t max_cells = 40);

}  // namespace generate

/// How RapidCheck shows a counterexample: in the rule language, where that has a notation for it.
void showValue(const PartialInjection& f, std::ostream& out);
void showValue(const WPermutation& sigma, std::ostream& out);
void showValue(const Net& net, std::ostream& out);
void showValue(const AcNet& net, std::ostream& out);
void showValue(const Context& context, std::ostream& out);
void showValue(const NamedSum& sum, std::ostream& out);
void showValue(const Morphism& f, std::ostream& out);
void showValue(const MorphismSpan& span, std::ostream& out);
void showValue(const Square& square, std::ostream& out);
void showValue(const Rule& rule, std::ostream& out);
void showValue(const System& system, std::ostream& out);

}  // namespace joinable
