#include "checkers/kernel/transforms/demand.hpp"

#include <algorithm>
#include <utility>

namespace joinable::kernel {

DemandPaths::DemandPaths(const System& system, std::span<const Symbol> values, bool uses_types)
    : system_(system),
      values_(values),
      has_interaction_rules_(std::ranges::all_of(system.rules, &Rule::is_interaction)),
      uses_types_(uses_types && !system.signature.empty()) {
  const auto add = [&](const PortType& type) {
    if (std::ranges::count(entries_, type) == 0) {
      entries_.push_back(type);
    }
  };
  // A path starts at a port that the principal port of a value cell will take the place of.
  for (const auto& [symbol, types] : system.signature) {
    if (std::ranges::count(values, symbol) > 0) {
      add(types[0]);
    }
  }
  // NOLINTNEXTLINE(modernize-loop-convert): the list grows on the way.
  for (std::size_t next = 0; next < entries_.size(); ++next) {
    for (const auto& [symbol, types] : system.signature) {
      if (std::find(types.begin() + 1, types.end(), entries_[next]) != types.end()) {
        add({types[0].direction == Direction::in ? Direction::out : Direction::in, types[0].sort});
      }
    }
  }
}

bool DemandPaths::can_enter(Symbol symbol, std::size_t slot) const {
  return !uses_types_ || std::ranges::count(entries_, system_.signature.at(symbol)[slot]) > 0;
}

bool DemandPaths::can_reach(const Obligation& overlap) const {
  if (!has_interaction_rules_) {
    return true;
  }
  const Net& peak = overlap.left.net();
  std::vector<bool> may_show(peak.cells().size());
  std::vector<bool> is_on_path(peak.cells().size());
  for (bool has_grown = true; std::exchange(has_grown, false);) {
    for (std::size_t index = 0; index < peak.cells().size(); ++index) {
      const Cell& cell = peak.cells()[index];
      for (std::size_t slot = 0; slot < cell.ports.size(); ++slot) {
        const std::optional<Place> from = peak.place(peak.peer(cell.ports[slot]));
        const bool is_below_value = !from || (from->slot != 0 && may_show[from->cell]);
        const bool is_after_path = from && from->slot == 0 && is_on_path[from->cell];
        std::vector<bool>& marks = slot == 0 ? may_show : is_on_path;
        const bool is_marked =
            slot == 0 ? is_below_value && std::ranges::count(values_, cell.symbol) > 0
                      : (is_below_value || is_after_path) && can_enter(cell.symbol, slot);
        if (is_marked && !marks[index]) {
          marks[index] = has_grown = true;
        }
      }
    }
  }
  return std::ranges::any_of(overlap.first->match.cells,
                             [&](std::uint32_t cell) { return is_on_path[cell]; });
}

}  // namespace joinable::kernel
