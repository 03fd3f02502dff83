// Finding and listing morphisms. The given pairs fix some components. The others are independent
// for plain morphisms, are paired by shape for isomorphisms, and are packed for almost injective
// ones.
#include "lib/morphisms/search.hpp"

#include <algorithm>

#include "lib/morphisms/isomorphism.hpp"
#include "lib/morphisms/packing.hpp"

namespace joinable {
namespace {

std::optional<obstacle::Obstacle> place_each_component(PartialMap& map, const Deadline& deadline) {
  const Layout& source = map.source();
  if (map.trail().size() == source.port_count()) {
    return std::nullopt;
  }
  const ImageIndex index(map.target());
  const Census census = ShapeTable(deadline).classify(source, source.labels);
  for (Copies& copies : unplaced_copies(map, census, index)) {
    const auto image = std::ranges::find_if(copies.candidates, [&](Index candidate) {
      deadline.enforce();
      return map.place(copies.anchors.front(), candidate);
    });
    if (image == copies.candidates.end()) {
      copies.anchors.resize(1);
      return no_room_for(source, {&copies, 1});
    }
    for (const Index anchor : std::span(copies.anchors).subspan(1)) {
      map.place(anchor, *image);
    }
  }
  return std::nullopt;
}

/// `given` is known to be injective. Each pair becomes a mark on both its ports.
MapAnswer search_isomorphism(const Layout& source, const Layout& target,
                             std::vector<PortPair> given, NodeLabels& labels,
                             const Deadline& deadline) {
  std::ranges::sort(given);
  given.erase(std::ranges::unique(given).begin(), given.end());
  PortMarks source_marks;
  PortMarks target_marks;
  for (Index i = 0; i < given.size(); ++i) {
    source_marks.emplace_back(given[i].first, i);
    target_marks.emplace_back(given[i].second, i);
  }
  ShapeTable shapes(deadline);
  const Census a = classify_marked(source, source_marks, labels, shapes);
  const Census b = classify_marked(target, target_marks, labels, shapes);
  if (shape_list(a) != shape_list(b)) {
    return find_surplus(a, b);
  }
  return pair_components(a, b);
}

}  // namespace

MapAnswer search_morphism(const MapQuestion& question, const Deadline& deadline) {
  NodeLabels labels;
  const Layout source(question.source, labels);
  const Layout target(question.target, labels);
  PartialMap map(source, target, question.kind);
  if (auto found = map.give(question.given)) {
    return std::move(*found);
  }
  if (question.kind == MorphismKind::isomorphism) {
    return search_isomorphism(source, target, question.given, labels, deadline);
  }
  if (auto found = question.kind == MorphismKind::any ? place_each_component(map, deadline)
                                                      : pack_components(map, deadline)) {
    return std::move(*found);
  }
  return map.images();
}

bool for_each_morphism(const MapQuestion& question,
                       const std::function<bool(const Morphism&)>& visit,
                       const Deadline& deadline) {
  // Once one exists, only almost injective maps can meet a dead end.
  if (std::holds_alternative<obstacle::Obstacle>(search_morphism(question, deadline))) {
    return true;
  }
  NodeLabels labels;
  const Layout source(question.source, labels);
  const Layout target(question.target, labels);
  PartialMap map(source, target, question.kind);
  map.give(question.given);

  struct Level {
    const Component* component;
    Index anchor;
    std::span<const Index> candidates;
    std::size_t next = 0;
    std::size_t trail = 0;
  };
  const ImageIndex index(target);
  std::vector<Level> levels;
  for (const Component& component : source.components) {
    if (!map.is_placed(component)) {
      const auto nodes = source.nodes(component);
      const Index node = nodes[index.best_anchor(source, nodes)];
      levels.push_back({&component, source.first[node], index.candidates(source.labels[node])});
    }
  }
  // The components with the least choice come first.
  std::ranges::stable_sort(levels, std::greater(), [](const Level& level) {
    return std::pair(level.component->closed, level.component->cells);
  });
  for (std::size_t depth = 0;;) {
    deadline.enforce();
    if (depth == levels.size()) {
      if (!visit(Morphism(question.source, question.target, map.images()))) {
        return false;
      }
    } else if (Level& level = levels[depth]; level.next < level.candidates.size()) {
      level.trail = map.trail().size();
      depth += map.place(level.anchor, level.candidates[level.next++]) ? 1 : 0;
      continue;
    } else {
      level.next = 0;
    }
    if (depth == 0) {
      return true;
    }
    map.undo(levels[--depth].trail);
  }
}

std::optional<Morphism> find_morphism(const Net& source, const Net& target, MorphismKind kind,
                                      const std::vector<PortPair>& given) {
  MapAnswer answer = search_morphism({source, target, kind, given}, Deadline());
  if (auto* images = std::get_if<std::vector<Port>>(&answer)) {
    return Morphism(source, target, std::move(*images));
  }
  return std::nullopt;
}

bool for_each_morphism(const Net& source, const Net& target,
                       const std::function<bool(const Morphism&)>& visit, MorphismKind kind,
                       const std::vector<PortPair>& given) {
  return for_each_morphism({source, target, kind, given}, visit, Deadline());
}

bool isomorphic(const Net& a, const Net& b) {
  return find_morphism(a, b, MorphismKind::isomorphism).has_value();
}

bool is_subnet(const Net& a, const Net& b) {
  return find_morphism(a, b, MorphismKind::almost_injective).has_value();
}

}  // namespace joinable
