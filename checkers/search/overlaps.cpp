#include "checkers/search/overlaps.hpp"

#include <algorithm>
#include <map>

#include "joinable/error.hpp"

namespace joinable {
namespace {

constexpr std::uint64_t meets_nothing = UINT64_MAX;

/// Level 0 of the tree branches on the symbol, level `i` on slot `i - 1`.
std::uint64_t label_at(const Graph& graph, Index cell, Index level) {
  if (level == 0) {
    return graph.symbol(cell).id();
  }
  const Index peer = graph.peer(graph.port(cell, level - 1));
  return graph.is_free(peer)
             ? meets_nothing
             : (std::uint64_t{graph.symbol(graph.cell_of(peer)).id()} << 32U) + graph.slot_of(peer);
}

/// Which cells of each net are shared so far.
class Sharing {
 public:
  Sharing(const Graph& a, const Graph& b)
      : in_b_(a.cell_count(), no_index), taken_(b.cell_count()) {}

  [[nodiscard]] bool has(std::pair<Index, Index> pair) const {
    return in_b_[pair.first] == pair.second;
  }
  [[nodiscard]] bool can_add(std::pair<Index, Index> pair) const {
    return in_b_[pair.first] == no_index && !taken_[pair.second];
  }
  void add(std::pair<Index, Index> pair) {
    in_b_[pair.first] = pair.second;
    taken_[pair.second] = true;
    pairs_.push_back(pair);
  }
  void truncate(std::size_t size) {
    for (; pairs_.size() > size; pairs_.pop_back()) {
      in_b_[pairs_.back().first] = no_index;
      taken_[pairs_.back().second] = false;
    }
  }
  [[nodiscard]] const SharedCells& pairs() const { return pairs_; }

