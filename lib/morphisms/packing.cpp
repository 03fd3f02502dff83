#include "lib/morphisms/packing.hpp"

#include <algorithm>
#include <map>

#include "lib/base/partition.hpp"

namespace joinable {
namespace {

std::optional<obstacle::Shortage> find_shortage(const Layout& source, const Layout& target,
                                                const ImageIndex& index) {
  std::map<Index, std::size_t> needed;
  std::optional<Index> bare_port;
  for (Index node = 0; node < source.node_count(); ++node) {
    const Index port = source.first[node];
    const Index label = source.labels[node];
    if (label == NodeLabels::free_port) {
      bare_port = source.is_free(source.peer(port)) ? port : bare_port;
    } else if (++needed[label] > index.candidates(label).size()) {
      return obstacle::Shortage{source.name_of(port)};
    }
  }
  std::size_t sealed = 0;
  for (Index port = 0; port < source.port_count(); ++port) {
    sealed += source.is_free(port) || source.is_free(source.peer(port)) ? 0 : 1;
  }
  if (bare_port && sealed >= target.port_count()) {
    return obstacle::Shortage{source.name_of(*bare_port)};
  }
  return std::nullopt;
}

class Packer {
 public:
  Packer(PartialMap& map, const Deadline& deadline)
      : map_(map), source_(map.source()), target_(map.target()), deadline_(deadline) {}

  /// Gives each copy the first of the candidates that is still free.
  bool place_greedily(const Copies& copies) {
    auto candidate = copies.candidates.begin();
    for (const Index anchor : copies.anchors) {
      while (candidate != copies.candidates.end() && !place(anchor, *candidate)) {
        ++candidate;
      }
      if (candidate == copies.candidates.end()) {
        return false;
      }
    }
    return true;
  }

  /// Places all of `open`, or returns a group of them that does not fit.
  std::vector<Copies> place_all(std::vector<Copies> open) {
    const std::size_t before = map_.trail().size();
    if (std::ranges::all_of(open, [&](const Copies& copies) { return place_greedily(copies); })) {
      return {};
    }
    map_.undo(before);

    Partition rivals(open.size());
    std::vector<std::vector<Index>> fitting(open.size());
    std::vector<Index> wanted_by(target_.node_count(), no_index);
    for (Index i = 0; i < open.size(); ++i) {
      for (const Index candidate : open[i].candidates) {
        if (place(open[i].anchors.front(), candidate)) {
          fitting[i].push_back(candidate);
          for_each_cell_taken(before, [&](Index cell) {
            rivals.merge(i, wanted_by[cell] == no_index ? i : wanted_by[cell]);
            wanted_by[cell] = i;
          });
          map_.undo(before);
        }
      }
      if (fitting[i].size() < open[i].anchors.size()) {
        return {open[i]};
      }
      open[i].candidates = fitting[i];
    }
    // For each group, how many cells of each component of the target it could use.
    std::map<Index, std::map<Index, std::size_t>> rooms;
    for (Index cell = 0; cell < wanted_by.size(); ++cell) {
      if (wanted_by[cell] != no_index) {
        ++rooms[rivals.find(wanted_by[cell])][target_.component_of[cell]];
      }
    }
    std::map<Index, std::vector<Copies>> groups;
    for (Index i = 0; i < open.size(); ++i) {
      groups[rivals.find(i)].push_back(open[i]);
    }
    for (auto& [root, group] : groups) {
      std::ranges::stable_sort(group, {}, [](const Copies& copies) {
        return copies.candidates.size() - copies.anchors.size();
      });
      if (!has_room(group, rooms[root]) || !backtrack(group)) {
        return group;
      }
    }
    return {};
  }

 private:
  bool place(Index anchor, Index image) {
    deadline_.enforce();
    return map_.place(anchor, image);
  }

  template <class Visit>
  void for_each_cell_taken(std::size_t from, Visit visit) const {
    for (const Index port : map_.trail().subspan(from)) {
      if (!source_.is_free(port)) {
        visit(target_.place(map_.image(port)).node);
      }
    }
  }

  /// Counts cells, and whole components of the least size, against the room there is.
  [[nodiscard]] bool has_room(const std::vector<Copies>& group,
                              const std::map<Index, std::size_t>& rooms) const {
    std::int64_t spare_cells = 0;
    std::int64_t spare_places = 0;
    std::int64_t least = INT64_MAX;
    for (const Copies& copies : group) {
      const std::int64_t cells = source_.components[copies.component].cells;
      spare_cells -= cells * std::ssize(copies.anchors);
      spare_places -= std::ssize(copies.anchors);
      least = std::min(least, cells);
    }
    for (const auto& [component, cells] : rooms) {
      spare_cells += static_cast<std::int64_t>(cells);
      spare_places += static_cast<std::int64_t>(cells) / least;
    }
    return spare_cells >= 0 && spare_places >= 0;
  }

