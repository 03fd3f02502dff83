#include "checkers/kernel/invariants/coloured_wires.hpp"

#include <algorithm>

#include "checkers/kernel/kernel.hpp"

namespace joinable::kernel {
namespace {

constexpr std::uint32_t uncoloured = UINT32_MAX;

/// The cells of a net, each right after a neighbour if it can be, so that few colours fit it.
std::vector<std::uint32_t> breadth_first_cells(const Net& net) {
  std::vector<std::uint32_t> order;
  std::vector<bool> seen(net.cells().size());
  const auto add = [&](std::uint32_t cell) {
    if (!seen[cell]) {
      seen[cell] = true;
      order.push_back(cell);
    }
  };
  for (std::uint32_t root = 0, next = 0; root < seen.size(); ++root) {
    for (add(root); next < order.size(); ++next) {
      for (const Port port : net.cells()[order[next]].ports) {
        if (const std::optional<Place> place = net.place(net.peer(port))) {
          add(place->cell);
        }
      }
    }
  }
  return order;
}

}  // namespace

ColouredWires::ColouredWires(const Document& document, const evidence::WireInvariant& invariant)
    : colours_(invariant.colours) {
  for (std::uint32_t colour = 0; colour < colours_.size(); ++colour) {
    auto& [symbol, family, condition] = colours_[colour];
    require(!family || *family < document.families.size(), "a colour names no family");
    require(family ? condition.is_true() : condition.variable_bound() <= symbol.parameter_count(),
            "the condition of a colour speaks of a parameter that its cells lack");
    condition = both(defined(condition), condition);
    const std::size_t slots = family ? document.families[*family].ports.size() : symbol.arity() + 1;
    require(owners_.size() + slots <= invariant.wires.size(), "a port has no list of wires");
    owners_.resize(owners_.size() + slots, colour);
    first_ports_.push_back(static_cast<std::uint32_t>(owners_.size()));
    if (!family) {
      colours_of_symbol_[symbol].push_back(colour);
    }
  }
  neighbours_.resize(port_count());
  for (std::uint32_t a = 0; a < invariant.wires.size(); ++a) {
    for (const std::uint32_t b : invariant.wires[a]) {
      require(a < port_count() && b < port_count(), "a wire ends at no port of a colour");
      neighbours_[a].push_back(b);
      neighbours_[b].push_back(a);
    }
  }
  for (std::vector<std::uint32_t>& ports : neighbours_) {
    std::ranges::sort(ports);
    ports.erase(std::unique(ports.begin(), ports.end()), ports.end());
  }
}

bool ColouredWires::allows(std::uint32_t a, std::uint32_t b) const {
  return std::ranges::binary_search(neighbours_[a], b);
}

Expr ColouredWires::condition(std::uint32_t colour, std::span<const Expr> parameters) const {
  return substitute(colours_[colour].condition, parameters);
}

Expr ColouredWires::condition(const Net& net, Colouring colouring) const {
  Expr all = Expr::constant(1);
  for (std::size_t cell = 0; cell < colouring.size(); ++cell) {
    all = both(all, condition(colouring[cell], net.cells()[cell].parameters));
  }
  return all;
}

/// The colours of a cell that fit its constants, and its wires to itself and to coloured cells.
std::vector<std::uint32_t> ColouredWires::candidates(const Net& pattern, std::uint32_t cell,
                                                     Colouring partial) const {
  const auto found = colours_of_symbol_.find(pattern.cells()[cell].symbol);
  if (found == colours_of_symbol_.end()) {
    return {};
  }
  std::vector<std::uint32_t> fitting = found->second;
  const std::vector<Port>& ports = pattern.cells()[cell].ports;
  for (std::uint32_t slot = 0; slot < ports.size(); ++slot) {
    const std::optional<Place> far = pattern.place(pattern.peer(ports[slot]));
    if (far && (far->cell == cell || partial[far->cell] != uncoloured)) {
      std::erase_if(fitting, [&](std::uint32_t colour) {
        return !allows(port(far->cell == cell ? colour : partial[far->cell], far->slot),
                       port(colour, slot));
      });
    }
  }
  if (const std::vector<Expr>& values = pattern.cells()[cell].parameters;
      std::ranges::any_of(values, &Expr::is_constant)) {
    std::erase_if(fitting,
                  [&](std::uint32_t colour) { return condition(colour, values).is_false(); });
  }
  return fitting;
}

void ColouredWires::for_each_colouring(const Net& pattern, const Deadline& deadline,
                                       const std::function<bool(Colouring)>& visit) const {
  const std::vector<std::uint32_t> order = breadth_first_cells(pattern);
  std::vector<std::uint32_t> colouring(order.size(), uncoloured);
  // For each of the first cells in that order, the colours that are left to try.
  std::vector<std::vector<std::uint32_t>> untried;
  while (true) {
    deadline.enforce();
    if (untried.size() < order.size()) {
      untried.push_back(candidates(pattern, order[untried.size()], colouring));
    } else if (!visit(colouring)) {
      return;
    }
    for (; !untried.empty() && untried.back().empty(); untried.pop_back()) {
      colouring[order[untried.size() - 1]] = uncoloured;
    }
    if (untried.empty()) {
      return;
    }
    colouring[order[untried.size() - 1]] = untried.back().back();
    untried.back().pop_back();
  }
}

Expr ColouredWires::occurs(const Net& pattern, const Deadline& deadline) const {
  // Past this many, a condition that always holds is given, which is true and costs less.
  constexpr std::size_t most_cases = 200;
  std::vector<Expr> cases;
  Expr any;
  for_each_colouring(pattern, deadline, [&](Colouring colouring) {
    const Expr where = condition(pattern, colouring);
    if (std::ranges::find(cases, where) == cases.end()) {
      cases.push_back(where);
      any = cases.size() > most_cases ? Expr::constant(1) : either(any, where);
    }
    return !any.is_true();
  });
  return any;
}

}  // namespace joinable::kernel
