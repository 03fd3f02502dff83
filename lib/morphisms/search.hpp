// The searches for morphisms, with a deadline, and with a reason where they find none.
#pragma once

#include <variant>
#include <vector>

#include "joinable/morphism.hpp"
#include "lib/base/deadline.hpp"
#include "lib/morphisms/obstacles.hpp"
#include "lib/morphisms/question.hpp"

namespace joinable {

/// The images of the source's carrier, or why there are none.
using MapAnswer = std::variant<std::vector<Port>, obstacle::Obstacle>;

MapAnswer search_morphism(const MapQuestion& question, const Deadline& deadline);
bool for_each_morphism(const MapQuestion& question,
                       const std::function<bool(const Morphism&)>& visit, const Deadline& deadline);

}  // namespace joinable
