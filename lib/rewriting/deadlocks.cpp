#include "lib/rewriting/deadlocks.hpp"

#include <algorithm>
#include <unordered_map>

namespace joinable {
namespace {

/// Where the principal port of a cell leads.
std::optional<Place> faced_by(const Net& net, const Cell& cell) {
  return net.place(net.peer(cell.ports[0]));
}

/// A cell of a left side that could lie on one cell of an active pair, and the cell for the other,
/// which is null if the principal port is free.
struct PairInRule {
  const Rule* rule;
  const Cell* cell;
  const Cell* partner;
};

/// False only if the values of these cells alone keep the rule from applying.
bool may_take(const PairInRule& place, const Cell& cell, const Cell& partner) {
  std::vector<Expr> values;
  for (std::uint32_t variable = 0; variable < place.rule->variable_count(); ++variable) {
    values.push_back(Expr::variable(variable));
  }
  for (const auto& [pattern, actual] :
       {std::pair(place.cell, &cell), std::pair(place.partner, &partner)}) {
    for (std::size_t i = 0; pattern != nullptr && i < pattern->parameters.size(); ++i) {
      const Expr wanted = substitute(pattern->parameters[i], values);
      if (!wanted.is_constant()) {
        values[wanted.index()] = actual->parameters[i];
      } else if (wanted != actual->parameters[i]) {
        return false;
      }
    }
  }
  for (std::size_t branch = 0; branch < place.rule->branches().size(); ++branch) {
    if (!substitute(place.rule->condition(branch), values).is_false()) {
      return true;
    }
  }
  return false;
}

}  // namespace

std::vector<UnhandledPair> unhandled_pairs(const System& system, const Net& net) {
  std::unordered_map<Symbol, std::vector<PairInRule>> places;
  for (const Rule& rule : system.rules) {
    const Net& left = rule.left().net();
    for (const Cell& cell : left.cells()) {
      if (const std::optional<Place> other = faced_by(left, cell); !other || other->slot == 0) {
        places[cell.symbol].push_back({&rule, &cell, other ? &left.cells()[other->cell] : nullptr});
      }
    }
  }
  std::vector<UnhandledPair> pairs;
  for (const Cell& cell : net.cells()) {
    const std::optional<Place> other = faced_by(net, cell);
    if (!other || other->slot != 0 || &net.cells()[other->cell] < &cell) {
      continue;
    }
    UnhandledPair pair{&cell, &net.cells()[other->cell]};
    const auto is_taken = [&](const Cell& one, const Cell& partner) {
      return std::ranges::any_of(places[one.symbol], [&](const PairInRule& place) {
        const bool fits = place.partner == nullptr || place.partner->symbol == partner.symbol;
        pair.has_rule = pair.has_rule || fits;
        return fits && may_take(place, one, partner);
      });
    };
    if (!is_taken(*pair.first, *pair.second) && !is_taken(*pair.second, *pair.first)) {
      pairs.push_back(pair);
    }
  }
  return pairs;
}

const Cell* find_vicious_circle(const Net& net) {
  // For each cell, the cell at which the first walk through it began.
  std::vector<std::size_t> walks(net.cells().size(), SIZE_MAX);
  for (std::size_t start = 0; start < walks.size(); ++start) {
    for (std::size_t cell = start; walks[cell] == SIZE_MAX;) {
      walks[cell] = start;
      const std::optional<Place> next = faced_by(net, net.cells()[cell]);
      if (!next || next->slot == 0) {
        break;
      }
      cell = next->cell;
      if (walks[cell] == start) {
        return &net.cells()[cell];
      }
    }
  }
  return nullptr;
}

}  // namespace joinable