 private:
  std::vector<Index> in_b_;
  std::vector<bool> taken_;
  SharedCells pairs_;
};

/// Adds all that the pairs in `sharing` force, and says whether that is consistent.
bool grow_region(const Graph& a, const Graph& b, Sharing& sharing) {
  for (std::size_t next = 0; next < sharing.pairs().size(); ++next) {
    const auto [x, y] = sharing.pairs()[next];
    for (Index slot = 0; slot < a.slots(x); ++slot) {
      const Index p = a.peer(a.port(x, slot));
      const Index q = b.peer(b.port(y, slot));
      if (a.is_free(p) || b.is_free(q)) {
        continue;
      }
      const std::pair forced{a.cell_of(p), b.cell_of(q)};
      if (a.slot_of(p) != b.slot_of(q) || a.symbol(forced.first) != b.symbol(forced.second) ||
          !(sharing.has(forced) || sharing.can_add(forced))) {
        return false;
      }
      if (!sharing.has(forced)) {
        sharing.add(forced);
      }
    }
  }
  return true;
}

std::vector<SharedCells> regions_of(const Graph& a, const Graph& b, const SharedCells& seeds,
                                    Sharing& sharing, const Deadline& deadline) {
  std::vector<SharedCells> regions;
  std::vector<bool> grown(seeds.size());
  for (std::size_t seed = 0; seed < seeds.size(); ++seed) {
    if (grown[seed]) {
      continue;
    }
    deadline.enforce();
    sharing.add(seeds[seed]);
    if (grow_region(a, b, sharing)) {
      regions.push_back(sharing.pairs());
    }
    for (const auto& pair : sharing.pairs()) {
      if (const auto found = std::ranges::lower_bound(seeds, pair);
          found != seeds.end() && *found == pair) {
        grown[static_cast<std::size_t>(found - seeds.begin())] = true;
      }
    }
    sharing.truncate(0);
  }
  return regions;
}

}  // namespace

void CellIndex::add(Index net, const Graph& graph) {
  for (Index cell = 0; cell < graph.cell_count(); ++cell) {
    Index node = 0;
    Index depth = graph.slots(cell);
    while (label_at(graph, cell, depth) == meets_nothing) {
      --depth;
    }
    for (Index level = 0; level <= depth; ++level) {
      const auto [child, is_new] = children_.try_emplace({node, label_at(graph, cell, level)},
                                                         static_cast<Index>(nodes_.size()));
      if (is_new) {
        nodes_.push_back({.next_sibling = std::exchange(nodes_[node].first_child, child->second)});
      }
      node = child->second;
    }
    entries_.push_back(
        {net, cell, std::exchange(nodes_[node].first_entry, static_cast<Index>(entries_.size()))});
  }
}

std::vector<std::pair<Index, SharedCells>> CellIndex::seeds(const Graph& graph,
                                                            const Deadline& deadline) const {
  constexpr std::size_t max_seeds = 20'000'000;
  std::map<Index, SharedCells> by_net;
  std::size_t count = 0;
  std::vector<std::pair<Index, Index>> open;
  for (Index cell = 0; cell < graph.cell_count(); ++cell) {
    deadline.enforce();
    for (open = {{0, 0}}; !open.empty();) {
      const auto [node, level] = open.back();
      open.pop_back();
      for (Index entry = nodes_[node].first_entry; entry != no_index;
           entry = entries_[entry].next, ++count) {
        by_net[entries_[entry].net].emplace_back(entries_[entry].cell, cell);
      }
      if (nodes_[node].first_child == no_index) {
        continue;
      }
      if (const std::uint64_t label = label_at(graph, cell, level); label == meets_nothing) {
        for (Index child = nodes_[node].first_child; child != no_index;
             child = nodes_[child].next_sibling) {
          open.emplace_back(child, level + 1);
        }
      } else {
        for (const std::uint64_t fitting : {label, meets_nothing}) {
          if (const auto child = children_.find({node, fitting}); child != children_.end()) {
            open.emplace_back(child->second, level + 1);
          }
        }
      }
    }
    if (count > max_seeds) {
      throw LimitError("the limit of " + std::to_string(max_seeds) + " ways to share a cell");
    }
  }
  std::vector<std::pair<Index, SharedCells>> found;
  for (auto& [net, pairs] : by_net) {
    std::ranges::sort(pairs);
    found.emplace_back(net, std::move(pairs));
  }
  return found;
}

void for_each_overlap(const Graph& a, const Graph& b, const SharedCells& seeds,
                      const Deadline& deadline,
                      const std::function<bool(const SharedCells&)>& visit) {
  Sharing sharing(a, b);
  const std::vector<SharedCells> regions = regions_of(a, b, seeds, sharing, deadline);
  std::vector<std::size_t> chosen;
  for (std::size_t next = 0; next < regions.size() || !chosen.empty(); ++next) {
    if (next == regions.size()) {
      next = chosen.back();
      chosen.pop_back();
      sharing.truncate(sharing.pairs().size() - regions[next].size());
      continue;
    }
    if (!std::ranges::all_of(regions[next], [&](auto pair) { return sharing.can_add(pair); })) {
      continue;
    }
    deadline.enforce();
    std::ranges::for_each(regions[next], [&](auto pair) { sharing.add(pair); });
    SharedCells shared = sharing.pairs();
    std::ranges::sort(shared);
    if (visit(shared)) {
      chosen.push_back(next);
    } else {
      sharing.truncate(sharing.pairs().size() - regions[next].size());
    }
  }
}

Graph surround(const Graph& core, const Graph& a, const Graph& b, const SharedCells& shared,
               std::vector<Index>& images) {
  // Ends are numbered through the ports of `core`, and then through those of the added cells.
  images.assign(b.cell_count(), no_index);
  std::vector<Index> ends(b.port_count(), no_index);
  for (const auto& [x, y] : shared) {
    images[y] = x;
    for (Index slot = 0; slot < b.slots(y); ++slot) {
      const Index peer = a.peer(a.port(x, slot));
      ends[b.port(y, slot)] = a.is_free(peer) ? peer : no_index;
    }
  }
  std::vector<Index> added;
  Index end_count = core.port_count();
  for (Index cell = 0; cell < b.cell_count(); ++cell) {
    if (images[cell] == no_index) {
      images[cell] = core.cell_count() + static_cast<Index>(added.size());
      added.push_back(cell);
      for (Index slot = 0; slot < b.slots(cell); ++slot) {
        ends[b.port(cell, slot)] = end_count++;
      }
    }
  }
  std::vector<Index> outside(end_count, no_index);
  for (Index port = b.free_count(); port < b.port_count(); ++port) {
    if (ends[port] != no_index) {
      outside[ends[port]] = ends[b.peer(port)];
    }
  }

  const auto is_open = [&](Index end) {
    return outside[end] == no_index && (core.is_free(end) || end >= core.port_count());
  };
  std::vector<Index> free_ports(end_count, no_index);
  Index free_count = 0;
  for (Index end = 0; end < end_count; ++end) {
    free_ports[end] = is_open(end) ? free_count++ : no_index;
  }
  Graph result(free_count);
  for (Index cell = 0; cell < core.cell_count(); ++cell) {
    result.add_cell(core.symbol(cell), core.parameters(cell));
  }
  for (const Index cell : added) {
    result.add_cell(b.symbol(cell), b.parameters(cell));
  }

  // Where a wire that arrives at `end`, from inside the core or from outside it, finally stops.
  std::vector<bool> passed(core.free_count());
  const auto stop_of = [&](Index end, bool from_inside) {
    for (; core.is_free(end); from_inside = !from_inside) {
      passed[end] = true;
      if (from_inside && is_open(end)) {
        return free_ports[end];
      }
      end = from_inside ? outside[end] : core.peer(end);
    }
    return end - core.free_count() + free_count;
  };
  for (Index end = 0; end < end_count; ++end) {
    if (core.is_free(end) && !is_open(end)) {
      continue;
    }
    const Index here = stop_of(end, true);
    result.connect(here, end < core.port_count() ? stop_of(core.peer(end), true)
                         : is_open(end)          ? free_ports[end]
                                                 : stop_of(outside[end], false));
  }
  Index loops = core.loops();
  for (Index start = 0; start < core.free_count(); ++start) {
    loops += passed[start] ? 0 : 1;
    for (Index end = start; !passed[end]; end = outside[core.peer(end)]) {
      passed[end] = passed[core.peer(end)] = true;
    }
  }
  result.set_loops(loops);
  return result;
}

}  // namespace joinable
