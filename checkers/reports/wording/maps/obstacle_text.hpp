// Says why a map does not exist, in terms that a person can check against the two nets.
#pragma once

#include <string>
#include <vector>

#include "checkers/reports/result.hpp"
#include "lib/formats/inet/map_text.hpp"
#include "lib/morphisms/obstacles.hpp"
#include "lib/morphisms/question.hpp"

namespace joinable {

struct Explanation {
  /// The kind of ground, and the instance of it.
  std::string reason;
  std::string cause;
  std::vector<Detail> details;
  /// Whether it speaks of ports by their numbers.
  bool names_ports = true;
};

Explanation explain_obstacle(const MapQuestion& question, const obstacle::Obstacle& found,
                             const ShownNet& source, const ShownNet& target);
Explanation explain_clash(const obstacle::Clash& clash, const ShownNet& source,
                          const ShownNet& target);
/// The plainest difference between two nets that no isomorphism with the given pairs joins.
Explanation explain_difference(const MapQuestion& question, const obstacle::Surplus& surplus,
                               const ShownNet& source, const ShownNet& target);

class PartialMap;
/// What goes wrong at each of the first few images that `port` could have, beside `given`.
std::vector<Detail> explain_attempts(PartialMap& map, const std::vector<PortPair>& given, Port port,
                                     const ShownNet& source, const ShownNet& target);

}  // namespace joinable
