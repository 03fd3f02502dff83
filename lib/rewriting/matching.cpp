// Plain matching. Ports are ordered, so the image of one cell fixes that of its whole component;
// each component is tried at every cell, and each bare wire at every place.
#include <algorithm>

#include "joinable/rule.hpp"

namespace joinable {
namespace {

constexpr std::uint32_t unmatched = UINT32_MAX;

/// Sends `cell` to `target` and follows the wires; false if that breaks a wire, a symbol or
/// injectivity.
bool extend_match(const Net& left, const Net& host, std::vector<std::uint32_t>& images,
                  std::uint32_t cell, std::uint32_t target) {
  std::vector<std::pair<std::uint32_t, std::uint32_t>> forced{{cell, target}};
  while (!forced.empty()) {
    const auto [from, to] = forced.back();
    forced.pop_back();
    if (images[from] == to) {
      continue;
    }
    const Cell& pattern = left.cells()[from];
    if (images[from] != unmatched || pattern.symbol != host.cells()[to].symbol ||
        std::ranges::find(images, to) != images.end()) {
      return false;
    }
    images[from] = to;
    for (std::size_t slot = 0; slot < pattern.ports.size(); ++slot) {
      if (const std::optional<Place> next = left.place(left.peer(pattern.ports[slot]))) {
        const std::optional<Place> image = host.place(host.peer(host.cells()[to].ports[slot]));
        if (!image || image->slot != next->slot) {
          return false;
        }
        forced.emplace_back(next->cell, image->cell);
      }
    }
  }
  return true;
}

/// Every place for the next bare wire: any wire end that is not inside the match, or a spare loop.
std::vector<std::uint32_t> splice_places(const Net& left, const Context& host, const Match& match) {
  std::vector<std::uint32_t> places;
  std::uint32_t end = 0;
  while (end < host.interface().size()) {
    places.push_back(end++);
  }
  for (std::uint32_t cell = 0; cell < host.net().cells().size(); ++cell) {
    const auto source =
        static_cast<std::size_t>(std::ranges::find(match.cells, cell) - match.cells.begin());
    for (std::size_t slot = 0; slot < host.net().cells()[cell].ports.size(); ++slot, ++end) {
      if (source == match.cells.size() ||
          !left.place(left.peer(left.cells()[source].ports[slot]))) {
        places.push_back(end);
      }
    }
  }
  for (std::size_t i = 0; i < 2 * match.splices.size(); ++i) {
    places.push_back(end++);
  }
  const auto loops_cut =
      static_cast<std::size_t>(std::ranges::count(match.splices, Match::on_loop));
  if (left.loops().size() + loops_cut < host.net().loops().size()) {
    places.push_back(Match::on_loop);
  }
  return places;
}

}  // namespace

void for_each_match(const Rule& rule, const Context& host,
                    const std::function<void(Match)>& visit) {
  const Net& left = rule.left().net();
  if (!host.is_canonical()) {
    throw Error("the interface of a host holds all its free ports");
  }
  std::vector<Match> partial;
  if (left.loops().size() <= host.net().loops().size()) {
    partial.push_back({std::vector(left.cells().size(), unmatched)});
  }
  while (!partial.empty()) {
    Match match = std::move(partial.back());
    partial.pop_back();
    if (const auto open = std::ranges::find(match.cells, unmatched); open != match.cells.end()) {
      const auto cell = static_cast<std::uint32_t>(open - match.cells.begin());
      for (std::uint32_t target = 0; target < host.net().cells().size(); ++target) {
        if (left.cells()[cell].symbol != host.net().cells()[target].symbol) {
          continue;
        }
        if (Match larger = match; extend_match(left, host.net(), larger.cells, cell, target)) {
          partial.push_back(std::move(larger));
        }
      }
    } else if (match.splices.size() < rule.bare_wires().size()) {
      for (const std::uint32_t place : splice_places(left, host, match)) {
        partial.emplace_back(match).splices.push_back(place);
      }
    } else {
      visit(std::move(match));
    }
  }
}

std::vector<Match> find_matches(const Rule& rule, const Context& host) {
  std::vector<Match> complete;
  for_each_match(rule, host, [&](Match match) { complete.push_back(std::move(match)); });
  std::ranges::reverse(complete);
  return complete;
}

}  // namespace joinable
