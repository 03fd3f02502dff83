#include "checkers/provers/transforms/differences.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "lib/base/partition.hpp"

namespace joinable::transforms {
namespace {

/// Some ports of each side, which become the interface, and the cells between them.
struct Selection {
  std::array<std::vector<Index>, 2> rim;
  std::array<std::vector<Index>, 2> cells;
};

Graph selected_side(const Graph& net, std::span<const Index> rim, std::span<const Index> cells) {
  Graph part(static_cast<Index>(rim.size()));
  std::vector<Index> sources(rim.begin(), rim.end());
  for (const Index cell : cells) {
    net.copy_cell(cell, part);
    for (Index slot = 0; slot < net.slots(cell); ++slot) {
      sources.push_back(net.port(cell, slot));
    }
  }
  std::vector<Index> images(net.port_count());
  for (Index port = 0; port < sources.size(); ++port) {
    images[sources[port]] = port;
  }
  for (Index port = 0; port < sources.size(); ++port) {
    part.connect(port, images[net.peer(sources[port])]);
  }
  return part;
}

Difference selected(const Difference& pair, const Selection& selection) {
  Difference part{selected_side(pair.left, selection.rim[0], selection.cells[0]),
                  selected_side(pair.right, selection.rim[1], selection.cells[1])};
  for (const Index cell : selection.cells[0]) {
    part.left_cells.push_back(pair.left_cells[cell]);
  }
  for (const Index cell : selection.cells[1]) {
    part.right_cells.push_back(pair.right_cells[cell]);
  }
  return part;
}

class Splitter {
 public:
  explicit Splitter(const Difference& pair)
      : pair_(pair),
        sides_{&pair.left, &pair.right},
        dropped_{std::vector<bool>(pair.left.cell_count()),
                 std::vector<bool>(pair.right.cell_count())} {
    for (Index port = 0; port < pair.left.free_count(); ++port) {
      rim_.push_back({port, port});
    }
  }

  void drop_from_the_rim(Dropping dropping, std::span<const Symbol> values) {
    // NOLINTNEXTLINE(modernize-loop-convert): the list grows on the way.
    for (std::size_t next = 0; next < rim_.size(); ++next) {
      const Index a = pair_.left.peer(rim_[next][0]);
      const Index b = pair_.right.peer(rim_[next][1]);
      if (!are_alike(a, b)) {
        continue;
      }
      const bool is_principal = pair_.left.slot_of(a) == 0;
      const bool is_value =
          is_principal && std::ranges::count(values, pair_.left.symbol(pair_.left.cell_of(a))) > 0;
      if (is_value || dropping >= Dropping::by_any_port ||
          dropping == (is_principal ? Dropping::by_principal_port : Dropping::by_auxiliary_port)) {
        drop(pair_.left.cell_of(a), pair_.right.cell_of(b));
      }
    }
  }

  /// The largest first.
  void drop_equal_trees() {
    for (;;) {
      std::vector<std::array<Index, 2>> largest;
      for (Index a = 0; a < pair_.left.cell_count(); ++a) {
        for (Index b = 0; b < pair_.right.cell_count(); ++b) {
          if (auto tree = equal_trees(a, b); tree.size() > largest.size()) {
            largest = std::move(tree);
          }
        }
      }
      if (largest.empty()) {
        return;
      }
      for (const auto& [a, b] : largest) {
        drop(a, b);
      }
    }
  }

  [[nodiscard]] std::vector<Difference> parts() const {
    // The ends on the rim come first, so each class that has one is named after one.
    const auto rim_size = static_cast<Index>(rim_.size());
    const std::array<Index, 2> first_cell{rim_size, rim_size + pair_.left.cell_count()};
    Partition classes(first_cell[1] + pair_.right.cell_count());
    std::array<std::vector<Index>, 2> nodes;
    for (std::size_t side = 0; side < 2; ++side) {
      const Graph& net = *sides_[side];
      for (Index port = 0; port < net.port_count(); ++port) {
        nodes[side].push_back(first_cell[side] + net.cell_of(port));
      }
      for (Index end = 0; end < rim_size; ++end) {
        nodes[side][rim_[end][side]] = end;
      }
      for (Index port = 0; port < net.port_count(); ++port) {
        classes.merge(nodes[side][port], nodes[side][net.peer(port)]);
      }
    }
    std::vector<Selection> selections(rim_size);
    for (std::size_t side = 0; side < 2; ++side) {
      for (Index end = 0; end < rim_size; ++end) {
        selections[classes.find(end)].rim[side].push_back(rim_[end][side]);
      }
      for (Index cell = 0; cell < sides_[side]->cell_count(); ++cell) {
        if (const Index part = classes.find(first_cell[side] + cell); part < rim_size) {
          selections[part].cells[side].push_back(cell);
        }
      }
    }
    std::vector<Difference> found;
    for (const Selection& selection : selections) {
      if (selection.rim[0].size() > 2 || !selection.cells[0].empty() ||
          !selection.cells[1].empty()) {
        found.push_back(selected(pair_, selection));
      }
    }
    return found;
  }

