// Matching, for the `Rewriter` on a `Graph` and for the reducer on a `LiveNet`. Ports are ordered,
// so the image of one cell fixes that of its whole connected part, and an index by wires tells
// which cells of which left sides are worth trying at a cell of the host.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include "joinable/rule.hpp"
#include "lib/graph/graph.hpp"

namespace joinable {

/// A rule with its sides as graphs.
struct PreparedRule {
  PreparedRule(const Rule& from, bool ignore_loops);

  /// Lays a part of the left side on the host with its root on `target`, and writes the host's cell
  /// for each of its cells to `images`. Checks symbols, wires and constant parameters, but not that
  /// the images are distinct.
  template <class Host>
  bool lay(const Host& host, Index part, Index target, std::span<Index> images) const {
    if (host.symbol(target) != left.symbol(parts[part][0])) {
      return false;
    }
    for (const Index cell : parts[part]) {
      images[cell] = no_index;
    }
    images[parts[part][0]] = target;
    for (const Index cell : parts[part]) {
      if (has_parameters && !std::ranges::equal(left.parameters(cell),
                                                host.parameters(images[cell]), AdmitsValue())) {
        return false;
      }
      for (Index slot = 0; slot < left.slots(cell); ++slot) {
        const Index next = left.cell_of(left.peer(left.port(cell, slot)));
        if (next == no_index) {
          continue;
        }
        const Index found = follow(host, cell, slot, images[cell]);
        if (found == no_index || (images[next] != no_index && images[next] != found)) {
          return false;
        }
        images[next] = found;
      }
    }
    return true;
  }

  /// Where the root of its part must lie if `cell` lies on `target`, or `no_index`.
  template <class Host>
  [[nodiscard]] Index find_root(const Host& host, Index cell, Index target) const {
    while (target != no_index && slot_to_root[cell] != no_index) {
      target = follow(host, cell, slot_to_root[cell], target);
      cell = left.cell_of(left.peer(left.port(cell, slot_to_root[cell])));
    }
    return target;
  }

  const Rule* rule;
  Graph left;
  /// For each branch.
  std::vector<GraphSum> rights;
  bool has_parameters;
  /// The cells of each connected part of the left side, breadth first from its root.
  std::vector<std::vector<Index>> parts;
  /// For each cell; a root has no such slot.
  std::vector<Index> part_of;
  std::vector<Index> slot_to_root;

 private:
  struct AdmitsValue {
    bool operator()(const Expr& wanted, const Integer& actual) const {
      return !wanted.is_constant() || wanted.value() == actual;
    }
    bool operator()(const Expr& wanted, const Expr& actual) const {
      return !actual.is_constant() || (*this)(wanted, actual.value());
    }
  };

  /// The host's cell at the other end of an inner wire of the left side, if it has the right symbol
  /// and slot, and otherwise `no_index`.
  template <class Host>
  [[nodiscard]] Index follow(const Host& host, Index cell, Index slot, Index image) const {
    const Index wanted = left.peer(left.port(cell, slot));
    const Index actual = host.peer(host.port(image, slot));
    const bool fits = !host.is_free(actual) && host.slot_of(actual) == left.slot_of(wanted) &&
                      host.symbol(host.cell_of(actual)) == left.symbol(left.cell_of(wanted));
    return fits ? host.cell_of(actual) : no_index;
  }
};

/// Cells of left sides, each filed under its first wire to a cell, or its symbol if it has none,
/// and then under a constant parameter at either end of that wire.
class RuleIndex {
 public:
  struct Entry {
    Index rule;
    Index cell;

    friend auto operator<=>(const Entry&, const Entry&) = default;
  };
  /// In rising order.
  void add(const Graph& left, Entry entry);

  /// Calls `visit` on the entries that may lie on a cell, all with its symbol, until it returns
  /// false, and says whether it got through them all.
  template <class Host, class Visit>
  bool for_each_candidate(const Host& host, Index cell, const Visit& visit) const {
    const std::size_t id = host.symbol(cell).id();
    if (id >= slots_.size()) {
      return true;
    }
    for (const Index slot : slots_[id]) {
      if (slot != no_index && host.is_free(host.peer(host.port(cell, slot)))) {
        continue;
      }
      const auto found = entries_.find(key(host, cell, slot));
      if (found != entries_.end() && !found->second.for_each(host, cell, slot, visit)) {
        return false;
      }
    }
    return true;
  }

 private:
  struct Bucket {
    /// The value that `by_value` goes by, if it is an integer of 64 bits.
    template <class Host>
    [[nodiscard]] std::optional<std::int64_t> value(const Host& host, Index cell,
                                                    Index slot) const {
      if (parameter == no_index) {
        return std::nullopt;
      }
      const auto values =
          host.parameters(is_of_peer ? host.cell_of(host.peer(host.port(cell, slot))) : cell);
      return word(values[parameter]);
    }
    static std::optional<std::int64_t> word(const Integer& value) { return value.to_int64(); }
    static std::optional<std::int64_t> word(const Expr& value) {
      return value.is_constant() ? value.value().to_int64() : std::nullopt;
    }

    /// In the order in which the entries were added.
    template <class Host, class Visit>
    bool for_each(const Host& host, Index cell, Index slot, const Visit& visit) const {
      const std::optional<std::int64_t> actual = value(host, cell, slot);
      const auto found = actual ? by_value.find(*actual) : by_value.end();
      std::span<const Entry> first = others;
      std::span<const Entry> second;
      if (found != by_value.end()) {
        second = found->second;
      }
      for (; !first.empty() || !second.empty(); first = first.subspan(1)) {
        if (first.empty() || (!second.empty() && second[0] < first[0])) {
          std::swap(first, second);
        }
        if (!visit(first[0])) {
          return false;
        }
      }
      return true;
    }

    bool is_of_peer = false;
    Index parameter = no_index;
    std::unordered_map<std::int64_t, std::vector<Entry>> by_value;
    std::vector<Entry> others;
  };

  /// The two symbols and slots of a wire. Without a wire, the symbol alone.
  using Key = std::array<Index, 4>;
  struct KeyHash {
    std::size_t operator()(const Key& key) const {
      constexpr std::size_t odd = 0x9E3779B1;
      return ((key[0] * odd + key[1]) * odd + key[2]) * odd + key[3];
    }
  };
  template <class Host>
  static Key key(const Host& host, Index cell, Index slot) {
    if (slot == no_index) {
      return {host.symbol(cell).id(), no_index, no_index, no_index};
    }
    const Index peer = host.peer(host.port(cell, slot));
    return {host.symbol(cell).id(), slot, host.symbol(host.cell_of(peer)).id(), host.slot_of(peer)};
  }

  /// For each symbol, by id, the slots that its keys start from; `no_index` for the symbol alone.
  std::vector<std::vector<Index>> slots_;
  std::unordered_map<Key, Bucket, KeyHash> entries_;
};

}  // namespace joinable
