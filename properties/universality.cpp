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

RivalSource::RivalSource(const Square& square)
    : square_(square), family_(family_around(square.corner())) {
  if (!commutes(square)) {
    throw Error("a square that does not commute has no rivals");
  }
  pushout_ = std::get<Square>(pushout(square.f(), square.g()));
}

std::optional<Rival> RivalSource::try_square(sampling::Dice& dice, std::size_t number) const {
  const Net& apex = pushout_.corner();
  const Net& corner = square_.corner();
  Square other = pushout_;
  if (number == 1) {
    const Net copies = corner + shift(corner, corner.fresh_port());
    other = sampling::followed_by(other, inclusion(apex, {}, shift(copies, apex.fresh_port())));
  } else if (number > 1) {
    other = sampling::followed_by(other,
                                  sampling::random_morphism_from(dice, family_, apex, rival_cells));
  }
  const int mediators = count_mediators(square_, other);
  return mediators == 1 ? std::nullopt : std::optional(Rival{std::move(other), mediators > 1});
}

std::optional<Rival> find_rival(sampling::Dice& dice, const Square& square, std::size_t count) {
  const RivalSource source(square);
  for (std::size_t number = 0; number < count; ++number) {
    if (std::optional<Rival> rival = source.try_square(dice, number)) {
      return rival;
    }
  }
  return std::nullopt;
}

bool closes_loop_jointly(const Square& square) {
  return square.corner().loops().size() + square.f().source().loops().size() >
         square.f().target().loops().size() + square.g().target().loops().size();
}

}  // namespace joinable
