// Each cell of one left side is laid on a cell of the other or on none, in every way, and a choice
// is given up as soon as it gives a port two different neighbours.
#include "checkers/kernel/confluence/overlaps.hpp"

#include <algorithm>
#include <set>
#include <unordered_map>

#include "checkers/kernel/confluence/constants.hpp"
#include "checkers/kernel/confluence/peak_builder.hpp"

namespace joinable::kernel {
namespace {

using CellPairs = RuleGroups::CellPairs;
constexpr std::uint32_t undecided = UINT32_MAX;

std::optional<Place> neighbour(const Net& net, std::uint32_t cell, std::size_t slot) {
  return net.place(net.peer(net.cells()[cell].ports[slot]));
}

/// `images` sends cells of `a` to cells of `b`, or to the number of cells of `b` for none. Checks
/// the wires between `cell` and the cells that are decided.
bool wires_agree(const Net& a, const Net& b, const std::vector<std::uint32_t>& images,
                 std::uint32_t cell) {
  // Where both sides have a wire at one shared port, it is the same wire.
  const auto agrees_at = [&](Place here, Place there) {
    const std::uint32_t image = images[here.cell];
    const std::optional<Place> other =
        image < b.cells().size() ? neighbour(b, image, here.slot) : std::nullopt;
    return !other || *other == Place{images[there.cell], there.slot};
  };
  for (std::uint32_t slot = 0; slot < a.cells()[cell].ports.size(); ++slot) {
    const std::optional<Place> next = neighbour(a, cell, slot);
    if (next && images[next->cell] != undecided &&
        !(agrees_at({cell, slot}, *next) && agrees_at(*next, {cell, slot}))) {
      return false;
    }
  }
  return true;
}

/// The cells in an order that follows the wires, so that a bad choice fails early.
std::vector<std::uint32_t> along_wires(const Net& net) {
  std::vector<std::uint32_t> order;
  std::vector<bool> seen(net.cells().size());
  for (std::uint32_t start = 0; start < seen.size(); ++start) {
    for (std::vector<std::uint32_t> stack{start}; !stack.empty();) {
      const std::uint32_t cell = stack.back();
      stack.pop_back();
      for (std::size_t slot = 0; !seen[cell] && slot < net.cells()[cell].ports.size(); ++slot) {
        if (const std::optional<Place> next = neighbour(net, cell, slot)) {
          stack.push_back(next->cell);
        }
      }
      if (!seen[cell]) {
        seen[cell] = true;
        order.push_back(cell);
      }
    }
  }
  return order;
}

bool is_repetition(const evidence::Overlap& overlap, const Net& left) {
  bool same_place =
      overlap.cells.size() == left.cells().size() && overlap.loops == left.loops().size();
  for (const auto& [a, b] : overlap.cells) {
    same_place = same_place && a == b;
  }
  return overlap.first == overlap.second &&
         (same_place || evidence::mirrored(overlap.cells) < overlap.cells);
}

/// Left sides by the symbol of each cell and by what its principal port meets. Two cells can be
/// one only if those agree or one meets nothing.
class LeftSideIndex {
 public:
  /// Adds a left side, and gives those added so far, itself included, that could overlap it.
  std::set<std::uint32_t> add(std::uint32_t number, const Net& left) {
    std::set<std::uint32_t> partners{number};
    for (std::uint32_t cell = 0; cell < left.cells().size(); ++cell) {
      const std::optional<Place> next = neighbour(left, cell, 0);
      const std::uint64_t meets =
          next ? (std::uint64_t{left.cells()[next->cell].symbol.id()} << 32U) + next->slot
               : nothing;
      ByNeighbour& alike = by_symbol_[left.cells()[cell].symbol];
      alike[meets].insert(number);
      if (next) {
        partners.insert(alike[meets].begin(), alike[meets].end());
        partners.insert(alike[nothing].begin(), alike[nothing].end());
        continue;
      }
      for (const auto& entry : alike) {
        partners.insert(entry.second.begin(), entry.second.end());
      }
    }
    if (!left.loops().empty()) {
      with_loops_.push_back(number);
      partners.insert(with_loops_.begin(), with_loops_.end());
    }
    return partners;
  }

