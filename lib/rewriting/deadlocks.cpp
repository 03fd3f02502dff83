#include "lib/rewriting/deadlocks.hpp"

#include <vector>

namespace joinable {

const Cell* find_vicious_circle(const Net& net) {
  // For each cell, the cell at which the first walk through it began.
  std::vector<std::size_t> walks(net.cells().size(), SIZE_MAX);
  for (std::size_t start = 0; start < walks.size(); ++start) {
    for (std::size_t cell = start; walks[cell] == SIZE_MAX;) {
      walks[cell] = start;
      const std::optional<Place> next = net.place(net.peer(net.cells()[cell].ports[0]));
      if (!next || next->slot == 0) {
        break;
      }
      cell = next->cell;
      if (walks[cell] == start) {
        return &net.cells()[cell];
      }
    }
  }
  return nullptr;
}

}  // namespace joinable
