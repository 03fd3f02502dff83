// Checks that some components cannot all be placed. The question is NP-hard, so after two counts
// this tries every way, which the evidence has narrowed to the components that matter.
#include <algorithm>
#include <map>
#include <set>

#include "checkers/kernel/maps/obstacles.hpp"

namespace joinable::kernel {
namespace {

class RoomCheck {
 public:
  using Id = PortTable::Id;

  RoomCheck(const PortTable& table, const Deadline& deadline)
      : table_(table), deadline_(deadline), forcing_(table, table.question.kind) {
    forcing_.force_given();
  }

  /// Requires corresponding ports of distinct, isomorphic components that have no image yet.
  std::vector<Id> read_copies(const std::vector<Port>& ports, Forcing& exact) {
    require(!ports.empty(), "a list of copies is empty");
    std::vector<Id> anchors;
    for (const Port port : ports) {
      const Id anchor = anchors.emplace_back(table_.find(false, port));
      require(forcing_.image(anchor) == PortTable::none &&
                  listed_.insert(table_.component_at(anchor)).second,
              "a component is listed twice, or has an image already");
      require(exact.force(anchors.front(), anchor), "the listed components are not isomorphic");
      exact.undo(0);
    }
    return anchors;
  }

  /// Whether the copies fit, each at the first place left. For closed components that loses
  /// nothing: they take whole components, which an automorphism of the target exchanges.
  bool place_at_once(const std::vector<Id>& anchors) {
    Id image = table_.split;
    for (const Id anchor : anchors) {
      while (image < table_.end && !force(anchor, image)) {
        ++image;
      }
    }
    return image < table_.end;
  }

  bool place_in_any_way(const std::vector<std::vector<Id>>& groups) {
    const std::size_t before = forcing_.trail().size();
    std::vector<std::vector<Id>> places(groups.size());
    std::map<Id, std::set<Id>> usable_cells;
    std::int64_t spare_cells = 0;
    std::int64_t spare_places = 0;
    std::int64_t least = INT64_MAX;
    for (std::size_t i = 0; i < groups.size(); ++i) {
      const Id anchor = groups[i].front();
      const std::int64_t cells = table_.extent[table_.component_at(anchor)].cells;
      require(cells > 0, "a wire between free ports competes for no cell");
      spare_cells -= cells * std::ssize(groups[i]);
      spare_places -= std::ssize(groups[i]);
      least = std::min(least, cells);
      for (Id image = table_.split; image < table_.end; ++image) {
        if (force(anchor, image)) {
          places[i].push_back(image);
          for (const Id port : forcing_.trail().subspan(before)) {
            if (table_.in_cell(port)) {
              usable_cells[table_.component_at(image)].insert(table_.node[forcing_.image(port)]);
            }
          }
          forcing_.undo(before);
        }
      }
    }
    for (const auto& [component, cells] : usable_cells) {
      spare_cells += std::ssize(cells);
      spare_places += std::ssize(cells) / least;
    }
    return spare_cells >= 0 && spare_places >= 0 && try_every_way(groups, places);
  }

 private:
  bool force(Id anchor, Id image) {
    if (table_.in_cell(anchor) && !table_.alike(anchor, image)) {
      return false;
    }
    deadline_.enforce();
    return forcing_.force(anchor, image);
  }

  /// Copies can trade places, so it is enough to let them take theirs in rising order.
  bool try_every_way(const std::vector<std::vector<Id>>& groups,
                     const std::vector<std::vector<Id>>& places) {
    struct Choice {
      std::size_t group;
      std::size_t copy;
      std::size_t place;
      std::size_t trail;
    };
    std::vector<Choice> stack{{0, 0, 0, forcing_.trail().size()}};
    while (!stack.empty() && stack.back().group < groups.size()) {
      const auto [group, copy, place, trail] = stack.back();
      ++stack.back().place;
      forcing_.undo(trail);
      const std::size_t copies_left = groups[group].size() - copy;
      if (place + copies_left > places[group].size()) {
        stack.pop_back();
      } else if (force(groups[group][copy], places[group][place])) {
        const std::size_t now = forcing_.trail().size();
        stack.push_back(copies_left > 1 ? Choice{group, copy + 1, place + 1, now}
                                        : Choice{group + 1, 0, 0, now});
      }
    }
    return !stack.empty();
  }

  const PortTable& table_;
  const Deadline& deadline_;
  Forcing forcing_;
  std::set<Id> listed_;
};

}  // namespace

void check_no_room(const PortTable& table, const obstacle::NoRoom& no_room,
                   const Deadline& deadline) {
  const MorphismKind kind = table.question.kind;
  require(kind != MorphismKind::isomorphism, "lack of room is no evidence about an isomorphism");
  RoomCheck check(table, deadline);
  Forcing exact(table, MorphismKind::isomorphism);
  std::vector<std::vector<PortTable::Id>> independent;
  std::vector<std::vector<PortTable::Id>> competing;
  for (const std::vector<Port>& copies : no_room.copies) {
    auto anchors = check.read_copies(copies, exact);
    const bool closed = table.extent[table.component_at(anchors.front())].closed;
    (closed || kind == MorphismKind::any ? independent : competing).push_back(std::move(anchors));
  }
  const bool fit =
      std::ranges::all_of(independent,
                          [&](const auto& copies) { return check.place_at_once(copies); }) &&
      check.place_in_any_way(competing);
  require(!fit, "the components that are said not to fit do");
}

}  // namespace joinable::kernel
