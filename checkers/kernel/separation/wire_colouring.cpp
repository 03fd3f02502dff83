// Wire colourings. A gluing can be coloured exactly when its two parts can, alike along the seam;
// a loop always can. So if the right side of a rule admits every colouring of the free ports that
// its left side admits, a step keeps a net colourable, and with the converse a step back does.
#include <algorithm>

#include "checkers/kernel/separation/side.hpp"

namespace joinable::kernel {
namespace {

/// Colours of wires, each named after its lesser port.
using Painting = std::map<Port, std::uint32_t>;

constexpr std::size_t most_paintings = 200'000;

/// Gives `wires` each of the `options` in every painting that agrees with it, then forgets the
/// wires that have no end left to paint.
std::set<Painting> paint(const std::set<Painting>& paintings, const std::vector<Port>& wires,
                         const std::vector<Numbers>& options, std::map<Port, int>& ends_done,
                         const Deadline& deadline) {
  for (const Port wire : wires) {
    ++ends_done[wire];
  }
  std::set<Painting> result;
  for (const Painting& before : paintings) {
    deadline.enforce();
    for (const Numbers& option : options) {
      Painting painting = before;
      if (std::ranges::equal(wires, option, [&](Port wire, std::uint32_t colour) {
            return painting.emplace(wire, colour).first->second == colour;
          })) {
        std::erase_if(painting, [&](const auto& entry) { return ends_done[entry.first] == 2; });
        result.insert(std::move(painting));
      }
    }
    require(result.size() <= most_paintings, "a net has too many colourings");
  }
  return result;
}

/// The colours that the free ports have in the colourings of `context`.
std::set<Numbers> boundaries(const Context& context, const evidence::WireColouring& colouring,
                             const TwoSides& sides) {
  const Net& net = context.net();
  const auto wire_at = [&](Port port) { return std::min(port, net.peer(port)); };
  std::set<Painting> paintings{{}};
  std::map<Port, int> ends_done;

  // The cell that adds the fewest open wires comes next, which keeps the paintings few.
  std::vector<Cell> cells = net.cells();
  while (!cells.empty()) {
    sides.deadline.enforce();
    const auto next = std::ranges::min_element(cells, {}, [&](const Cell& cell) {
      int opened = 0;
      for (const Port port : cell.ports) {
        opened += ends_done[wire_at(port)] == 0 ? 1 : -1;
      }
      return opened;
    });
    std::vector<Port> wires;
    std::ranges::transform(next->ports, std::back_inserter(wires), wire_at);
    paintings =
        paint(paintings, wires, colouring.allowed[sides.first.numbering().letter(next->symbol)],
              ends_done, sides.deadline);
    cells.erase(next);
  }
  std::vector<Numbers> any_colour;
  any_colour.reserve(colouring.colours);
  for (std::uint32_t colour = 0; colour < colouring.colours; ++colour) {
    any_colour.push_back({colour});
  }
  for (const Port port : context.interface()) {
    if (ends_done[wire_at(port)] == 0) {
      paintings = paint(paintings, {wire_at(port)}, any_colour, ends_done, sides.deadline);
    }
  }

  std::set<Numbers> result;
  for (const Painting& painting : paintings) {
    Numbers boundary;
    for (const Port port : context.interface()) {
      boundary.push_back(painting.at(wire_at(port)));
    }
    result.insert(std::move(boundary));
  }
  return result;
}

}  // namespace

void check_invariant(const TwoSides& sides, const evidence::WireColouring& colouring) {
  require(colouring.colours >= 1 && colouring.colours <= 1024, "too few or too many colours");
  require(colouring.allowed.size() == sides.first.numbering().symbols().size(),
          "a symbol has no colourings");
  for (const auto& options : colouring.allowed) {
    for (const Numbers& option : options) {
      require(std::ranges::all_of(option, [&](auto colour) { return colour < colouring.colours; }),
              "there is no such colour");
    }
  }
  const auto admitted = [&](const Context& net) { return boundaries(net, colouring, sides); };
  const Side& accepted = colouring.accepts_second ? sides.second : sides.first;
  const Side& rejected = colouring.accepts_second ? sides.first : sides.second;
  require(admitted(accepted.net()).contains(colouring.boundary), "the net cannot be coloured");
  require(!admitted(rejected.net()).contains(colouring.boundary), "both nets can be coloured");
  for (const Move& move : accepted.moves()) {
    require(std::ranges::includes(admitted(*move.right), admitted(*move.left)),
            "a usable rule can lose a colouring");
  }
  for (const Move& move : rejected.moves()) {
    require(std::ranges::includes(admitted(*move.left), admitted(*move.right)),
            "a usable rule can gain a colouring");
  }
}

}  // namespace joinable::kernel