 private:
  static constexpr std::uint64_t nothing = UINT64_MAX;
  using ByNeighbour = std::unordered_map<std::uint64_t, std::set<std::uint32_t>>;
  std::unordered_map<Symbol, ByNeighbour> by_symbol_;
  std::vector<std::uint32_t> with_loops_;
};

}  // namespace

void for_each_sharing(const Net& a, const Net& b, const Deadline& deadline,
                      const std::function<void(CellPairs)>& visit) {
  const auto none = static_cast<std::uint32_t>(b.cells().size());
  const std::vector<std::uint32_t> order = along_wires(a);
  std::vector<std::uint32_t> images(order.size(), undecided);
  std::vector<std::uint32_t> uses(none + 1);
  // Moves a cell on to its next choice, and says whether there was one.
  const auto advance = [&](std::uint32_t cell) {
    std::uint32_t& image = images[cell];
    if (image != undecided) {
      --uses[image];
    }
    for (image = image == undecided ? 0 : image + 1; image <= none; ++image) {
      const bool fits =
          image == none || (uses[image] == 0 && a.cells()[cell].symbol == b.cells()[image].symbol);
      if (fits && wires_agree(a, b, images, cell)) {
        ++uses[image];
        return true;
      }
    }
    image = undecided;
    return false;
  };
  for (std::size_t depth = 0;;) {
    deadline.enforce();
    if (depth == order.size()) {
      CellPairs shared;
      for (std::uint32_t cell = 0; cell < images.size(); ++cell) {
        if (images[cell] != none) {
          shared.emplace_back(cell, images[cell]);
        }
      }
      visit(std::move(shared));
    } else if (advance(order[depth])) {
      ++depth;
      continue;
    }
    if (depth-- == 0) {
      return;
    }
  }
}

void for_each_overlap(const System& system, const Deadline& deadline,
                      const std::function<void(const evidence::Overlap&)>& visit) {
  RuleGroups groups(system);
  const auto left_of = [&](std::uint32_t group) -> const Net& {
    return system.rules[groups.first_rule(group)].left().net();
  };
  LeftSideIndex index;
  for (std::uint32_t second = 0; second < groups.size(); ++second) {
    for (const std::uint32_t first : index.add(second, left_of(second))) {
      const Net& a = left_of(first);
      const std::size_t most_loops = std::min(a.loops().size(), left_of(second).loops().size());
      const auto share_loops = [&](evidence::Overlap overlap) {
        deadline.enforce();
        for (overlap.loops = overlap.cells.empty() ? 1 : 0; overlap.loops <= most_loops;
             ++overlap.loops) {
          if (!is_repetition(overlap, a)) {
            visit(overlap);
          }
        }
      };
      for_each_sharing(a, left_of(second), deadline, [&](const CellPairs& shared) {
        if (!shared.empty() || most_loops > 0) {
          groups.for_each_overlap(first, second, shared, share_loops);
        }
      });
    }
  }
}

Peak peak_of(const System& system, const evidence::Overlap& overlap) {
  const Net& a = system.rules[overlap.first].left().net();
  const Net& b = system.rules[overlap.second].left().net();
  Peak peak{
      {}, {std::vector(a.cells().size(), undecided)}, {std::vector(b.cells().size(), undecided)}};
  for (const auto& [in_first, in_second] : overlap.cells) {
    peak.second.cells[in_second] = in_first;
  }

  PeakBuilder builder;
  builder.lay(a, peak.first.cells);
  builder.lay(b, peak.second.cells);
  builder.number_parameters();
  peak.net = builder.net(a.loops().size() + b.loops().size() - overlap.loops);
  return peak;
}

}  // namespace joinable::kernel
