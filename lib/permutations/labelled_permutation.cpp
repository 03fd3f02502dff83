// Labelled permutations with pointed orbits (2.1).
#include <algorithm>

#include "joinable/error.hpp"
#include "joinable/permutations.hpp"

namespace joinable {

LabelledPermutation::LabelledPermutation(std::vector<Cell> orbits) : orbits_(std::move(orbits)) {
  std::size_t port_count = 0;
  for (const Cell& cell : orbits_) {
    const Symbol symbol = cell.symbol;
    if (cell.ports.size() != symbol.arity() + 1 ||
        cell.parameters.size() != symbol.parameter_count()) {
      throw Error("a cell of " + symbol.name() + " needs " + std::to_string(symbol.arity() + 1) +
                  " ports and " + std::to_string(symbol.parameter_count()) + " parameters");
    }
    port_count += cell.ports.size();
  }
  std::vector<Port> ports;
  ports.reserve(port_count);
  places_.reserve(port_count);
  for (std::uint32_t cell = 0; cell < orbits_.size(); ++cell) {
    for (std::uint32_t slot = 0; slot < orbits_[cell].ports.size(); ++slot) {
      ports.push_back(orbits_[cell].ports[slot]);
      places_.push_back({cell, slot});
    }
  }
  index_ = detail::PortIndex(ports, "is used twice in cells");
}

Port LabelledPermutation::operator()(Port port) const {
  const std::optional<Place> place = find(port);
  if (!place) {
    throw Error("port " + std::to_string(port) + " is in no cell");
  }
  const std::vector<Port>& ports = orbits_[place->cell].ports;
  return ports[(place->slot + 1) % ports.size()];
}

bool operator==(const LabelledPermutation& sigma, const LabelledPermutation& tau) {
  return sigma.orbits_.size() == tau.orbits_.size() &&
         std::ranges::all_of(sigma.orbits_, [&](const Cell& cell) {
           const std::optional<Place> place = tau.find(cell.ports[0]);
           return place && tau.orbits_[place->cell] == cell;
         });
}

LabelledPermutation operator+(const LabelledPermutation& sigma, const LabelledPermutation& tau) {
  std::vector<Cell> orbits;
  orbits.reserve(sigma.orbits().size() + tau.orbits().size());
  orbits.insert(orbits.end(), sigma.orbits().begin(), sigma.orbits().end());
  orbits.insert(orbits.end(), tau.orbits().begin(), tau.orbits().end());
  return LabelledPermutation(std::move(orbits));
}

}  // namespace joinable
