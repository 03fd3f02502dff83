#include "lib/morphisms/shapes.hpp"

#include <algorithm>
#include <numeric>

#include "lib/base/partition.hpp"
#include "lib/morphisms/colouring.hpp"

namespace joinable {
namespace {

/// Finds the least spelling of one component after another, in the same memory.
class Speller {
 public:
  Speller(const Layout& layout, std::span<const Index> labels, const Deadline& deadline)
      : layout_(layout), labels_(labels), deadline_(deadline), local_(layout.node_count()) {
    graph_.peers.reserve(layout.port_count());
    for (const Component& component : layout.components) {
      for (Index i = 0; i < component.size; ++i) {
        local_[layout.members[component.begin + i]] = i;
      }
    }
  }

  /// Spells the component, and appends its nodes to `members` in the order of that spelling.
  const std::u32string& spell(const Component& component, std::vector<Index>& members) {
    load(component);
    if (component.size <= small_component) {
      const Index label = std::ranges::max(graph_.labels);
      starts_.clear();
      for (Index node = 0; node < component.size; ++node) {
        if (graph_.labels[node] == label) {
          starts_.push_back(node);
        }
      }
      choose_least(false);
      notes.symmetries.clear();
    } else {
      refine_and_choose();
    }
    for (const Index node : best_order_) {
      members.push_back(nodes_[node]);
    }
    return best_;
  }

  SpellingNotes notes;

 private:
  static constexpr Index small_component = 16;
  static constexpr Index few_starts = 4;

  /// Copies the component out in breadth-first order, which keeps neighbours close in memory.
  void load(const Component& component) {
    nodes_ = layout_.nodes(component);
    graph_.first.assign(1, 0);
    graph_.labels.clear();
    graph_.peers.clear();
    for (std::size_t i = 0; i < nodes_.size(); ++i) {
      const Index node = layout_.take(nodes_, i, local_.data());
      graph_.labels.push_back(labels_[node]);
      for (const NodeSlot& peer : layout_.neighbours(node)) {
        graph_.peers.push_back({local_[peer.node], peer.slot});
      }
      graph_.first.push_back(graph_.port_count());
    }
    best_.resize(std::size_t{graph_.node_count()} + graph_.port_count());
    numbers_.assign(component.size, no_index);
    order_.clear();
    orbits_.reset(component.size);
    notes = {};
  }

  /// Every choice made here depends on the shape alone, never on how the nodes are numbered.
  void refine_and_choose() {
    Colouring colouring(graph_);
    std::size_t last_count = SIZE_MAX;
    for (Index turn = 0;;) {
      deadline_.enforce();
      starts_ = colouring.rarest();
      if (starts_.size() <= few_starts) {
        break;
      }
      if (starts_.size() < last_count) {
        if (choose_least(true)) {
          return;
        }
        last_count = starts_.size();
        notes.refinements.push_back({.seed = name_of(starts_.front())});
        colouring.spread(starts_);
      } else if (turn < Colouring::turn_count) {
        notes.refinements.push_back({.turn = turn});
        colouring.follow_trips(turn++);
      } else {
        break;
      }
    }
    choose_least(false);
  }

  /// Leaves the least spelling from `starts_` in `best_`. With `only_if_alike`, gives up and says
  /// so as soon as two spellings differ.
  bool choose_least(bool only_if_alike) {
    tried_.assign(graph_.node_count(), false);
    bool is_first = true;
    for (const Index start : starts_) {
      if (tried_[orbits_.find(start)]) {
        continue;
      }
      tried_[orbits_.find(start)] = true;
      const auto comparison = walk(start, std::exchange(is_first, false), only_if_alike);
      if (std::is_eq(comparison)) {
        record_symmetry();
      } else if (std::is_lt(comparison)) {
        best_order_ = order_;
      } else if (only_if_alike) {
        return false;
      }
    }
    return true;
  }

