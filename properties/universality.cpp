// Every commuting square is the pushout P followed by a morphism, so the rivals are drawn that way.
// The first two are P itself, which shows a corner T that identifies or attaches too much, and P
// beside two copies of T, which shows a T with a component to spare.
#include "properties/universality.hpp"

#include <algorithm>
#include <map>

#include "properties/sampling/morphisms.hpp"

namespace joinable {
namespace {

constexpr std::uint32_t rival_cells = 3;

/// Counts no further than 2.
int count_mediators(const Square& square, const Square& other) {
  std::map<Port, Port> forced;
  const auto force = [&](const Morphism& side, const Morphism& other_side) {
    return std::ranges::all_of(side.graph(), [&](const PortPair& pair) {
      const Port image = other_side(pair.first);
      return forced.emplace(pair.second, image).first->second == image;
    });
  };
  int count = 0;
  if (force(square.h(), other.h()) && force(square.k(), other.k())) {
    for_each_morphism(square.corner(), other.corner(), [&](const Morphism&) { return ++count < 2; },
                      MorphismKind::any, {forced.begin(), forced.end()});
  }
  return count;
}

NetFamily family_around(const Net& net) {
  NetFamily family;
  for (const Cell& cell : net.cells()) {
    family.symbols.push_back(cell.symbol);
  }
  std::ranges::sort(family.symbols);
  family.symbols.erase(std::ranges::unique(family.symbols).begin(), family.symbols.end());
  return family;
}

}  // namespace

std::string describe(const Rival& rival) {
  return rival.has_several_mediators ? "a commuting square has two mediating morphisms"
                                     : "a commuting square has no mediating morphism";
}

std::optional<Rival> find_rival(sampling::Dice& dice, const Square& square, std::size_t count) {
  const auto glued = pushout(square.f(), square.g());
  const Square* least = std::get_if<Square>(&glued);
  if (least == nullptr) {
    throw Error("a square that does not commute has no rivals");
  }
  const Net& apex = least->corner();
  const Net& corner = square.corner();
  const NetFamily family = family_around(corner);
  for (std::size_t i = 0; i < count; ++i) {
    const Morphism onward =
        i == 0   ? identity(apex)
        : i == 1 ? inclusion(apex, {},
                             shift(corner + shift(corner, corner.fresh_port()), apex.fresh_port()))
                 : sampling::random_morphism_from(dice, family, apex, rival_cells);
    Square other = sampling::followed_by(*least, onward);
    if (const int mediators = count_mediators(square, other); mediators != 1) {
      return Rival{std::move(other), mediators > 1};
    }
  }
  return std::nullopt;
}

bool closes_loop_jointly(const Square& square) {
  return square.corner().loops().size() + square.f().source().loops().size() >
         square.f().target().loops().size() + square.g().target().loops().size();
}

}  // namespace joinable
