// The reports that have pictures.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include "checkers/reports/pictures/scene.hpp"
#include "checkers/reports/run.hpp"

namespace joinable::reports {

/// The page lists only some critical pairs of a file, and chooses among no more than these.
inline constexpr std::size_t most_pairs_for_page = 1000;

/// The counterexample of a result, or else what its claim speaks of, under its headline.
pictures::Picture result_picture(const Document& document, const Result& result);

/// Gives the SVG of each picture, or none at all if it cannot draw.
using SvgRenderer = std::function<std::vector<std::string>(const std::vector<pictures::Picture>&)>;

/// One HTML page that needs no other file and runs no script.
std::string html_report(const Run& run, const SvgRenderer& render);

}  // namespace joinable::reports
