#include "checkers/provers/transforms/generalisation.hpp"

#include <algorithm>

#include "checkers/kernel/transforms/goals.hpp"
#include "properties/shrinking/edits.hpp"

namespace joinable::transforms {
namespace {

/// The port of the leaf becomes the last free port.
Graph without_leaf(const Graph& net, Index leaf) {
  const Context whole = to_context(net);
  Interface interface = whole.interface();
  interface.push_back(net.port(leaf, 0));
  return to_graph({shrinking::without_cells(whole.net(), {leaf}), std::move(interface)});
}

/// The left sides of an interaction rule in which a leaf meets a cell like one of the pair's.
std::vector<Graph> redexes_of(const Graph& left, Index leaf, const Difference& part) {
  std::vector<Graph> redexes;
  const Index other = 1 - leaf;
  for (const Graph* side : {&part.left, &part.right}) {
    for (Index cell = 0; cell < side->cell_count(); ++cell) {
      if (side->symbol(cell) == left.symbol(other)) {
        redexes.push_back(with_parameters(left, side->parameters(cell)));
      }
    }
  }
  if (left.all_parameters().empty()) {
    redexes = {left};
  }
  return redexes;
}

/// Each net that has this redex, and comes to `right` by its step. The leaf is made a free port.
std::vector<Graph> expansions(const Setting& setting, const Graph& redex, Index leaf,
                              const Graph& right) {
  constexpr std::size_t most = 32;
  const std::optional<Step> step = setting.next_step(redex);
  if (!step) {
    return {};
  }
  const Rule undone(to_context(setting.rewriter.apply(redex, *step)[0]), to_context(redex));
  if (undone.bare_wires().size() > 1) {
    return {};
  }
  const System backward{{undone}, setting.scope.signature};
  const Rewriter rewriter(backward, setting.deadline);
  std::vector<Graph> found;
  rewriter.for_each_step(right, [&](const Step& back) {
    const Graph larger = rewriter.apply(right, back)[0];
    found.push_back(without_leaf(larger, larger.cell_count() - 2 + leaf));
    return found.size() < most;
  });
  return found;
}

}  // namespace

std::vector<Difference> with_a_leaf_freed(const Setting& setting, const Difference& part) {
  const auto is_opaque = [&](const Graph& side) {
    return std::ranges::any_of(to_context(side).net().cells(), [&](const Cell& cell) {
      return kernel::stands_for_member(setting.transform(), cell.symbol);
    });
  };
  std::vector<Difference> found;
  if (is_opaque(part.left) || is_opaque(part.right)) {
    return found;
  }
  for (Index cell = 0; cell < part.left.cell_count(); ++cell) {
    const Symbol symbol = part.left.symbol(cell);
    if (symbol.arity() > 0 || symbol.parameter_count() > 0 ||
        part.left.is_free(part.left.peer(part.left.port(cell, 0))) ||
        !std::ranges::binary_search(setting.document.values, symbol)) {
      continue;
    }
    const Graph freed = without_leaf(part.left, cell);
    for (Index rule = 0; rule < setting.scope.rules.size(); ++rule) {
      const Graph& left = setting.rewriter.left(rule);
      const Index leaf = left.symbol(0) == symbol ? 0 : 1;
      if (!setting.scope.rules[rule].is_interaction() || left.symbol(leaf) != symbol) {
        continue;
      }
      for (const Graph& redex : redexes_of(left, leaf, part)) {
        for (Graph& right : expansions(setting, redex, leaf, part.right)) {
          std::vector<Difference> parts =
              split(whole_difference(freed, std::move(right)), Dropping::nothing, {});
          if (parts.size() == 1) {
            found.push_back(std::move(parts[0]));
          }
        }
      }
    }
  }
  return found;
}

}  // namespace joinable::transforms
