#include "checkers/kernel/maps/obstacles.hpp"

#include <algorithm>

namespace joinable::kernel {
namespace {

using ForcedPair = std::pair<PortTable::Id, PortTable::Id>;

/// The last pair of a chain, which every morphism with the given pairs must have.
ForcedPair follow_chain(const PortTable& table, const std::vector<PortPair>& chain) {
  const std::vector<PortPair>& given = table.question.given;
  require(!chain.empty() && std::ranges::find(given, chain.front()) != given.end(),
          "a chain of forced images does not start from a given pair");
  ForcedPair last;
  for (std::size_t i = 0; i < chain.size(); ++i) {
    const auto [from, to] = last;
    last = {table.find(false, chain[i].first), table.find(true, chain[i].second)};
    const auto [port, image] = last;
    const bool across_wire = port == table.peer[from] && image == table.peer[to];
    const bool within_cell = table.in_cell(from) && table.node[port] == table.node[from] &&
                             table.node[image] == table.node[to] &&
                             table.slot(port) == table.slot(image);
    require(i == 0 || across_wire || within_cell, "an image in a chain is not forced");
  }
  return last;
}

void check_clash(const PortTable& table, const obstacle::Clash& clash) {
  const auto [port, image] = follow_chain(table, clash.chain);
  if (clash.rival.empty()) {
    require(table.in_cell(port) && !table.alike(port, image), "the forced image is allowed");
  } else {
    const auto [same_port, other_image] = follow_chain(table, clash.rival);
    require(port == same_port && image != other_image, "the two chains agree");
  }
}

void check_collision(const PortTable& table, const obstacle::Collision& collision) {
  Forcing forcing(table, MorphismKind::any);
  forcing.force_given();
  const auto port = table.find(false, collision.port);
  const auto other = table.find(false, collision.other.value_or(collision.port));
  const auto image = table.find(true, collision.image);
  require(forcing.image(port) == image && forcing.image(other) == image,
          "the ports are not forced to that image");
  const MorphismKind kind = table.question.kind;
  const bool breaks_isomorphism = port != other || (table.is_free(port) && !table.is_free(image));
  const bool breaks_injectivity =
      port != other && (table.is_sealed(port) || table.is_sealed(other) ||
                        (!table.is_free(port) && !table.is_free(other)));
  require((kind == MorphismKind::isomorphism && breaks_isomorphism) ||
              (kind == MorphismKind::almost_injective && breaks_injectivity),
          "a map of this kind may have that image");
}

void check_shortage(const PortTable& table, const obstacle::Shortage& shortage) {
  require(table.question.kind == MorphismKind::almost_injective,
          "only an almost injective map can run short");
  const auto port = table.find(false, shortage.port);
  // Ports that need an image to themselves, against the ports that could be it.
  std::int64_t spare = table.is_free(port) ? -1 : 0;
  for (PortTable::Id each = 0; each < table.end; ++each) {
    const bool counts = table.is_free(port) ? each >= table.split || table.is_sealed(each)
                                            : table.alike(each, port);
    if (counts) {
      spare += each < table.split ? -1 : 1;
    }
  }
  require(spare < 0, "the target has enough of what is said to be short");
}

}  // namespace

void check_obstacle(const MapQuestion& question, const obstacle::Obstacle& found,
                    const Deadline& deadline) {
  const PortTable table(question);
  if (const auto* clash = std::get_if<obstacle::Clash>(&found)) {
    check_clash(table, *clash);
  } else if (const auto* collision = std::get_if<obstacle::Collision>(&found)) {
    check_collision(table, *collision);
  } else if (const auto* shortage = std::get_if<obstacle::Shortage>(&found)) {
    check_shortage(table, *shortage);
  } else if (const auto* no_room = std::get_if<obstacle::NoRoom>(&found)) {
    check_no_room(table, *no_room, deadline);
  } else {
    check_surplus(table, std::get<obstacle::Surplus>(found), deadline);
  }
}

void check_one_extension(const MapQuestion& question, const Deadline& deadline) {
  const PortTable table(question);
  Forcing forcing(table, MorphismKind::any);
  forcing.force_given();
  for (PortTable::Id port = 0; port < table.split; ++port) {
    if (forcing.image(port) != PortTable::none) {
      continue;
    }
    const std::size_t before = forcing.trail().size();
    std::vector<PortTable::Id> images;
    for (PortTable::Id image = table.split; image < table.end && images.size() < 2; ++image) {
      deadline.enforce();
      if (forcing.force(port, image)) {
        images.push_back(image);
        forcing.undo(before);
      }
    }
    require(images.size() == 1, "a map of the square does not extend in exactly one way");
    forcing.force(port, images.front());
  }
}

}  // namespace joinable::kernel
