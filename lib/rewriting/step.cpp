// A step: cut the left side out, glue the right side in (5).
#include <algorithm>

#include "lib/rewriting/binding.hpp"

namespace joinable {
namespace {

void require_occurrence(bool holds) {
  if (!holds) {
    throw Error("the left side of the rule does not occur there");
  }
}

/// Cuts a wire of `wires` at each splice, and so makes the free ports that the bare wires meet.
void splice_bare_wires(const Rule& rule, const Context& host, const Match& match,
                       std::vector<PortPair>& wires, std::vector<Port>& loops,
                       Interface& interface) {
  std::vector<Port> ends = host.interface();
  for (const Cell& cell : host.net().cells()) {
    ends.insert(ends.end(), cell.ports.begin(), cell.ports.end());
  }
  Port fresh = host.net().fresh_port();
  for (std::size_t i = 0; i < match.splices.size(); ++i) {
    const Port near = interface[rule.bare_wires()[i].first] = fresh++;
    const Port far = interface[rule.bare_wires()[i].second] = fresh++;
    if (match.splices[i] == Match::on_loop) {
      require_occurrence(!loops.empty());
      loops.pop_back();
      wires.emplace_back(near, far);
    } else {
      require_occurrence(match.splices[i] < ends.size());
      const Port end = ends[match.splices[i]];
      const auto wire = std::ranges::find_if(
          wires, [&](const PortPair& pair) { return pair.first == end || pair.second == end; });
      require_occurrence(wire != wires.end());
      const Port other = wire->first == end ? wire->second : wire->first;
      *wire = {end, near};
      wires.emplace_back(far, other);
    }
    ends.insert(ends.end(), {near, far});
  }
}

}  // namespace

Context cut_out(const Rule& rule, const Context& host, const Match& match) {
  const Net& left = rule.left().net();
  const Net& net = host.net();
  require_occurrence(host.is_canonical() && match.cells.size() == left.cells().size() &&
                     match.splices.size() == rule.bare_wires().size() &&
                     left.loops().size() <= net.loops().size());
  std::vector<bool> matched(net.cells().size());
  for (std::size_t i = 0; i < match.cells.size(); ++i) {
    const std::uint32_t cell = match.cells[i];
    require_occurrence(cell < matched.size() && !matched[cell] &&
                       net.cells()[cell].symbol == left.cells()[i].symbol);
    matched[cell] = true;
  }
  const auto image = [&](Place place) {
    return net.cells()[match.cells[place.cell]].ports[place.slot];
  };

  std::vector<bool> is_inner(net.wiring().wire_count());
  for (const auto& [a, b] : left.wiring().wires()) {
    if (left.place(a) && left.place(b)) {
      const Port end = image(*left.place(a));
      require_occurrence(net.peer(end) == image(*left.place(b)));
      is_inner[*net.wiring().position(end) / 2] = true;
    }
  }
  std::vector<PortPair> wires = net.wiring().wires();
  std::erase_if(wires, [&](const PortPair& wire) {
    return is_inner[*net.wiring().position(wire.first) / 2];
  });
  std::vector<Cell> cells;
  for (std::size_t cell = 0; cell < matched.size(); ++cell) {
    if (!matched[cell]) {
      cells.push_back(net.cells()[cell]);
    }
  }
  const std::span<const Port> kept_loops =
      net.loops().first(net.loops().size() - left.loops().size());
  std::vector<Port> loops(kept_loops.begin(), kept_loops.end());

  // With their cells gone, the ports on the boundary of the match are free.
  Interface interface;
  for (const Port port : rule.left().interface()) {
    const std::optional<Place> place = left.place(left.peer(port));
    interface.push_back(place ? image(*place) : 0);
  }
  if (!match.splices.empty()) {
    splice_bare_wires(rule, host, match, wires, loops, interface);
  }
  return {Net(wires, std::move(cells), loops), std::move(interface)};
}

Reduct apply(const Rule& rule, std::size_t branch, const Context& host, const Match& match) {
  if (branch >= rule.branches().size()) {
    throw Error("the rule has no such branch");
  }
  const Context context = cut_out(rule, host, match);

  const auto [values, condition] =
      bind_parameters(rule, branch, [&](std::size_t i, std::size_t j) -> const Expr& {
        return host.net().cells()[match.cells[i]].parameters[j];
      });
  Reduct reduct{condition};
  if (reduct.condition.is_false()) {
    return reduct;
  }
  for (const Context& right : rule.branches()[branch].right) {
    const Context instance(substitute(right.net(), values), right.interface());
    reduct.sum.emplace_back(glue(context, shift(instance, context.net().fresh_port())),
                            host.interface());
  }
  return reduct;
}

std::vector<Sum> reducts(const Rule& rule, const Context& host) {
  std::vector<Sum> sums;
  for (const Match& match : find_matches(rule, host)) {
    for (std::size_t branch = 0; branch < rule.branches().size(); ++branch) {
      Reduct reduct = apply(rule, branch, host, match);
      if (!reduct.condition.is_constant()) {
        throw Error("a net with variables has no definite reducts");
      }
      if (reduct.condition.is_true()) {
        sums.push_back(std::move(reduct.sum));
      }
    }
  }
  return sums;
}

}  // namespace joinable
