#include "checkers/search/narrowing.hpp"

#include <algorithm>

#include "lib/base/partition.hpp"

namespace joinable::termination {
namespace {

/// Whether the host has each wire between a shared cell of the pattern and another of its cells.
bool has_inner_wires(const Graph& pattern, Index cell, const Graph& host, Index image) {
  for (Index slot = 0; slot < pattern.slots(cell); ++slot) {
    if (!pattern.is_free(pattern.peer(pattern.port(cell, slot))) &&
        host.is_free(host.peer(host.port(image, slot)))) {
      return false;
    }
  }
  return true;
}

}  // namespace

Narrowing::Narrowing(const Graph& pattern, const Graph& host, const SharedCells& shared)
    : pattern_(pattern),
      host_(host),
      added_cells_(pattern.cell_count() - static_cast<Index>(shared.size())),
      match_(pattern.cell_count(), no_index) {
  for (const auto& [cell, image] : shared) {
    shared_.emplace_back(image, cell);
    match_[cell] = added_cells_ + image;
  }
  Index next = 0;
  for (Index& image : match_) {
    image = image == no_index ? next++ : image;
  }
}

bool Narrowing::is_empty() const {
  return added_cells_ == 0 && pattern_.loops() <= host_.loops() &&
         std::ranges::all_of(shared_, [&](const auto& pair) {
           return has_inner_wires(pattern_, pair.second, host_, pair.first);
         });
}

Graph Narrowing::extend(const Graph& net, std::span<const Expr> values) const {
  std::vector<Index> images;
  const Graph glued = surround(net, host_, pattern_, shared_, images);
  Graph result(glued.free_count());
  result.reserve(glued.cell_count(), glued.port_count());
  for (Index i = 0; i < glued.cell_count(); ++i) {
    const Index cell = (net.cell_count() + i) % glued.cell_count();
    result.add_cell(glued.symbol(cell), glued.parameters(cell));
  }
  for (Expr& parameter : result.all_parameters()) {
    parameter = substitute(parameter, values);
  }
  const auto moved = [&](Index port) {
    return glued.is_free(port)
               ? port
               : result.port((glued.cell_of(port) + added_cells_) % glued.cell_count(),
                             glued.slot_of(port));
  };
  for (Index port = 0; port < glued.port_count(); ++port) {
    result.connect(moved(port), moved(glued.peer(port)));
  }
  result.set_loops(glued.loops() + pattern_.loops() - std::min(pattern_.loops(), host_.loops()));
  return result;
}

void for_each_occurrence(const Graph& pattern, const Graph& host, std::int64_t& budget,
                         const Deadline& deadline,
                         const std::function<bool(const std::vector<Index>&)>& visit) {
  if (host.cell_count() < pattern.cell_count() || host.loops() < pattern.loops()) {
    return;
  }
  if (pattern.cell_count() == 0) {
    visit({});
    return;
  }
  Partition components(pattern.cell_count());
  for (Index port = pattern.free_count(); port < pattern.port_count(); ++port) {
    if (!pattern.is_free(pattern.peer(port))) {
      components.merge(pattern.cell_of(port), pattern.cell_of(pattern.peer(port)));
    }
  }
  SharedCells seeds;
  for (Index cell = 0; cell < pattern.cell_count(); ++cell) {
    for (Index image = 0; components.find(cell) == cell && image < host.cell_count(); ++image) {
      if (pattern.symbol(cell) == host.symbol(image)) {
        seeds.emplace_back(cell, image);
      }
    }
  }
  bool wanted = true;
  for_each_overlap(pattern, host, seeds, deadline, [&](const SharedCells& shared) {
    budget -= std::ssize(shared);
    if (!wanted || budget <= 0 || !std::ranges::all_of(shared, [&](const auto& pair) {
          return has_inner_wires(pattern, pair.first, host, pair.second);
        })) {
      return false;
    }
    if (shared.size() == pattern.cell_count()) {
      std::vector<Index> cells(shared.size());
      std::ranges::transform(shared, cells.begin(), &SharedCells::value_type::second);
      wanted = visit(cells);
    }
    return wanted;
  });
}

}  // namespace joinable::termination
