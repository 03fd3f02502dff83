// The laws of section 2: execution and Ex-composition. The library computes both by walking; here
// they are worked out again from the paper's formulas and from its Algorithm 1.
#include <algorithm>

#include "properties/laws/support.hpp"
#include "properties/sampling/nets.hpp"

namespace joinable::law {
namespace {

std::vector<Port> listed(std::span<const Port> ports) { return {ports.begin(), ports.end()}; }

/// A partial injection from outputs of `f` back to inputs, away from an earlier one.
PartialInjection feedback(sampling::Dice& dice, const PartialInjection& f,
                          const PartialInjection& earlier = {}) {
  return sampling::random_seam(dice, except(listed(f.codomain()), earlier.domain()),
                               except(listed(f.domain()), earlier.codomain()));
}

void execution_follows_its_formula() {
  const PartialInjection f = draw_injection();
  sampling::Dice dice = draw_dice();
  const PartialInjection g = feedback(dice, f);
  const std::vector<Port> a = except(listed(f.domain()), g.codomain());
  const std::vector<Port> c = except(listed(f.codomain()), g.domain());
  PartialInjection power = f;
  PartialInjection sum;
  for (std::size_t n = 0; n <= g.size(); ++n) {
    const PartialInjection longer = sum + restriction(power, a, c);
    expect(execution(f, g, n) == longer, "Ex_n is not the sum of the f (g f)^i");
    expect(refines(longer, sum), "Ex_n does not increase");
    note(n > 1 && longer.size() > sum.size(), "long path");
    sum = longer;
    power = compose(power, compose(g, f));
  }
  expect(execution(f, g) == sum, "Ex is not the limit of the Ex_n");
  expect(sum.size() == a.size(), "Ex is not defined on all of A");
}

void execution_is_associative() {
  const PartialInjection f = draw_injection();
  sampling::Dice dice = draw_dice();
  const PartialInjection g = feedback(dice, f);
  const PartialInjection h = feedback(dice, f, g);
  const PartialInjection at_once = execution(f, g + h);
  expect(execution(execution(f, g), h) == at_once, "Ex(Ex(f, g), h) is not Ex(f, g + h)");
  expect(execution(execution(f, h), g) == at_once, "Ex(Ex(f, h), g) is not Ex(f, g + h)");
  note(g.size() > 0 && h.size() > 0 && at_once.size() > 0, "both feedbacks");
}

void execution_passes_over_sums() {
  const PartialInjection whole = draw_injection();
  sampling::Dice dice = draw_dice();
  std::vector<Port> some = listed(whole.domain());
  some.resize(dice.below(some.size() + 1));
  const PartialInjection f = restriction(whole, some, whole.codomain());
  const PartialInjection h =
      restriction(whole, except(listed(whole.domain()), some), whole.codomain());
  const PartialInjection g = feedback(dice, f);
  expect(h + execution(f, g) == execution(f + h, g), "h + Ex(f, g) is not Ex(f + h, g)");
  note(g.size() > 0 && h.size() > 0, "feedback and a further part");
}

WPermutation by_formula(const WPermutation& sigma, const PartialInjection& f,
                        const WPermutation& tau) {
  const PartialInjection across = f + inverse(f);
  const PartialInjection along = as_injection(sigma + tau);
  std::vector<PortPair> wires;
  std::vector<Port> loops;
  for (const auto& [from, to] : execution(along, across).graph()) {
    if (from == to) {
      loops.push_back(from);
    } else if (from < to) {
      wires.emplace_back(from, to);
    }
  }
  // A closed cycle has a double orbit in each direction. Only one of them holds its least port.
  for (const Port start : across.domain()) {
    std::optional<Port> port = start;
    do {
      const Port far_end = *along.image(*port);
      port = far_end > start ? across.image(far_end) : std::nullopt;
    } while (port && *port > start);
    if (port == start) {
      loops.push_back(start);
    }
  }
  return WPermutation(wires, loops);
}

WPermutation by_algorithm_1(const WPermutation& sigma, const PartialInjection& f,
                            const WPermutation& tau) {
  const WPermutation both_sides = sigma + tau;
  std::vector<PortPair> wires = both_sides.wires();
  std::vector<Port> loops = listed(both_sides.loops());
  const auto take_wire_at = [&](Port port) {
    const auto wire = std::ranges::find_if(
        wires, [&](const PortPair& ends) { return ends.first == port || ends.second == port; });
    const Port other_end = wire->first == port ? wire->second : wire->first;
    wires.erase(wire);
    return other_end;
  };
  for (const auto& [p, image] : f.graph()) {
    if (const Port q = take_wire_at(p); q == image) {
      loops.push_back(std::min(p, image));
    } else {
      const Port other_q = take_wire_at(image);
      wires.emplace_back(q, other_q);
    }
  }
  return WPermutation(wires, loops);
}

void ex_composition_follows_formula_and_algorithm() {
  const Net r = draw_wiring_above(Net());
  const Net s = draw_wiring_above(r);
  const PartialInjection f = draw_seams(r, s, Net()).f;
  const WPermutation composed = ex_compose(r.wiring(), f, s.wiring());
  expect(composed == by_formula(r.wiring(), f, s.wiring()), "the formula gives something else");
  expect(composed == by_algorithm_1(r.wiring(), f, s.wiring()), "Algorithm 1 gives something else");
  note(composed.loops().size() > r.loops().size() + s.loops().size(), "new loop");
}

void ex_composition_is_associative() {
  const Net r = draw_wiring_above(Net());
  const Net s = draw_wiring_above(r);
  const Net t = draw_wiring_above(r + s);
  const auto [f, g, h] = draw_seams(r, s, t);
  const WPermutation& sigma = r.wiring();
  const WPermutation& tau = s.wiring();
  const WPermutation& rho = t.wiring();
  const WPermutation whole = ex_compose(sigma, f + g, ex_compose(tau, h, rho));
  expect(whole == ex_compose(ex_compose(sigma, f, tau), g + h, rho), "(sigma tau) rho differs");
  expect(whole == ex_compose(ex_compose(sigma, g, rho), f + inverse(h), tau),
         "(sigma rho) tau differs");
  note(whole.loops().size() > (r + s + t).loops().size(), "new loop");
}

Law without_nets(const char* name, const char* case_of_note, void (*property)()) {
  return {name, {case_of_note}, [property](const NetFamily&) { property(); }};
}

}  // namespace

std::vector<Law> permutation_laws() {
  return {
      without_nets("execution_follows_its_formula", "long path", execution_follows_its_formula),
      without_nets("execution_is_associative", "both feedbacks", execution_is_associative),
      without_nets("execution_passes_over_sums", "feedback and a further part",
                   execution_passes_over_sums),
      without_nets("ex_composition_follows_formula_and_algorithm", "new loop",
                   ex_composition_follows_formula_and_algorithm),
      without_nets("ex_composition_is_associative", "new loop", ex_composition_is_associative),
  };
}

}  // namespace joinable::law
