// Pictures of nets as the field draws them: a cell is a triangle with its principal port at the
// apex, an active pair is a thick red wire, a loop a circle and a cut a double line.
#pragma once

#include <string>
#include <vector>

#include "checkers/reports/pictures/scene.hpp"

namespace joinable::pictures {

/// Graphviz is missing, or failed.
class LayoutError : public Error {
 public:
  using Error::Error;
};

/// A larger net takes Graphviz very long and tells a reader nothing. A note stands in its place.
inline constexpr std::size_t max_drawn_ports = 1500;

/// A net that goes beyond one of these has a note in its place. The defaults are those of reports.
struct DrawingLimits {
  double seconds_in_all = 20;
  double seconds_for_a_net = 2;
  std::size_t ports_in_a_picture = 4 * max_drawn_ports;
};

struct Images {
  /// An `<svg>` element for each picture, which is also a whole SVG file.
  std::vector<std::string> svg;
  /// Whether Graphviz failed to lay some net out within the limits.
  bool lacks_layouts = false;
  /// What Graphviz said if it failed, and was not only slow.
  std::string complaint;
};

/// Throws LayoutError.
Images to_svg(const std::vector<Picture>& pictures, const DrawingLimits& limits = {});

/// One graph for Graphviz's `dot`, with nets of any size. Needs no Graphviz itself.
std::string to_dot(const Picture& picture);

}  // namespace joinable::pictures
