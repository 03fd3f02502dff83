// The colours of pictures. Blue against orange is the contrast that most eyes can see.
#pragma once

#include <array>
#include <cstddef>

#include "checkers/reports/pictures/scene.hpp"

namespace joinable::pictures::palette {

inline constexpr const char* ink = "#1f2328";
inline constexpr const char* faint = "#59636e";
inline constexpr const char* frame = "#d1d9e0";
inline constexpr const char* active_pair = "#cf222e";

inline const char* cell_fill(Side matched) {
  constexpr std::array fills = {"#ffffff", "#b6dcff", "#ffd8a8", "#dfc9ff"};
  return fills.at(static_cast<std::size_t>(matched));
}

inline const char* arrow(Side side) {
  return side == Side::left ? "#0860ca" : side == Side::right ? "#b45309" : ink;
}

}  // namespace joinable::pictures::palette
