// Evidence for the claims about renamings, maps and squares.
#pragma once

#include <cstdint>
#include <variant>
#include <vector>

#include "joinable/net.hpp"
#include "lib/morphisms/obstacles.hpp"

namespace joinable::evidence {

/// A whole map: the image of each port, in the order of its source's carrier.
using Images = std::vector<Port>;

/// A map of the kind that the claim asks for.
struct Extension {
  static constexpr const char* kind = "extension";
  Images images;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("images", self.images);
  }
};

/// There is none. For a square, `side` says which of its four maps is no morphism.
struct NoExtension {
  static constexpr const char* kind = "no-extension";
  std::uint32_t side = 0;
  obstacle::Obstacle obstacle;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("side", self.side);
    visit("obstacle", self.obstacle);
  }
};

/// The nets lack the free ports, or the sums the number of summands, that the claim needs.
struct OutlinesDiffer {
  static constexpr const char* kind = "outlines-differ";

  template <class Self, class Visit>
  static void fields(Self& /*self*/, Visit& /*visit*/) {}
};

/// An isomorphism onto the summand at this position.
struct SummandMap {
  std::uint32_t summand = 0;
  Images images;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("summand", self.summand);
    visit("images", self.images);
  }
};

/// One map for each summand of the first sum. They agree on the free ports.
struct Renaming {
  static constexpr const char* kind = "renaming";
  std::vector<SummandMap> maps;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("maps", self.maps);
  }
};

/// Why there is no isomorphism onto the summand at this position.
struct UnlikeSummand {
  std::uint32_t summand = 0;
  obstacle::Surplus surplus;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("summand", self.summand);
    visit("surplus", self.surplus);
  }
};

/// A summand of the first sum that, with its copies there, outnumbers the summands of the second
/// that are not shown to be unlike it.
struct SpareSummand {
  static constexpr const char* kind = "spare-summand";
  std::uint32_t summand = 0;
  std::vector<SummandMap> copies;
  std::vector<UnlikeSummand> unlike;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("summand", self.summand);
    visit("copies", self.copies);
    visit("unlike", self.unlike);
  }
};

/// One case follows for each free port of the second sum that this one may still go to, in order.
struct PortCases {
  static constexpr const char* kind = "port-cases";
  std::uint32_t port = 0;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("port", self.port);
  }
};

/// A tree of cases in preorder. Only sums need more than one.
struct NoRenaming {
  static constexpr const char* kind = "no-renaming";
  std::vector<std::variant<SpareSummand, PortCases>> cases;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("cases", self.cases);
  }
};

/// The corner is the two targets with no more identified than the span demands.
struct Universal {
  static constexpr const char* kind = "universal";

  template <class Self, class Visit>
  static void fields(Self& /*self*/, Visit& /*visit*/) {}
};

struct NotCommuting {
  static constexpr const char* kind = "not-commuting";
  Port port = 0;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("port", self.port);
  }
};

/// Another commuting square on the span, and why no morphism mediates.
struct NoMediator {
  static constexpr const char* kind = "no-mediator";
  Net corner;
  Images h;
  Images k;
  obstacle::Obstacle obstacle;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("corner", self.corner);
    visit("h", self.h);
    visit("k", self.k);
    visit("obstacle", self.obstacle);
  }
};

/// A morphism other than the identity that mediates between the square and itself.
struct SecondMediator {
  static constexpr const char* kind = "second-mediator";
  Images images;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("images", self.images);
  }
};

/// The one extension of each of a square's four maps, and what holds of them.
struct CompletedSquare {
  static constexpr const char* kind = "square";
  std::vector<Images> sides;
  std::variant<Universal, NotCommuting, NoMediator, SecondMediator> finding;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("sides", self.sides);
    visit("finding", self.finding);
  }
};

struct MapEvidence {
  static constexpr const char* kind = "maps";
  std::variant<Extension, NoExtension, OutlinesDiffer, Renaming, NoRenaming, CompletedSquare>
      finding;

  template <class Self, class Visit>
  static void fields(Self& self, Visit& visit) {
    visit("finding", self.finding);
  }
};

}  // namespace joinable::evidence
