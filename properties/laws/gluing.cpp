// The laws of sections 4 and 6: gluing, cutting, subnets, extension of morphisms, and Ex-collapse.
#include "properties/laws/support.hpp"
#include "properties/sampling/nets.hpp"

namespace joinable::law {
namespace {

/// Two nets and a seam.
struct Gluing {
  Net r;
  PartialInjection f;
  Net s;

  [[nodiscard]] Net net() const { return glue(r, f, s); }
  [[nodiscard]] bool closes_loop() const {
    return net().loops().size() > r.loops().size() + s.loops().size();
  }
};

Gluing draw_gluing_to(const NetFamily& family, const Net& r) {
  const Net s = draw_part_above(family, r);
  return {r, draw_seams(r, s, Net()).f, s};
}

Gluing draw_gluing(const NetFamily& family) {
  return draw_gluing_to(family, draw_part_above(family, Net()));
}

void only_the_empty_net_is_neutral(const NetFamily& family) {
  const Gluing gluing = draw_gluing(family);
  const bool adds_nothing = gluing.s == Net();
  expect((gluing.net() == gluing.r) == adds_nothing, "R = R glued to S does not mean S = 0");
  expect((gluing.net() == Net()) == (adds_nothing && gluing.r == Net()),
         "0 is the gluing of other nets than 0 and 0");
  note(adds_nothing, "empty net");
  note(gluing.f.size() > 0, "seam");
}

void gluing_is_commutative(const NetFamily& family) {
  const Gluing gluing = draw_gluing(family);
  const Context r(gluing.r, {gluing.f.domain().begin(), gluing.f.domain().end()});
  const Context s(gluing.s, {gluing.f.codomain().begin(), gluing.f.codomain().end()});
  expect(glue(r, s) == gluing.net(), "the gluing is not that of its two contexts");
  expect(glue(s, r) == gluing.net(), "the order of the contexts matters");
  note(gluing.closes_loop(), "new loop");
}

void gluing_is_associative(const NetFamily& family) {
  const Net r = draw_part_above(family, Net());
  const Net s = draw_part_above(family, r);
  const Net t = draw_part_above(family, r + s);
  const auto [f, g, h] = draw_seams(r, s, t);
  const Net whole = glue(r, f + g, glue(s, h, t));
  expect(whole == glue(glue(r, f, s), g + h, t), "(R S) T differs from R (S T)");
  expect(whole == glue(glue(r, g, t), f + inverse(h), s), "(R T) S differs from R (S T)");
  note(whole.loops().size() > (r + s + t).loops().size(), "new loop");
  note(f.size() > 0 && g.size() > 0 && h.size() > 0, "three seams");
}

void gluing_undoes_cutting(const NetFamily& family) {
  const Net net = draw_net(family);
  sampling::Dice dice = draw_dice();
  std::vector<std::uint32_t> cells;
  for (std::uint32_t cell = 0; cell < net.cells().size(); ++cell) {
    if (dice.percent(50)) {
      cells.push_back(cell);
    }
  }
  const Cutting parts = cut(net, cells);
  expect(glue(parts.inside, parts.seam, parts.outside) == net, "the parts give another net");
  expect(parts.inside.cells().size() == cells.size(), "the inside has other cells");
  note(parts.seam.size() > 0, "seam");
}

void subnets_are_preordered(const NetFamily& family) {
  const Gluing first = draw_gluing(family);
  const Gluing second = draw_gluing_to(family, first.net());
  expect(is_subnet(first.r, first.r), "R is no subnet of itself");
  expect(is_subnet(first.r, first.net()), "R is no subnet of its gluing");
  expect(is_subnet(first.r, second.net()), "the subnet relation is not transitive");
  expect(first.s.cells().empty() || !is_subnet(first.net(), first.r),
         "a net is a subnet of one with fewer cells");
  note(first.closes_loop() || second.closes_loop(), "new loop");
}

void morphisms_extend_along_gluings(const NetFamily& family) {
  const Morphism alpha = draw_morphism(family);
  const Gluing gluing = draw_gluing_to(family, alpha.target());
  const Morphism extended = extend(alpha, gluing.f, gluing.s);
  expect(extended.source() == alpha.source() && extended.target() == gluing.net(),
         "the extension has other ends");
  for (const auto& [port, image] : alpha.graph()) {
    expect(gluing.f.image(image) || extended(port) == image, "a port that stays has a new image");
  }
  expect(extended == compose(inclusion(gluing.r, gluing.f, gluing.s), alpha),
         "the extension is not the morphism followed by the inclusion");
  note(gluing.closes_loop(), "new loop");
  note(!is_almost_injective(alpha), "folding");
}

void almost_injective_morphisms_split(const NetFamily& family) {
  const Gluing gluing = draw_gluing(family);
  expect(is_almost_injective(inclusion(gluing.r, gluing.f, gluing.s)),
         "an inclusion map is not almost injective");
  const Morphism alpha = draw_morphism(family);
  if (is_almost_injective(alpha)) {
    const Decomposition parts = decompose(alpha);
    const Morphism again =
        extend(as_morphism(alpha.source(), parts.renaming), parts.seam, parts.rest);
    expect(again.target() == alpha.target(), "the parts give another target");
    for (const auto& [port, image] : alpha.graph()) {
      const bool is_loop = alpha.target().peer(image) == image;
      expect(is_loop ? again.target().peer(again(port)) == again(port) : again(port) == image,
             "the renaming and the inclusion give another morphism");
    }
    note(!is_isomorphism(alpha), "proper subnet");
  }
}

WPermutation moved_up(const WPermutation& sigma, Port offset) {
  return shift(Net(sigma, LabelledPermutation()), offset).wiring();
}

Port above(const AcNet& net) { return Net(net.axioms(), net.cells()).fresh_port(); }

void ex_collapse_follows_its_formula(const NetFamily& family) {
  const AcNet net = draw_ac_net(family);
  const Port offset = above(net) + draw_dice().below(100);
  std::vector<PortPair> delocation;
  for (const Port port : net.cuts().domain()) {
    delocation.emplace_back(port, port + offset);
  }
  const Net collapsed(
      ex_compose(net.axioms(), PartialInjection(delocation), moved_up(net.cuts(), offset)),
      net.cells());
  expect(ex_collapse(net) == collapsed, "the formula gives another net");
  expect(cut_free(collapsed).cuts().wire_count() == 0, "the cut-free net has a cut");
  expect(ex_equivalent(cut_free(collapsed), net), "the cut-free net is not Ex-equivalent");
  note(collapsed.loops().size() > net.axioms().loops().size(), "new loop");
}

void ex_collapse_turns_juxtaposition_into_gluing(const NetFamily& family) {
  const NetFamily of = draw_dice().percent(30) ? NetFamily{} : family;
  const AcNet r = draw_ac_net(of);
  const AcNet drawn = draw_ac_net(of);
  const Net uncut = shift(Net(drawn.axioms(), drawn.cells()), above(r));
  const AcNet s(uncut.wiring(), moved_up(drawn.cuts(), above(r)), uncut.cell_permutation());
  sampling::Dice dice = draw_dice();
  const Gluing gluing{ex_collapse(r), sampling::random_seam(dice, r.free_ports(), s.free_ports()),
                      ex_collapse(s)};
  const AcNet both_nets = juxtapose(r, {gluing.f.domain().begin(), gluing.f.domain().end()}, s,
                                    {gluing.f.codomain().begin(), gluing.f.codomain().end()});
  expect(ex_collapse(both_nets) == gluing.net(), "the collapse is not the gluing of the collapses");
  note(gluing.closes_loop(), "new loop");
  note(r.cuts().wire_count() > 0 && gluing.f.size() > 0, "old and new cuts");
}

}  // namespace

std::vector<Law> gluing_laws() {
  return {
      {"only_the_empty_net_is_neutral", {"empty net", "seam"}, only_the_empty_net_is_neutral},
      {"gluing_is_commutative", {"new loop"}, gluing_is_commutative},
      {"gluing_is_associative", {"new loop", "three seams"}, gluing_is_associative},
      {"gluing_undoes_cutting", {"seam"}, gluing_undoes_cutting},
      {"subnets_are_preordered", {"new loop"}, subnets_are_preordered},
      {"morphisms_extend_along_gluings", {"new loop", "folding"}, morphisms_extend_along_gluings},
      {"almost_injective_morphisms_split", {"proper subnet"}, almost_injective_morphisms_split},
      {"ex_collapse_follows_its_formula", {"new loop"}, ex_collapse_follows_its_formula},
      {"ex_collapse_turns_juxtaposition_into_gluing",
       {"new loop", "old and new cuts"},
       ex_collapse_turns_juxtaposition_into_gluing},
  };
}

}  // namespace joinable::law
