// The laws of section 7: pushouts, complements, and reduction by double pushout.
#include <algorithm>

#include "joinable/double_pushout.hpp"
#include "properties/laws/support.hpp"
#include "properties/sampling/nets.hpp"
#include "properties/steps.hpp"
#include "properties/universality.hpp"

namespace joinable::law {
namespace {

bool stands_against_rivals(const Square& square) {
  sampling::Dice dice = draw_dice();
  return !find_rival(dice, square, 6);
}

void pushouts_are_universal(const NetFamily& family) {
  const auto [f, g] = draw_span(family);
  const auto glued = pushout(f, g);
  const Square* square = std::get_if<Square>(&glued);
  note(square == nullptr, "no pushout");
  expect((square == nullptr) == std::holds_alternative<NoPushout>(pushout(g, f)),
         "the order of the span decides whether it has a pushout");
  if (square != nullptr) {
    expect(commutes(*square), "the pushout does not commute");
    expect(stands_against_rivals(*square), "a commuting square has no mediator, or two");
    note(!is_almost_injective(f), "folding");
  }
}

void pushouts_are_recognised(const NetFamily& family) {
  const Square square = draw_commuting_square(family);
  expect(commutes(square), "the generated square does not commute");
  const bool is_universal = stands_against_rivals(square);
  expect(is_pushout(square) == is_universal, "is_pushout and the definition disagree");
  note(true, is_universal ? "pushout" : "no pushout");
}

void pushouts_are_stable_under_renaming(const NetFamily& family) {
  const Square square = draw_commuting_square(family);
  sampling::Dice dice = draw_dice();
  const Net& side = square.f().target();
  const Morphism iso = as_morphism(side, sampling::random_renaming(dice, side));
  const Square renamed(compose(iso, square.f()), square.g(), compose(square.h(), inverse(iso)),
                       square.k());
  expect(is_pushout(renamed) == is_pushout(square), "renaming one net changes the answer");
  note(is_pushout(square), "pushout");
}

/// Adds to `side` some wires that each join two of the `spare` ports, and gives their seam. Random
/// seams alone would seldom close a loop from two sides.
PartialInjection add_bridges(sampling::Dice& dice, std::vector<Port>& spare, Net& side,
                             Port& fresh) {
  std::vector<PortPair> seam;
  for (; spare.size() > 1 && dice.percent(70); fresh += 2) {
    side = side + Net({{fresh, fresh + 1}}, {}, {});
    for (const Port end : {fresh, fresh + 1}) {
      seam.emplace_back(spare.back(), end);
      spare.pop_back();
    }
  }
  return PartialInjection(seam);
}

/// The inclusions of R into its gluings to S and to S', and of those into its gluing to both.
Square draw_square_of_gluings(const NetFamily& family) {
  const Net r = draw_part_above(family, Net());
  Net s = draw_part_above(family, r);
  Net t = draw_part_above(family, r + s);
  Seams seams = draw_seams(r, s, t);
  if (sampling::Dice dice = draw_dice(); dice.percent(40)) {
    std::vector<Port> spare = r.free_ports();
    dice.shuffle(spare);
    Port fresh = (r + s + t).fresh_port();
    seams.f = add_bridges(dice, spare, s, fresh);
    seams.g = add_bridges(dice, spare, t, fresh);
  }
  const Morphism f = inclusion(r, seams.f, s);
  const Morphism g = inclusion(r, seams.g, t);
  // The two orders of gluing give one corner, but may name its new loops differently.
  const Morphism h = inclusion(f.target(), seams.g, t);
  const Morphism other = inclusion(g.target(), seams.f, s);
  std::vector<PortPair> loop_names;
  for (const Port port : r.carrier()) {
    loop_names.emplace_back(other(g(port)), h(f(port)));
  }
  const Morphism k = Morphism::from_function(g.target(), h.target(), [&](Port port) {
    const auto named = std::ranges::find(loop_names, other(port), &PortPair::first);
    return named == loop_names.end() ? other(port) : named->second;
  });
  return {f, g, h, k};
}

void gluings_form_a_pushout(const NetFamily& family) {
  const Square square = draw_square_of_gluings(family);
  expect(commutes(square), "the square of inclusions does not commute");
  expect(stands_against_rivals(square) != closes_loop_jointly(square),
         "it is not the loops closed jointly that decide whether the square is a pushout");
  note(true, closes_loop_jointly(square) ? "loop closed jointly" : "pushout");
}

void complements_complete_pushouts(const NetFamily& family) {
  const Square gluings = draw_square_of_gluings(family);
  const std::optional<Square> found = pushout_complement(gluings.f(), gluings.h());
  expect(found || closes_loop_jointly(gluings), "a pushout has lost its complement");
  if (found) {
    expect(found->f() == gluings.f() && found->h() == gluings.h(), "the given sides have changed");
    expect(commutes(*found) && stands_against_rivals(*found), "the complement gives no pushout");
    expect(is_almost_injective(found->g()) && is_almost_injective(found->k()),
           "the new sides are not almost injective");
    note(!is_isomorphism(found->f()) && !is_isomorphism(found->g()), "both sides add");
  }
}

void double_pushout_is_reduction(const NetFamily& family) {
  const System system = draw_system(family, {.bare_wires = true, .loops = true, .sums = true});
  const Context host = draw_host(system);
  const std::vector<TakenStep> steps = take_all_steps(system, host);
  if (steps.empty()) {
    return;
  }
  const auto [step, result] = draw_dice().pick(steps);
  Sum reducts;
  for (const DoublePushout& squares :
       double_pushouts(system.rules[step.rule], step.branch, host, step.match)) {
    expect(equal(Context(squares.host(), host.interface()), host),
           "the left corner is not the host");
    reducts.emplace_back(squares.reduct(), host.interface());
    for (const Square* square : {&squares.left, &squares.right}) {
      expect(commutes(*square), "a square of the step does not commute");
      expect(stands_against_rivals(*square) != closes_loop_jointly(*square),
             "it is not the loops closed jointly that decide whether a square is a pushout");
      note(true, closes_loop_jointly(*square) ? "loop closed jointly" : "pushout");
    }
  }
  expect(equal_sums(reducts, result), "the double pushout and the gluing give different nets");
}

}  // namespace

std::vector<Law> pushout_laws() {
  return {
      {"pushouts_are_universal", {"no pushout", "folding"}, pushouts_are_universal},
      {"pushouts_are_recognised", {"pushout", "no pushout"}, pushouts_are_recognised},
      {"pushouts_are_stable_under_renaming", {"pushout"}, pushouts_are_stable_under_renaming},
      {"gluings_form_a_pushout", {"pushout", "loop closed jointly"}, gluings_form_a_pushout},
      {"complements_complete_pushouts", {"both sides add"}, complements_complete_pushouts},
      {"double_pushout_is_reduction",
       {"pushout", "loop closed jointly"},
       double_pushout_is_reduction},
  };
}

}  // namespace joinable::law
