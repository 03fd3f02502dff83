// Isomorphism of whole nets: they must have as many components of each shape.
#pragma once

#include <utility>
#include <vector>

#include "lib/morphisms/shapes.hpp"

namespace joinable {

/// A number on a port. An isomorphism must take each marked port to one with the same mark.
using PortMarks = std::vector<std::pair<Port, Index>>;

/// The census of a net with marks, at most one to a port.
Census classify_marked(const Layout& layout, const PortMarks& marks, NodeLabels& labels,
                       ShapeTable& shapes);

/// The shapes of all components, sorted: two nets share it exactly when they are isomorphic.
std::vector<Index> shape_list(const Census& census);
/// For nets with one list of shapes, the images of the carrier of `a` under an isomorphism.
std::vector<Port> pair_components(const Census& a, const Census& b);
/// For nets with different lists, a least component that has more copies in one of them.
obstacle::Surplus find_surplus(const Census& a, const Census& b);

}  // namespace joinable
