// Each generator pairs a sampler of sampling/ with a shrinker of shrinking/.
#include "joinable/generators.hpp"

#include "properties/generator.hpp"
#include "properties/sampling/hosts.hpp"
#include "properties/sampling/members.hpp"
#include "properties/sampling/morphisms.hpp"
#include "properties/sampling/nets.hpp"
#include "properties/sampling/rules.hpp"
#include "properties/shrinking/members.hpp"
#include "properties/shrinking/morphisms.hpp"
#include "properties/shrinking/nets.hpp"
#include "properties/shrinking/rules.hpp"

namespace joinable::generate {
namespace {

using sampling::Dice;
using shrinking::if_in_range;

constexpr std::uint32_t nominal_orbits = 12;

/// Right sides are a third as large as nets.
Rule sized_rule(Dice& dice, const NetFamily& family, const RuleShapes& shapes, int size) {
  return sampling::random_rule(dice, family, shapes, 1 + scaled(family.max_cells, size) / 3);
}

/// `sample` takes the dice, the family and the most cells; `shrink` the family and a value.
template <class T, class Sample, class Shrink>
rc::Gen<T> over_family(const NetFamily& family, Sample sample, Shrink shrink) {
  sampling::require_consistent(family);
  return generator<T>(
      {[=](Dice& dice, int size) { return sample(dice, family, scaled(family.max_cells, size)); },
       [=](const T& value) { return shrink(family, value); }});
}

}  // namespace

rc::Gen<PartialInjection> partial_injections() {
  return generator<PartialInjection>({[](Dice& dice, int size) {
                                        return sampling::random_injection(
                                            dice, scaled(2 * nominal_orbits, size));
                                      },
                                      shrinking::smaller_injections});
}

rc::Gen<WPermutation> w_permutations() {
  return generator<WPermutation>({[](Dice& dice, int size) {
                                    return sampling::random_w_permutation(
                                        dice, scaled(nominal_orbits, size));
                                  },
                                  shrinking::smaller_w_permutations});
}

rc::Gen<Net> nets(const NetFamily& family) {
  const auto sample = [](Dice& dice, const NetFamily& of, std::uint32_t cells) {
    return sampling::random_context(dice, of, cells).net();
  };
  return over_family<Net>(family, sample, shrinking::smaller_nets);
}

rc::Gen<AcNet> ac_nets(const NetFamily& family) {
  return over_family<AcNet>(family, sampling::random_ac_net, shrinking::smaller_ac_nets);
}

rc::Gen<Context> contexts(const NetFamily& family) {
  const auto sample = [](Dice& dice, const NetFamily& of, std::uint32_t cells) {
    const Context whole = sampling::random_context(dice, of, cells);
    Interface interface = whole.interface();
    interface.resize(dice.below(interface.size() + 1));
    return Context(whole.net(), std::move(interface));
  };
  return over_family<Context>(family, sample, shrinking::smaller_contexts);
}

rc::Gen<Context> canonical_contexts(const NetFamily& family) {
  return over_family<Context>(family, sampling::random_context, shrinking::smaller_contexts);
}

rc::Gen<Sum> sums(const NetFamily& family) {
  return over_family<Sum>(family, sampling::random_sum, [](const NetFamily& of, const Sum& sum) {
    shrinking::Shrinks<Sum> shrinks;
    shrinking::add_wrapped(shrinks, shrinking::smaller_sums(sum), [&of](const Sum& smaller) {
      return sampling::respects(of, smaller) ? std::optional(smaller) : std::nullopt;
    });
    return shrinks;
  });
}

rc::Gen<PartialInjection> renamings(const Net& net) {
  return generator<PartialInjection>(
      {[net](Dice& dice, int) { return sampling::random_renaming(dice, net); },
       shrinking::tamer_renamings});
}

rc::Gen<Morphism> morphisms(const NetFamily& family) {
  const auto shrink = [](const NetFamily& of, const Morphism& f) {
    shrinking::Shrinks<Morphism> shrinks;
    shrinking::add_wrapped(shrinks, shrinking::smaller_diagrams({{0, 1, f}}),
                           [&of](const shrinking::Arrows& arrows) {
                             return if_in_range(of, arrows[0].map.target(), arrows[0].map);
                           });
    return shrinks;
  };
  return over_family<Morphism>(family, sampling::random_morphism, shrink);
}

rc::Gen<MorphismSpan> spans(const NetFamily& family) {
  const auto sample = [](Dice& dice, const NetFamily& of, std::uint32_t cells) {
    auto [f, g] = sampling::random_span(dice, of, cells);
    return MorphismSpan{std::move(f), std::move(g)};
  };
  const auto shrink = [](const NetFamily& of, const MorphismSpan& span) {
    shrinking::Shrinks<MorphismSpan> shrinks;
    shrinking::add_wrapped(shrinks, shrinking::smaller_diagrams({{0, 1, span.f}, {0, 2, span.g}}),
                           [&of](const shrinking::Arrows& arrows) {
                             const auto g = if_in_range(of, arrows[1].map.target(), arrows[1].map);
                             return g ? if_in_range(of, arrows[0].map.target(),
                                                    MorphismSpan{arrows[0].map, *g})
                                      : std::nullopt;
                           });
    return shrinks;
  };
  return over_family<MorphismSpan>(family, sample, shrink);
}

rc::Gen<Square> commuting_squares(const NetFamily& family) {
  return over_family<Square>(
      family, sampling::random_commuting_square, [](const NetFamily& of, const Square& square) {
        shrinking::Shrinks<Square> shrinks;
        shrinking::add_wrapped(
            shrinks, shrinking::smaller_squares(square),
            [&of](const Square& next) { return if_in_range(of, next.corner(), next); });
        return shrinks;
      });
}

rc::Gen<Rule> rules(const NetFamily& family, RuleShapes shapes) {
  sampling::require_left_sides(family, shapes);
  return generator<Rule>(
      {[=](Dice& dice, int size) { return sized_rule(dice, family, shapes, size); },
       [=](const Rule& rule) { return shrinking::smaller_rules(family, shapes, rule); }});
}

rc::Gen<System> systems(const NetFamily& family, RuleShapes shapes, std::uint32_t max_rules) {
  sampling::require_left_sides(family, shapes);
  if (max_rules == 0) {
    throw Error("a generated system has at least one rule");
  }
  return generator<System>(
      {[=](Dice& dice, int size) {
         System system = sampling::empty_system(family);
         for (std::uint32_t count = 1 + dice.below(max_rules); count > 0; --count) {
           system.rules.push_back(sized_rule(dice, family, shapes, size));
         }
         return system;
       },
       [=](const System& system) { return shrinking::smaller_systems(family, shapes, system); }});
}

rc::Gen<Context> hosts(const System& system, std::uint32_t max_cells) {
  const auto sampler = std::make_shared<const sampling::HostSampler>(system);
  return generator<Context>(
      {[=](Dice& dice, int size) { return (*sampler)(dice, scaled(max_cells, size)); },
       [=](const Context& host) { return shrinking::smaller_contexts(sampler->family(), host); }});
}

rc::Gen<NamedSum> members(const Document& document, const std::string& family,
                          std::uint32_t max_cells) {
  Document extended{.sources = {{document.sources.empty() ? "" : document.sources[0].path, ""}},
                    .system = document.system,
                    .nets = document.nets,
                    .families = document.families};
  const std::size_t position = families::family_named(extended, family);
  const auto grammar = std::make_shared<const families::Grammar>(extended, position);
  if (grammar->is_empty()) {
    throw Error("no member of the family " + family + " can be made");
  }
  const auto sample = [=](Dice& dice, int size) {
    return sampling::random_member(dice, *grammar, dice.below(scaled(max_cells, size) + 1UL));
  };
  const auto shrink = [=](const Member& member) {
    return shrinking::smaller_members(*grammar, member);
  };
  return rc::gen::map(generator<Member>({sample, shrink}),
                      [grammar, ports = extended.families[position].ports](const Member& member) {
                        return NamedSum{ports, {to_context(grammar->graph(member))}};
                      });
}

}  // namespace joinable::generate
