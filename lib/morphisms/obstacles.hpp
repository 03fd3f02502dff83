// Why a partial map has no extension of some kind. Plain data: the searches produce it, and the
// kernel of the checker reads it back from certificates.
#pragma once

#include <cstdint>
#include <optional>
#include <variant>
#include <vector>

#include "joinable/permutations.hpp"

namespace joinable::obstacle {

/// Forced images that break the definition. A chain starts with a given pair, and each further
/// pair lies across the wire from the one before, or in the same cell. Without a `rival`, the last
/// pair takes a cell port to an unlike port. With one, both end by giving one port two images.
struct Clash {
  static constexpr const char* kind = "clash";
  std::vector<PortPair> chain;
  std::vector<PortPair> rival;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("chain", self.chain);
    visit("rival", self.rival);
  }
};

/// Two ports that are forced to one image, which the kind of map forbids. Without `other`, a free
/// port that is forced to one that is not free, which no isomorphism does.
struct Collision {
  static constexpr const char* kind = "collision";
  Port port = 0;
  std::optional<Port> other;
  Port image = 0;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("port", self.port);
    visit("other", self.other);
    visit("image", self.image);
  }
};

/// The source has more cells or loops like that of `port` than the target. If the port is on a wire
/// between free ports, the source's other wires and loops fill the target.
struct Shortage {
  static constexpr const char* kind = "shortage";
  Port port = 0;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("port", self.port);
  }
};

/// Components of the source, untouched by the given pairs, that do not fit the target together.
/// Each list has corresponding ports of isomorphic components.
struct NoRoom {
  static constexpr const char* kind = "no-room";
  std::vector<std::vector<Port>> copies;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("copies", self.copies);
  }
};

/// One round of telling cells apart by what every isomorphism keeps: their paths from the cells
/// that look like that of `seed`, or without one, their round trips under the turn of this number.
struct Refinement {
  std::optional<Port> seed;
  std::uint32_t turn = 0;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("seed", self.seed);
    visit("turn", self.turn);
  }
};

/// The component of `port` has more copies in its own net than in the other. The rest makes them
/// quick to count: refinements that leave few nodes like that of `port`, and automorphisms of the
/// component, each as a port and its image, that show many of those to be interchangeable.
struct Surplus {
  static constexpr const char* kind = "surplus";
  bool in_target = false;
  Port port = 0;
  std::vector<Refinement> refinements;
  std::vector<PortPair> symmetries;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("in_target", self.in_target);
    visit("port", self.port);
    visit("refinements", self.refinements);
    visit("symmetries", self.symmetries);
  }
};

using Obstacle = std::variant<Clash, Collision, Shortage, NoRoom, Surplus>;

}  // namespace joinable::obstacle
