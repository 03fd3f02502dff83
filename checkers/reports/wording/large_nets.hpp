// Shows nets that may be too large to read.
#pragma once

#include <string>
#include <vector>

#include "joinable/document.hpp"
#include "lib/graph/graph.hpp"

namespace joinable {

inline constexpr std::size_t most_cells_in_full = 200;

/// The whole sum if it is small. Otherwise the cells nearest to `first_port` and to the ports after
/// it, with dots for the rest.
std::string show_briefly(const Document& document, const std::vector<std::string>& names,
                         const GraphSum& sum, Index first_port = 0);

/// The first free port from which two nets look different, or 0 if there is none or one is a sum.
Index first_difference(const GraphSum& a, const GraphSum& b);

}  // namespace joinable