  /// Copies are interchangeable, so they take their candidates in rising order.
  bool backtrack(const std::vector<Copies>& group) {
    struct Level {
      const Copies* copies;
      std::size_t copy;
      std::size_t next = 0;
      std::size_t trail = 0;
    };
    std::vector<Level> levels;
    for (const Copies& copies : group) {
      for (std::size_t copy = 0; copy < copies.anchors.size(); ++copy) {
        levels.push_back({&copies, copy});
      }
    }
    for (std::size_t depth = 0; depth < levels.size();) {
      Level& level = levels[depth];
      const Copies& copies = *level.copies;
      level.trail = map_.trail().size();
      if (level.next + copies.anchors.size() - level.copy > copies.candidates.size()) {
        if (depth == 0) {
          return false;
        }
        map_.undo(levels[--depth].trail);
      } else if (place(copies.anchors[level.copy], copies.candidates[level.next++]) &&
                 ++depth < levels.size()) {
        levels[depth].next = levels[depth].copy == 0 ? 0 : level.next;
      }
    }
    return true;
  }

  PartialMap& map_;
  const Layout& source_;
  const Layout& target_;
  const Deadline& deadline_;
};

}  // namespace

std::vector<Copies> unplaced_copies(const PartialMap& map, const Census& source,
                                    const ImageIndex& index) {
  const Layout& layout = map.source();
  std::vector<Copies> groups;
  for (const Index component : source.by_shape) {
    if (map.is_placed(layout.components[component])) {
      continue;
    }
    const auto nodes = source.nodes(component);
    if (groups.empty() || source.shapes[groups.back().component] != source.shapes[component]) {
      const std::size_t position = index.best_anchor(layout, nodes);
      groups.push_back({component, {}, position, index.candidates(layout.labels[nodes[position]])});
    }
    groups.back().anchors.push_back(layout.first[nodes[groups.back().position]]);
  }
  return groups;
}

obstacle::NoRoom no_room_for(const Layout& source, std::span<const Copies> groups) {
  obstacle::NoRoom no_room;
  for (const Copies& copies : groups) {
    auto& names = no_room.copies.emplace_back();
    for (const Index anchor : copies.anchors) {
      names.push_back(source.name_of(anchor));
    }
  }
  return no_room;
}

std::optional<obstacle::Obstacle> pack_components(PartialMap& map, const Deadline& deadline) {
  const Layout& source = map.source();
  const Layout& target = map.target();
  const ImageIndex index(target);
  if (const auto shortage = find_shortage(source, target, index)) {
    return *shortage;
  }
  ShapeTable shapes(deadline);
  const Census census = shapes.classify(source, source.labels);
  std::vector<Copies> closed;
  std::vector<Copies> open;
  std::vector<Copies> easy;
  for (Copies& copies : unplaced_copies(map, census, index)) {
    const Component& component = source.components[copies.component];
    const Index root = source.members[component.begin];
    const bool is_easy = component.cells <= 1 && component.size == source.slots(root) + 1;
    (component.closed ? closed : is_easy ? easy : open).push_back(std::move(copies));
  }

  Packer packer(map, deadline);
  const Census homes = closed.empty() ? Census() : shapes.classify(target, target.labels);
  for (Copies copies : closed) {
    const Index shape = census.shapes[copies.component];
    if (census.with_shape(shape).size() > homes.with_shape(shape).size()) {
      return describe_surplus(census, copies.component);
    }
    std::vector<Index> candidates;
    for (const Index home : homes.with_shape(shape)) {
      candidates.push_back(target.first[homes.nodes(home)[copies.position]]);
    }
    copies.candidates = candidates;
    if (!packer.place_greedily(copies)) {
      return no_room_for(source, {&copies, 1});
    }
  }
  std::ranges::stable_sort(open, std::greater(), [&](const Copies& copies) {
    return source.components[copies.component].cells;
  });
  if (const std::vector<Copies> left_out = packer.place_all(open); !left_out.empty()) {
    closed.insert(closed.end(), left_out.begin(), left_out.end());
    return no_room_for(source, closed);
  }
  // There is no shortage, so these cannot fail.
  for (const Copies& copies : easy) {
    packer.place_greedily(copies);
  }
  return std::nullopt;
}

}  // namespace joinable
