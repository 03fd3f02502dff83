// Counts the copies of a component in both nets. An isomorphism onto another component reaches any
// one node there from some node of the first, so each of those is tried. Two kinds of hint shorten
// that list, and neither has to be trusted. Colours are computed here, from labels and wires alone,
// so every isomorphism keeps them whichever refinements are named. Automorphisms are checked here,
// and nodes that they relate fare alike.
#include <algorithm>
#include <array>

#include "checkers/kernel/maps/obstacles.hpp"
#include "lib/base/cycles.hpp"
#include "lib/base/partition.hpp"

namespace joinable::kernel {
namespace {

/// MurmurHash3's finaliser on a pair.
std::uint64_t hash_pair(std::uint64_t a, std::uint64_t b) {
  std::uint64_t x = (a + 1) * 0x9e3779b97f4a7c15ULL + (b ^ (a >> 29U)) * 0xd6e8feb86659fd93ULL;
  x = (x ^ (x >> 33U)) * 0xff51afd7ed558ccdULL;
  x = (x ^ (x >> 33U)) * 0xc4ceb9fe1a85ec53ULL;
  return x ^ (x >> 33U);
}

class CopyCounter {
 public:
  using Id = PortTable::Id;

  /// With `marked`, a copy must have the given pairs' ports in the same places.
  CopyCounter(const PortTable& table, bool marked)
      : table_(table),
        marks_(table.end),
        far_slots_(table.end),
        colours_(table.label.begin(), table.label.end()),
        orbits_(table.label.size()),
        images_(table.label.size(), PortTable::none) {
    // An isomorphism with the given pairs keeps the last pair that a port occurs in.
    for (Id i = 0; marked && i < table.question.given.size(); ++i) {
      marks_[table.find(false, table.question.given[i].first)] = i + 1;
      marks_[table.find(true, table.question.given[i].second)] = i + 1;
    }
    for (Id port = 0; port < table.end; ++port) {
      tint(table.node[port], marks_[port]);
      far_slots_[port] = table.peer[port] - table.first[table.far[port]];
    }
  }

  void colour_by_paths(Id seed) {
    std::vector<Id> depths(colours_.size(), PortTable::none);
    std::vector<Id> queue;
    for (Id node = 0; node < colours_.size(); ++node) {
      if (colours_[node] == colours_[seed]) {
        depths[node] = 0;
        queue.push_back(node);
      }
    }
    for (std::size_t next = 0; next < queue.size(); ++next) {
      load_ahead(queue, next, depths);
      const Id node = queue[next];
      tint(node, depths[node]);
      for (Id port = table_.first[node]; port < table_.first[node + 1]; ++port) {
        const Id other = table_.far[port];
        if (depths[other] == PortTable::none) {
          depths[other] = depths[node] + 1;
          queue.push_back(other);
        }
        if (depths[other] > depths[node]) {
          colours_[other] +=
              hash_pair(hash_pair(colours_[node], port - table_.first[node]), far_slots_[port]);
        }
      }
    }
    tint_by_port([&](Id port) { return hash_pair(colours_[table_.far[port]], far_slots_[port]); });
  }

  void colour_by_trips(std::uint64_t turn) {
    std::vector<Id> next(table_.end);
    for (Id arrival = 0; arrival < table_.end; ++arrival) {
      const Id first = table_.first[table_.node[arrival]];
      const Id slots = table_.first[table_.node[arrival] + 1] - first;
      const Id slot = arrival - first;
      next[table_.peer[arrival]] =
          first + (turn < 2 ? slot + turn + 1 : slots - slot + turn - 2) % slots;
    }
    const Cycles trips = find_cycles(std::move(next));
    std::vector<std::uint64_t> sums(trips.count);
    for (Id port = 0; port < table_.end; ++port) {
      sums[trips.of[port]] += port_colour(port);
    }
    tint_by_port([&](Id port) { return sums[trips.of[port]]; });
  }

  void add_symmetry(Id port, Id image) {
    require(table_.component_at(port) == table_.component_at(image) &&
                lay(table_.node[port], table_.node[image]),
            "a symmetry is no automorphism");
    for (const Id node : laid_) {
      orbits_.merge(node, images_[node]);
    }
  }

