// What the laws are written with. Values are drawn through these functions, and not through
// RapidCheck's templates, so that only one file has to compile those.
#pragma once

#include <utility>
#include <vector>

#include "joinable/ac_net.hpp"
#include "joinable/laws.hpp"
#include "joinable/pushout.hpp"
#include "properties/sampling/dice.hpp"

namespace joinable::law {

/// Fails the current case with the message unless the condition holds.
void expect(bool condition, const char* message);
/// Counts the current case under `tag` if the condition holds.
void note(bool condition, const char* tag);

/// For the lesser choices of a case, such as a seam. They are made anew as the values shrink.
sampling::Dice draw_dice();
PartialInjection draw_injection();
Net draw_net(const NetFamily& family);
/// A w-permutation, as a net without cells whose carrier lies above that of `below`.
Net draw_wiring_above(const Net& below);
/// A net to glue to `below`. It is often wires alone, since that is how loops come about.
Net draw_part_above(const NetFamily& family, const Net& below);
AcNet draw_ac_net(const NetFamily& family);
Context draw_canonical_context(const NetFamily& family);
Sum draw_sum(const NetFamily& family);
Morphism draw_morphism(const NetFamily& family);
std::pair<Morphism, Morphism> draw_span(const NetFamily& family);
Square draw_commuting_square(const NetFamily& family);
System draw_system(const NetFamily& family, RuleShapes shapes);
Context draw_host(const System& system);

/// The ports of `ports` that are not in `taken`.
std::vector<Port> except(std::vector<Port> ports, std::span<const Port> taken);

/// Three pairwise seams between the ports of R, S and T: f: R -> S, g: R -> T and h: S -> T.
struct Seams {
  PartialInjection f;
  PartialInjection g;
  PartialInjection h;
};
Seams draw_seams(const Net& r, const Net& s, const Net& t);

std::vector<Law> permutation_laws();
std::vector<Law> gluing_laws();
std::vector<Law> reduction_laws();
std::vector<Law> pushout_laws();
std::vector<Law> notation_laws();

}  // namespace joinable::law
