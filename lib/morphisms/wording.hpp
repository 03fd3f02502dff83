// How messages name a cell and its ports.
#pragma once

#include <cstdint>
#include <string>

#include "joinable/permutations.hpp"

namespace joinable {

/// "Fan[1, 2]".
inline std::string describe_label(const Cell& cell) {
  std::string text = cell.symbol.name();
  for (std::size_t i = 0; i < cell.parameters.size(); ++i) {
    text += i == 0 ? "[" : ", ";
    text += print(cell.parameters[i]);
  }
  return cell.parameters.empty() ? text : text + "]";
}

/// "the principal port of A", or "auxiliary port 2 of A".
inline std::string describe_slot(const Cell& cell, std::uint32_t slot) {
  return (slot == 0 ? "the principal port" : "auxiliary port " + std::to_string(slot)) + " of " +
         describe_label(cell);
}

}  // namespace joinable
