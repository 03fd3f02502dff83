// Lays nets on each other. Where two cells are one, the cells that both nets wire to the same port
// are one too, so a shared cell grows along the wires into a region. An overlap is a set of regions
// that have no cell in common.
#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <functional>
#include <utility>
#include <vector>

#include "lib/base/deadline.hpp"
#include "lib/graph/graph.hpp"

namespace joinable {

/// Cells of one net, each with the cell of the other that it is; sorted.
using SharedCells = std::vector<std::pair<Index, Index>>;

/// Finds the cells of many nets that one cell can be, through a tree that branches on what each
/// port in turn is wired to, up to the last that meets a cell.
class CellIndex {
 public:
  void add(Index net, const Graph& graph);
  /// For each indexed net that has any, its cells paired with those of `graph` that they can be.
  [[nodiscard]] std::vector<std::pair<Index, SharedCells>> seeds(const Graph& graph,
                                                                 const Deadline& deadline) const;

 private:
  /// Children and entries are linked lists, since most nodes have one.
  struct TreeNode {
    Index first_child = no_index;
    Index next_sibling = no_index;
    Index first_entry = no_index;
  };
  struct Entry {
    Index net;
    Index cell;
    Index next;
  };
  std::vector<TreeNode> nodes_{1};
  std::vector<Entry> entries_;
  boost::unordered_flat_map<std::pair<Index, std::uint64_t>, Index> children_;
};

/// Visits every overlap that grows from the seeds. Where `visit` returns false, overlaps that
/// contain this one may be left out.
void for_each_overlap(const Graph& a, const Graph& b, const SharedCells& seeds,
                      const Deadline& deadline,
                      const std::function<bool(const SharedCells&)>& visit);

/// What laying `b` on `a` adds to `a`, glued round `core`, a net with the interface of `a`. The
/// cells of `core` come first. `images` gets the place of each cell of `b`, which is meaningful
/// where `core` is `a`. The loops of `b` are left out.
Graph surround(const Graph& core, const Graph& a, const Graph& b, const SharedCells& shared,
               std::vector<Index>& images);

}  // namespace joinable
