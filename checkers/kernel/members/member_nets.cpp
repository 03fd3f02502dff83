// A node of a derivation touches only its parent and its children. So the whole net is one gluing,
// of the nodes at even depth to those at odd depth.
#include "checkers/kernel/members/member_nets.hpp"

#include <algorithm>
#include <array>
#include <set>

namespace joinable::kernel {

std::uint32_t variable_count(const Alternative& alternative) {
  std::uint32_t count = 0;
  for (const Cell& cell : alternative.net.net().cells()) {
    for (const Expr& parameter : cell.parameters) {
      count = std::max(count, parameter.variable_bound());
    }
  }
  return count;
}

std::vector<std::size_t> families_used(const Document& document, std::size_t family) {
  std::vector<std::size_t> used{family};
  std::set<std::size_t> seen{family};
  for (std::size_t next = 0; next < used.size(); ++next) {
    for (const Alternative& alternative : document.families.at(used[next]).alternatives) {
      for (const Nonterminal& nonterminal : alternative.nonterminals) {
        if (seen.insert(nonterminal.family).second) {
          used.push_back(nonterminal.family);
        }
      }
    }
  }
  return used;
}

Context member_net(const Document& document, std::size_t family, const Member& member) {
  struct Pending {
    std::size_t family;
    /// The parity of the depth of the node that replaces it.
    std::size_t side;
    /// Empty for the root.
    std::vector<Port> ports;
  };
  std::vector<Pending> pending{{family, 0, {}}};
  std::array<std::vector<PortPair>, 2> wires;
  std::vector<PortPair> seam;
  std::vector<Port> loops;
  std::vector<Cell> cells;
  Interface interface;
  Port base = 0;
  std::size_t next_value = 0;
  for (const std::uint32_t choice : member.alternatives) {
    require(!pending.empty(), "a derivation goes on after its last nonterminal");
    const Pending replaced = std::move(pending.back());
    pending.pop_back();
    const std::vector<Alternative>& alternatives =
        document.families.at(replaced.family).alternatives;
    require(choice < alternatives.size(), "a derivation names an alternative that does not exist");
    const Alternative& alternative = alternatives[choice];

    std::vector<Expr> values(variable_count(alternative));
    require(values.size() <= member.values.size() - next_value, "a derivation lacks a value");
    for (Expr& value : values) {
      value = Expr::constant(member.values[next_value++]);
    }
    const Net part = substitute(alternative.net.net(), values);
    require(in_range(document.system, part).is_true(), "a member has a value outside its range");

    const auto renamed = [&](Port port) { return base + *part.wiring().position(port); };
    for (const auto& [a, b] : part.wiring().wires()) {
      wires[replaced.side].emplace_back(renamed(a), renamed(b));
    }
    std::ranges::transform(part.loops(), std::back_inserter(loops), renamed);
    for (std::size_t i = 0; i < alternative.net.interface().size(); ++i) {
      const Port port = renamed(alternative.net.interface()[i]);
      if (replaced.ports.empty()) {
        interface.push_back(port);
      } else {
        const Port above = replaced.ports.at(i);
        seam.push_back(replaced.side == 0 ? PortPair(port, above) : PortPair(above, port));
      }
    }
    std::vector<Pending> children;
    for (std::uint32_t position = 0; position < part.cells().size(); ++position) {
      Cell cell = part.cells()[position];
      std::ranges::transform(cell.ports, cell.ports.begin(), renamed);
      if (const std::size_t next = children.size();
          next < alternative.nonterminals.size() &&
          alternative.nonterminals[next].cell == position) {
        children.push_back({alternative.nonterminals[next].family, 1 - replaced.side, cell.ports});
      } else {
        cells.push_back(std::move(cell));
      }
    }
    pending.insert(pending.end(), children.rbegin(), children.rend());
    base += part.carrier().size();
  }
  require(pending.empty(), "a derivation leaves a nonterminal");
  require(next_value == member.values.size(), "a derivation has a value too many");

  const Net net(
      ex_compose(WPermutation(wires[0], loops), PartialInjection(seam), WPermutation(wires[1])),
      LabelledPermutation(std::move(cells)));
  return {document.system.ignore_loops ? without_loops(net) : net, std::move(interface)};
}

}  // namespace joinable::kernel
