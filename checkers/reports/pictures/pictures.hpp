// Pictures of nets as the field draws them: a cell is a triangle with its principal port at the
// apex, an active pair is a thick red wire, a loop a circle and a cut a double line.
#pragma once

#include <string>
#include <vector>

#include "checkers/reports/pictures/scene.hpp"
#include "lib/base/deadline.hpp"

namespace joinable::pictures {

/// Graphviz is missing, or failed.
class LayoutError : public Error {
 public:
  using Error::Error;
};

/// A larger net takes Graphviz very long and tells a reader nothing. A note stands in its place.
inline constexpr std::size_t max_drawn_ports = 1500;

/// An `<svg>` element for each picture, which is also a whole SVG file. They are laid out together,
/// in one run of Graphviz. Throws LayoutError and LimitError.
std::vector<std::string> to_svg(const std::vector<Picture>& pictures, const Deadline& deadline);

/// One graph for Graphviz's `dot`, with nets of any size. Needs no Graphviz itself.
std::string to_dot(const Picture& picture);

}  // namespace joinable::pictures