  /// The copies of the anchor's component in the source and in the target.
  std::array<std::size_t, 2> count(Id anchor, const Deadline& deadline) {
    std::vector<std::uint64_t> sums(table_.extent.size());
    for (Id node = 0; node < colours_.size(); ++node) {
      sums[table_.component[node]] += hash_pair(colours_[node], 0);
    }
    const Id own = table_.component[anchor];
    std::vector<Id> starts;
    std::vector<Id> goals(table_.extent.size(), PortTable::none);
    for (Id node = 0; node < colours_.size(); ++node) {
      if (colours_[node] == colours_[anchor]) {
        goals[table_.component[node]] = node;
        if (table_.component[node] == own && orbits_.find(node) == node) {
          starts.push_back(node);
        }
      }
    }
    std::array<std::size_t, 2> copies{};
    for (Id other = 0; other < goals.size(); ++other) {
      const auto reaches_goal = [&](Id start) {
        deadline.enforce();
        return lay(start, goals[other]);
      };
      if (goals[other] != PortTable::none && sums[other] == sums[own] &&
          table_.extent[other].nodes == table_.extent[own].nodes &&
          (other == own || std::ranges::any_of(starts, reaches_goal))) {
        ++copies[table_.first[goals[other]] < table_.split ? 0 : 1];
      }
    }
    return copies;
  }

 private:
  void tint(Id node, std::uint64_t value) { colours_[node] = hash_pair(colours_[node], value); }
  [[nodiscard]] std::uint64_t port_colour(Id port) const {
    return hash_pair(colours_[table_.node[port]], table_.slot(port));
  }
  template <class Value>
  void tint_by_port(Value value) {
    std::vector<std::uint64_t> tinted = colours_;
    for (Id port = 0; port < table_.end; ++port) {
      tinted[table_.node[port]] = hash_pair(tinted[table_.node[port]], value(port));
    }
    colours_ = std::move(tinted);
  }

  /// Changes nothing. A large net does not fit the cache, so this asks early for what a walk will
  /// read in its next turns.
  [[gnu::always_inline]] void load_ahead(const std::vector<Id>& queue, std::size_t next,
                                         const std::vector<Id>& by_node) const {
    constexpr std::size_t lead = 4;
    if (next + 3 * lead >= queue.size()) {
      return;
    }
    __builtin_prefetch(&table_.first[queue[next + 3 * lead]]);
    __builtin_prefetch(&table_.far[table_.first[queue[next + 2 * lead]]]);
    __builtin_prefetch(&far_slots_[table_.first[queue[next + 2 * lead]]]);
    const Id node = queue[next + lead];
    __builtin_prefetch(&colours_[node]);
    for (Id port = table_.first[node]; port < table_.first[node + 1]; ++port) {
      __builtin_prefetch(&by_node[table_.far[port]]);
      __builtin_prefetch(&colours_[table_.far[port]]);
    }
  }

  /// Whether a map that keeps labels, marks and wires takes `start` to `image`. It is onto the
  /// image's component, so between components of one size it is an isomorphism.
  bool lay(Id start, Id image) {
    for (const Id node : laid_) {
      images_[node] = PortTable::none;
    }
    laid_.assign(1, start);
    images_[start] = image;
    for (std::size_t next = 0; next < laid_.size(); ++next) {
      load_ahead(laid_, next, images_);
      const Id node = laid_[next];
      if (table_.label[node] != table_.label[images_[node]]) {
        return false;
      }
      for (Id port = table_.first[node], copy = table_.first[images_[node]];
           port < table_.first[node + 1]; ++port, ++copy) {
        const Id other = table_.far[port];
        if (images_[other] == PortTable::none) {
          images_[other] = table_.far[copy];
          laid_.push_back(other);
        }
        if (marks_[port] != marks_[copy] || images_[other] != table_.far[copy] ||
            far_slots_[port] != far_slots_[copy]) {
          return false;
        }
      }
    }
    return true;
  }

  const PortTable& table_;
  std::vector<Id> marks_;
  std::vector<Id> far_slots_;
  std::vector<std::uint64_t> colours_;
  Partition orbits_;
  std::vector<Id> images_;
  std::vector<Id> laid_;
};

}  // namespace

void check_surplus(const PortTable& table, const obstacle::Surplus& surplus,
                   const Deadline& deadline) {
  const bool side = surplus.in_target;
  const auto anchor = table.node[table.find(side, surplus.port)];
  const bool is_isomorphism = table.question.kind == MorphismKind::isomorphism;
  // An almost injective map takes the closed components of its source to distinct copies.
  require(is_isomorphism || (table.question.kind == MorphismKind::almost_injective && !side &&
                             table.extent[table.component[anchor]].closed),
          "a surplus of this component does not rule such a map out");
  CopyCounter counter(table, is_isomorphism);
  for (const obstacle::Refinement& refinement : surplus.refinements) {
    deadline.enforce();
    if (refinement.seed) {
      counter.colour_by_paths(table.node[table.find(side, *refinement.seed)]);
    } else {
      counter.colour_by_trips(refinement.turn);
    }
  }
  for (const auto& [port, image] : surplus.symmetries) {
    deadline.enforce();
    counter.add_symmetry(table.find(side, port), table.find(side, image));
  }
  const auto copies = counter.count(anchor, deadline);
  require(copies[side ? 1 : 0] > copies[side ? 0 : 1],
          "the component has no more copies in its own net than in the other");
}

}  // namespace joinable::kernel