  /// Spells the graph from `start` over `best_`, for as long as the result can be the lesser.
  std::strong_ordering walk(Index start, bool is_less, bool stop_at_difference) {
    if (graph_.node_count() > small_component) {
      deadline_.enforce();
    }
    for (const Index node : order_) {
      numbers_[node] = no_index;
    }
    order_.assign(1, start);
    numbers_[start] = 0;
    Index next_number = graph_.slots(start);
    char32_t* out = best_.data();
    const auto write = [&](char32_t letter) {
      if (!is_less && letter != *out) {
        if (letter > *out || stop_at_difference) {
          return false;
        }
        is_less = true;
      }
      *out++ = letter;
      return true;
    };
    for (std::size_t next = 0; next < order_.size(); ++next) {
      const Index node = graph_.take(order_, next, numbers_.data());
      if (!write(graph_.labels[node])) {
        return std::strong_ordering::greater;
      }
      for (const NodeSlot& peer : graph_.neighbours(node)) {
        if (numbers_[peer.node] == no_index) {
          numbers_[peer.node] = next_number;
          next_number += graph_.slots(peer.node);
          order_.push_back(peer.node);
        }
        if (!write(numbers_[peer.node] + peer.slot)) {
          return std::strong_ordering::greater;
        }
      }
    }
    return is_less ? std::strong_ordering::less : std::strong_ordering::equal;
  }

  void record_symmetry() {
    notes.symmetries.emplace_back(name_of(best_order_.front()), name_of(order_.front()));
    for (std::size_t i = 0; i < order_.size(); ++i) {
      const bool tried = tried_[orbits_.find(order_[i])] || tried_[orbits_.find(best_order_[i])];
      orbits_.merge(order_[i], best_order_[i]);
      tried_[orbits_.find(order_[i])] = tried;
    }
  }

  [[nodiscard]] Port name_of(Index node) const {
    return layout_.name_of(layout_.first[nodes_[node]]);
  }

  const Layout& layout_;
  std::span<const Index> labels_;
  const Deadline& deadline_;
  /// Each node's position in its component.
  std::vector<Index> local_;

  std::span<const Index> nodes_;
  NodeGraph graph_;
  std::vector<Index> starts_;
  Partition orbits_;
  /// By the root of each orbit.
  std::vector<bool> tried_;
  std::u32string best_;
  std::vector<Index> best_order_;
  /// The nodes that the latest walk reached, and the number that it gave to their first ports.
  std::vector<Index> order_;
  std::vector<Index> numbers_;
};

}  // namespace

std::span<const Index> Census::with_shape(Index shape) const {
  return std::ranges::equal_range(by_shape, shape, {}, [&](Index i) { return shapes[i]; });
}

Census ShapeTable::classify(const Layout& layout, std::span<const Index> labels) {
  Census census{.layout = &layout};
  census.members.reserve(layout.node_count());
  Speller speller(layout, labels, deadline_);
  for (const Component& component : layout.components) {
    deadline_.enforce();
    const std::u32string& spelling = speller.spell(component, census.members);
    if (!speller.notes.refinements.empty() || !speller.notes.symmetries.empty()) {
      census.notes.emplace(static_cast<Index>(census.shapes.size()), speller.notes);
    }
    const auto known = shapes_.try_emplace(spelling, static_cast<Index>(shapes_.size())).first;
    census.shapes.push_back(known->second);
  }
  census.by_shape.resize(census.shapes.size());
  std::iota(census.by_shape.begin(), census.by_shape.end(), Index{0});
  std::ranges::stable_sort(census.by_shape, {}, [&](Index i) { return census.shapes[i]; });
  return census;
}

obstacle::Surplus describe_surplus(const Census& census, Index component) {
  const Layout& layout = *census.layout;
  obstacle::Surplus surplus{.port = layout.name_of(layout.first[census.nodes(component).front()])};
  if (const auto notes = census.notes.find(component); notes != census.notes.end()) {
    surplus.refinements = notes->second.refinements;
    surplus.symmetries = notes->second.symmetries;
  }
  return surplus;
}

}  // namespace joinable