 private:
  /// Whether two ports have one place in equal cells that are still there.
  [[nodiscard]] bool are_alike(Index a, Index b) const {
    const Index one = pair_.left.cell_of(a);
    const Index other = pair_.right.cell_of(b);
    return one != no_index && other != no_index && !dropped_[0][one] && !dropped_[1][other] &&
           pair_.left.slot_of(a) == pair_.right.slot_of(b) &&
           pair_.left.symbol(one) == pair_.right.symbol(other) &&
           std::ranges::equal(pair_.left.parameters(one), pair_.right.parameters(other));
  }

  void drop(Index a, Index b) {
    dropped_[0][a] = dropped_[1][b] = true;
    for (Index slot = 0; slot < pair_.left.slots(a); ++slot) {
      rim_.push_back({pair_.left.port(a, slot), pair_.right.port(b, slot)});
    }
  }

  /// The cells of the trees below two cells, if those are equal and end in leaves.
  [[nodiscard]] std::vector<std::array<Index, 2>> equal_trees(Index a, Index b) const {
    std::vector<std::array<Index, 2>> cells;
    std::vector<std::array<Index, 2>> roots{{pair_.left.port(a, 0), pair_.right.port(b, 0)}};
    for (std::size_t next = 0; next < roots.size(); ++next) {
      const auto [one, other] = roots[next];
      if (!are_alike(one, other) || pair_.left.slot_of(one) != 0 ||
          (next > 0 && (pair_.left.cell_of(one) == a || pair_.right.cell_of(other) == b))) {
        return {};
      }
      cells.push_back({pair_.left.cell_of(one), pair_.right.cell_of(other)});
      for (Index slot = 1; slot < pair_.left.slots(cells.back()[0]); ++slot) {
        roots.push_back({pair_.left.peer(one + slot), pair_.right.peer(other + slot)});
      }
    }
    return cells;
  }

  const Difference& pair_;
  std::array<const Graph*, 2> sides_;
  std::array<std::vector<bool>, 2> dropped_;
  /// The free ports and the ports of dropped cells, each as a port of either side.
  std::vector<std::array<Index, 2>> rim_;
};

/// Walks both sides from one free port. Ports are ordered, so that fixes the order of all.
std::string read_from(const Difference& part, Index start, Selection& order) {
  const std::array<const Graph*, 2> sides{&part.left, &part.right};
  std::vector<Index> free_numbers(part.left.free_count(), no_index);
  std::array<std::vector<Index>, 2> numbers{std::vector(part.left.cell_count(), no_index),
                                            std::vector(part.right.cell_count(), no_index)};
  std::vector<std::pair<std::size_t, Index>> ports;
  std::string text;
  const auto meet = [&](std::size_t side, Index port) {
    const Graph& net = *sides[side];
    const Index cell = net.cell_of(port);
    Index& number = cell == no_index ? free_numbers[port] : numbers[side][cell];
    if (number == no_index && cell == no_index) {
      number = static_cast<Index>(order.rim[0].size());
      for (std::size_t each = 0; each < 2; ++each) {
        order.rim[each].push_back(port);
        ports.emplace_back(each, port);
      }
    } else if (number == no_index) {
      number = static_cast<Index>(order.cells[side].size());
      order.cells[side].push_back(cell);
      text += std::to_string(net.symbol(cell).name().size()) + ":" + net.symbol(cell).name();
      for (Index slot = 0; slot < net.slots(cell); ++slot) {
        ports.emplace_back(side, net.port(cell, slot));
      }
    }
    text += " " + std::to_string(number) +
            (cell == no_index ? "f" : "." + std::to_string(net.slot_of(port))) + " ";
  };
  meet(0, start);
  // NOLINTNEXTLINE(modernize-loop-convert): the list grows on the way.
  for (std::size_t next = 0; next < ports.size(); ++next) {
    const auto [side, port] = ports[next];
    meet(side, sides[side]->peer(port));
  }
  return text;
}

}  // namespace

Difference whole_difference(Graph left, Graph right) {
  Difference pair{std::move(left), std::move(right)};
  pair.left_cells.resize(pair.left.cell_count());
  pair.right_cells.resize(pair.right.cell_count());
  std::iota(pair.left_cells.begin(), pair.left_cells.end(), 0);
  std::iota(pair.right_cells.begin(), pair.right_cells.end(), 0);
  return pair;
}

std::vector<Difference> split(const Difference& pair, Dropping dropping,
                              std::span<const Symbol> values) {
  Splitter splitter(pair);
  if (dropping != Dropping::nothing) {
    splitter.drop_from_the_rim(dropping, values);
  }
  if (dropping == Dropping::equal_trees) {
    splitter.drop_equal_trees();
  }
  return splitter.parts();
}

std::string put_in_canonical_order(Difference& part) {
  std::string least;
  Selection best;
  for (Index start = 0; start < part.left.free_count(); ++start) {
    Selection order;
    if (std::string text = read_from(part, start, order); least.empty() || text < least) {
      least = std::move(text);
      best = std::move(order);
    }
  }
  part = selected(part, best);
  return least;
}

}  // namespace joinable::transforms
