// A morphism folds its source and includes the result in a larger net, up to renaming, so random
// ones are composed from those moves. Every commuting square is a pushout followed by a morphism.
#include "properties/sampling/morphisms.hpp"

#include <algorithm>
#include <map>

#include "properties/sampling/nets.hpp"

namespace joinable::sampling {
namespace {

constexpr int seam_tries = 8;
constexpr int fold_tries = 4;
constexpr int span_tries = 4;

Morphism random_inclusion(Dice& dice, const NetFamily& family, const Net& source,
                          std::uint32_t new_cells) {
  Draft draft(family);
  add_random_cells(dice, family, draft, dice.below(new_cells + std::size_t{1}));
  if (dice.percent(40)) {
    draft.add_bare_wire();
  }
  const Net rest = shift(complete(dice, std::move(draft)).net(), source.fresh_port());
  std::vector<PortPair> wanted = random_seam(dice, source.free_ports(), rest.free_ports()).graph();
  wanted.resize(std::min<std::size_t>(wanted.size(), seam_tries));
  PartialInjection seam;
  for (const PortPair& pair : wanted) {
    PartialInjection longer = seam + PartialInjection(std::vector{pair});
    if (contains(family, glue(source, longer, rest))) {
      seam = std::move(longer);
    }
  }
  return inclusion(source, seam, rest);
}

/// The least quotient that identifies two ports, as a pushout of two wires against one.
std::optional<Morphism> identifying(const Net& net, Port a, Port b) {
  const Net two_wires({{0, 1}, {2, 3}}, {}, {});
  const auto onto = [&](const Net& target, Port first, Port second) {
    const std::vector<Port> images{first, target.peer(first), second, target.peer(second)};
    return Morphism::from_function(two_wires, target, [&](Port port) { return images[port]; });
  };
  const auto folded = pushout(onto(net, a, b), onto(Net({{0, 1}}, {}, {}), 0, 0));
  const Square* square = std::get_if<Square>(&folded);
  return square != nullptr ? std::optional(square->h()) : std::nullopt;
}

Morphism random_folding(Dice& dice, const NetFamily& family, const Net& source) {
  for (int i = 0; i < fold_tries && !source.carrier().empty(); ++i) {
    const Port a = dice.pick(source.carrier());
    const Port b = dice.pick(source.carrier());
    if (auto fold = identifying(source, a, b); fold && contains(family, fold->target())) {
      return *fold;
    }
  }
  return identity(source);
}

/// The source is one or two copies of parts of the target, with some wires cut.
Morphism random_morphism_into(Dice& dice, const Net& target) {
  std::vector<Port> image;
  std::vector<PortPair> wires;
  std::vector<Cell> cells;
  std::vector<Port> loops;
  const auto port_over = [&](Port port) {
    image.push_back(port);
    return Port{image.size() - 1};
  };
  for (std::uint32_t copies = 1 + dice.below(2); copies > 0; --copies) {
    std::map<Port, Port> unwired;
    for (Cell cell : target.cells()) {
      if (dice.percent(60)) {
        for (Port& port : cell.ports) {
          port = unwired.emplace(port, port_over(port)).first->second;
        }
        cells.push_back(std::move(cell));
      }
    }
    while (!unwired.empty()) {
      const auto [original, copy] = *unwired.begin();
      unwired.erase(unwired.begin());
      const Port peer = target.peer(original);
      const bool is_kept = unwired.contains(peer) && dice.percent(80);
      wires.emplace_back(copy, is_kept ? unwired.extract(peer).mapped() : port_over(peer));
    }
  }
  while (!target.carrier().empty() && dice.percent(40)) {
    const Port port = dice.pick(target.carrier());
    const Port copy = port_over(port);
    if (target.peer(port) == port && dice.percent(50)) {
      loops.push_back(copy);
    } else {
      wires.emplace_back(copy, port_over(target.peer(port)));
    }
  }
  return Morphism::from_function(Net(wires, std::move(cells), loops), target,
                                 [&](Port port) { return image[port]; });
}

}  // namespace

Morphism random_morphism_from(Dice& dice, const NetFamily& family, const Net& source,
                              std::uint32_t new_cells) {
  Morphism f = identity(source);
  if (dice.percent(70)) {
    f = random_inclusion(dice, family, source, new_cells);
  }
  while (dice.percent(30)) {
    f = compose(random_folding(dice, family, f.target()), f);
  }
  return compose(as_morphism(f.target(), random_renaming(dice, f.target())), f);
}

Morphism random_morphism(Dice& dice, const NetFamily& family, std::uint32_t max_cells) {
  const Net net = random_context(dice, family, (max_cells + 1) / 2).net();
  return dice.percent(50) ? random_morphism_into(dice, net)
                          : random_morphism_from(dice, family, net, max_cells / 2);
}

std::pair<Morphism, Morphism> random_span(Dice& dice, const NetFamily& family,
                                          std::uint32_t max_cells) {
  Morphism f = random_morphism(dice, family, (max_cells + 1) / 2);
  Morphism g = random_morphism_from(dice, family, f.source(), max_cells / 2);
  return {std::move(f), std::move(g)};
}

Square followed_by(const Square& square, const Morphism& u) {
  return {square.f(), square.g(), compose(u, square.h()), compose(u, square.k())};
}

Square random_commuting_square(Dice& dice, const NetFamily& family, std::uint32_t max_cells) {
  for (int i = 1;; ++i) {
    const auto [f, g] = random_span(dice, family, max_cells);
    // Along an identity there is always a pushout in the family.
    const auto glued = pushout(f, i < span_tries ? g : identity(f.source()));
    const Square* square = std::get_if<Square>(&glued);
    if (square != nullptr && (i >= span_tries || contains(family, square->corner()))) {
      return followed_by(*square,
                         random_morphism_from(dice, family, square->corner(), max_cells / 4));
    }
  }
}

}  // namespace joinable::sampling
