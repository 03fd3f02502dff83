// The union of nets that are laid on each other.
#pragma once

#include <numeric>
#include <optional>
#include <vector>

#include "joinable/net.hpp"

namespace joinable::kernel {

/// Where two nets have a wire at one shared port, it must be the same wire.
class PeakBuilder {
 public:
  static constexpr std::uint32_t not_laid = UINT32_MAX;

  /// `images` has the place of each cell that is there already, and gets that of the others.
  void lay(const Net& side, std::vector<std::uint32_t>& images) {
    for (std::size_t i = 0; i < images.size(); ++i) {
      if (images[i] == not_laid) {
        images[i] = static_cast<std::uint32_t>(cells_.size());
        Cell& cell = cells_.emplace_back(side.cells()[i]);
        std::iota(cell.ports.begin(), cell.ports.end(), peers_.size());
        peers_.resize(peers_.size() + cell.ports.size());
      }
    }
    for (const Port port : side.carrier()) {
      const std::optional<Place> here = side.place(port);
      const std::optional<Place> there = side.place(side.peer(port));
      if (here && there) {
        peers_[cells_[images[here->cell]].ports[here->slot]] =
            cells_[images[there->cell]].ports[there->slot];
      }
    }
  }

  /// Every port without a wire becomes free.
  [[nodiscard]] Context net(std::size_t loop_count = 0) const {
    std::vector<PortPair> wires;
    Interface interface;
    for (Port port = 0; port < peers_.size(); ++port) {
      if (!peers_[port]) {
        interface.push_back(wires.emplace_back(port, peers_.size() + interface.size()).second);
      } else if (port < *peers_[port]) {
        wires.emplace_back(port, *peers_[port]);
      }
    }
    std::vector<Port> loops(loop_count);
    std::iota(loops.begin(), loops.end(), peers_.size() + interface.size());
    return {Net(wires, cells_, loops), std::move(interface)};
  }

  /// Gives each parameter so far a variable of its own, counted through the cells.
  void number_parameters() {
    std::uint32_t variables = 0;
    for (Cell& cell : cells_) {
      for (Expr& parameter : cell.parameters) {
        parameter = Expr::variable(variables++);
      }
    }
  }

 private:
  std::vector<Cell> cells_;
  std::vector<std::optional<Port>> peers_;
};

}  // namespace joinable::kernel
