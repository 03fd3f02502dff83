#include "checkers/kernel/transforms/values.hpp"

#include <algorithm>

#include "checkers/kernel/reduction/needed_steps.hpp"
#include "checkers/kernel/reducts.hpp"
#include "lib/base/partition.hpp"

namespace joinable::kernel {
namespace {

bool is_value_cell(std::span<const Symbol> values, const Cell& cell) {
  return std::ranges::find(values, cell.symbol) != values.end();
}

/// The cells of the tree whose root faces `port`, each after its parent.
std::optional<std::vector<Cell>> tree_at(std::span<const Symbol> values, const Net& net,
                                         Port port) {
  std::vector<Cell> cells;
  std::vector<Port> parents{port};
  for (std::size_t next = 0; next < parents.size(); ++next) {
    const std::optional<Place> place = net.place(net.peer(parents[next]));
    if (!place || place->slot != 0 || !is_value_cell(values, net.cells()[place->cell])) {
      return std::nullopt;
    }
    const Cell& cell = cells.emplace_back(net.cells()[place->cell]);
    parents.insert(parents.end(), cell.ports.begin() + 1, cell.ports.end());
  }
  return cells;
}

/// Follows only the steps that could bring the value to its port.
GoalSearch::End search_by_needed_steps(const System& system, const Context& net,
                                       std::uint32_t position, const Context& value,
                                       std::size_t work, const Deadline& deadline) {
  // A goal has the whole interface. Its other ports get a cell each, and are not compared.
  std::vector<PortPair> wires = value.net().wiring().wires();
  std::vector<Cell> cells = value.net().cells();
  Interface interface;
  Port fresh = value.net().fresh_port();
  for (std::uint32_t i = 0; i < net.interface().size(); ++i, fresh += 2) {
    interface.push_back(i == position ? value.interface()[0] : fresh);
    if (i != position) {
      wires.emplace_back(fresh, fresh + 1);
      cells.push_back({Symbol(), {fresh + 1}});
    }
  }
  std::vector<GoalSearch::Id> compared{position};
  const Context goal(Net(wires, std::move(cells)), std::move(interface));
  const InPlaceNet numbered(goal);
  for (std::size_t next = 0; next < compared.size(); ++next) {
    const GoalSearch::Id cell = numbered.cell_of(numbered.peer(compared[next]));
    for (std::uint32_t slot = 1; slot <= numbered.symbol(cell).arity(); ++slot) {
      compared.push_back(numbered.port(cell, slot));
    }
  }
  return GoalSearch(system, net, goal, deadline).run(compared, work);
}

}  // namespace

std::optional<Context> value_at(std::span<const Symbol> values, const Context& net,
                                std::uint32_t position) {
  const Port root = net.interface().at(position);
  std::optional<std::vector<Cell>> cells = tree_at(values, net.net(), root);
  if (!cells) {
    return std::nullopt;
  }
  std::vector<PortPair> wires;
  for (const Cell& cell : *cells) {
    wires.emplace_back(net.net().peer(cell.ports[0]), cell.ports[0]);
  }
  return Context(Net(wires, std::move(*cells)), {root});
}

bool fits_inside_value(std::span<const Symbol> values, const Net& net) {
  Partition parts(net.cells().size());
  for (const auto& [a, b] : net.wiring().wires()) {
    if (net.place(a) && net.place(b)) {
      parts.merge(net.place(a)->cell, net.place(b)->cell);
    }
  }
  std::vector<bool> has_root(net.cells().size());
  std::vector<bool> is_no_tree(net.cells().size());
  for (std::uint32_t index = 0; index < net.cells().size(); ++index) {
    const Cell& cell = net.cells()[index];
    const std::uint32_t part = parts.find(index);
    is_no_tree[part] = is_no_tree[part] || !is_value_cell(values, cell);
    for (std::size_t slot = 0; slot < cell.ports.size(); ++slot) {
      const std::optional<Place> other = net.place(net.peer(cell.ports[slot]));
      has_root[part] = has_root[part] || (slot == 0 && !other);
      is_no_tree[part] = is_no_tree[part] || (other && (slot == 0) == (other->slot == 0));
    }
  }
  return !std::ranges::equal(has_root, is_no_tree,
                             [](bool root, bool no_tree) { return !root || no_tree; });
}

bool surely_gives(const System& system, const Context& net, std::uint32_t position,
                  const Context& value, std::size_t work, const Deadline& deadline) {
  return acts_locally(system, {net}) && search_by_needed_steps(system, net, position, value, work,
                                                               deadline) == GoalSearch::End::found;
}

bool never_gives(const System& system, std::span<const Symbol> values, const Context& net,
                 std::uint32_t position, const Context& value, std::size_t work,
                 const Deadline& deadline) {
  const bool is_local = acts_locally(system, {net});
  if (is_local && search_by_needed_steps(system, net, position, value, work, deadline) ==
                      GoalSearch::End::exhausted) {
    return true;
  }
  // Looking at a reduct costs far more than one attempt to match.
  const std::size_t most_reducts = work / 64;
  const std::string wanted = fingerprint({value}, deadline);
  try {
    for_each_reduct(system, {net}, most_reducts, is_local, deadline,
                    [&](const Sum& reduct, const std::string& /*fingerprint*/) {
                      const std::optional<Context> shown = value_at(values, reduct.at(0), position);
                      require(!shown || fingerprint({*shown}, deadline) != wanted,
                              "a reduct shows the value");
                    });
  } catch (const Rejected&) {
    return false;
  }
  return true;
}

std::optional<RuleFault> fault_of(const Rule& rule, std::span<const Symbol> values) {
  const Net& left = rule.left().net();
  if (rule.has_sums()) {
    return RuleFault::sum;
  }
  if (!rule.bare_wires().empty()) {
    return RuleFault::bare_wire;
  }
  if (!acts_locally({{rule}}, {rule.left()})) {
    return RuleFault::disconnected;
  }
  return fits_inside_value(values, left) ? std::optional(RuleFault::inside_value) : std::nullopt;
}

}  // namespace joinable::kernel
