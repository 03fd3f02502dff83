// Tries the universal property of a square on other commuting squares, by counting mediating
// morphisms. This follows the definition of a pushout, where `is_pushout` follows a theorem.
#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "joinable/net_family.hpp"
#include "joinable/pushout.hpp"
#include "properties/sampling/dice.hpp"

namespace joinable {

/// A commuting square on the same span that has no mediating morphism, or several.
struct Rival {
  Square square;
  bool has_several_mediators = false;
};

/// "a commuting square has no mediating morphism", or "... has two".
std::string describe(const Rival& rival);
/// The four nets and the four maps, as statements of the rule language.
std::string shown(const Square& square);

/// The commuting squares on the span of a given one, which must commute too.
class RivalSource {
 public:
  explicit RivalSource(const Square& square);

  /// Draws the square with this number, and gives it if it is a rival.
  [[nodiscard]] std::optional<Rival> try_square(sampling::Dice& dice, std::size_t number) const;

 private:
  Square square_;
  Square pushout_;
  NetFamily family_;
};

/// Tries the first `count` of those squares.
std::optional<Rival> find_rival(sampling::Dice& dice, const Square& square, std::size_t count);

/// Whether the corner of a square of inclusions has a loop that neither side has alone. This is the
/// one case in which two gluings form no pushout.
bool closes_loop_jointly(const Square& square);

}  // namespace joinable
