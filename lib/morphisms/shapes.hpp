// Sorts the components of nets by shape, which is their class of isomorphism.
#pragma once

#include <map>
#include <string>
#include <unordered_map>
#include <vector>

#include "lib/base/deadline.hpp"
#include "lib/morphisms/layout.hpp"
#include "lib/morphisms/obstacles.hpp"

namespace joinable {

/// What it took to find the shape of a large component. With it, the kernel counts copies quickly.
struct ShapeNotes {
  std::vector<obstacle::Refinement> refinements;
  std::vector<PortPair> symmetries;
};

/// The components of one net by shape. The layout must outlive it.
struct Census {
  const Layout* layout = nullptr;
  /// The shape of each component.
  std::vector<Index> shapes;
  /// `Layout::members` reordered so that the nodes of components of one shape correspond.
  std::vector<Index> members;
  /// The components, sorted by shape.
  std::vector<Index> by_shape;
  std::map<Index, ShapeNotes> notes;

  [[nodiscard]] std::span<const Index> nodes(Index component) const {
    const Component& stretch = layout->components[component];
    return std::span(members).subspan(stretch.begin, stretch.size);
  }
  [[nodiscard]] std::span<const Index> with_shape(Index shape) const;
};

/// Numbers shapes alike across the nets that it is shown.
class ShapeTable {
 public:
  explicit ShapeTable(Deadline deadline) : deadline_(std::move(deadline)) {}

  /// `labels` stands in for those of the layout, so that some nodes can carry marks.
  Census classify(const Layout& layout, std::span<const Index> labels);

 private:
  Deadline deadline_;
  std::unordered_map<std::u32string, Index> shapes_;
};

/// The evidence for a component that has fewer copies in another net.
obstacle::Surplus describe_surplus(const Census& census, Index component);

}  // namespace joinable
