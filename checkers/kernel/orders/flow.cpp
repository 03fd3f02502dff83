#include "checkers/kernel/orders/flow.hpp"

#include <algorithm>
#include <map>
#include <tuple>

namespace joinable::kernel {
namespace {

/// `entering[i]` says whether values enter the net at position `i` of its interface.
std::optional<Flow> flow_of(const Signature& signature, const Context& side,
                            const std::vector<bool>& entering, Direction input) {
  constexpr std::uint32_t no_gate = UINT32_MAX;
  const Net& net = side.net();
  const auto wire_at = [&](Port port) { return *net.wiring().position(port) / 2; };
  Flow flow{net.wiring().wire_count()};
  for (std::size_t i = 0; i < entering.size(); ++i) {
    (entering[i] ? flow.inputs : flow.outputs).push_back(wire_at(side.interface()[i]));
  }
  std::vector<Gate> gates;
  std::vector<std::size_t> waiting;
  std::vector<std::uint32_t> reader(flow.wire_count, no_gate);
  for (const Cell& cell : net.cells()) {
    const std::vector<PortType>& types = signature.at(cell.symbol);
    Gate gate{.symbol = cell.symbol, .parameters = cell.parameters};
    for (std::size_t slot = 0; slot < cell.ports.size(); ++slot) {
      (types.at(slot).direction == input ? gate.inputs : gate.outputs)
          .push_back(wire_at(cell.ports[slot]));
    }
    for (const std::uint32_t wire : gate.inputs) {
      reader[wire] = static_cast<std::uint32_t>(gates.size());
    }
    waiting.push_back(gate.inputs.size());
    gates.push_back(std::move(gate));
  }

  std::vector<int> sources(flow.wire_count);
  std::vector<std::uint32_t> ready = flow.inputs;
  const auto fire = [&](Gate& gate) {
    ready.insert(ready.end(), gate.outputs.begin(), gate.outputs.end());
    flow.gates.push_back(std::move(gate));
  };
  for (Gate& gate : gates) {
    if (gate.inputs.empty()) {
      fire(gate);
    }
  }
  while (!ready.empty()) {
    const std::uint32_t wire = ready.back();
    ready.pop_back();
    if (++sources[wire] == 1 && reader[wire] != no_gate && --waiting[reader[wire]] == 0) {
      fire(gates[reader[wire]]);
    }
  }
  if (flow.gates.size() != gates.size() || std::ranges::count(sources, 1) != std::ssize(sources)) {
    return std::nullopt;
  }
  return flow;
}

bool is_declared(const Signature& signature, const Net& net) {
  return std::ranges::all_of(net.cells(),
                             [&](const Cell& cell) { return signature.contains(cell.symbol); });
}

}  // namespace

std::optional<RuleFlow> read_flow(const Signature& signature, const RuleCase& item, bool mirrored) {
  const Direction input = mirrored ? Direction::out : Direction::in;
  const Net& net = item.left->net();
  if (!is_declared(signature, net) || !is_declared(signature, item.right->net())) {
    return std::nullopt;
  }
  std::vector<bool> entering;
  for (const Port port : item.left->interface()) {
    const std::optional<Place> place = net.place(net.peer(port));
    if (!place) {
      return std::nullopt;
    }
    const Symbol symbol = net.cells()[place->cell].symbol;
    entering.push_back(signature.at(symbol).at(place->slot).direction == input);
  }
  std::optional<Flow> left = flow_of(signature, *item.left, entering, input);
  std::optional<Flow> right = flow_of(signature, *item.right, entering, input);
  if (!left || !right) {
    return std::nullopt;
  }
  return RuleFlow{std::move(*left), std::move(*right)};
}

std::optional<RuleTrees> read_trees(const Signature& signature, const RuleCase& item, bool mirrored,
                                    const std::set<Symbol>& keyed) {
  const std::optional<RuleFlow> flow = read_flow(signature, item, mirrored);
  if (!flow) {
    return std::nullopt;
  }
  RuleTrees rule{std::vector<Tree>(flow->left.inputs.size())};
  std::map<std::tuple<std::uint32_t, std::vector<std::uint32_t>, std::string>, std::uint32_t> known;
  bool branches = false;
  const auto roots_of = [&](const Flow& side) {
    std::vector<std::uint32_t> roots;
    std::vector<std::uint32_t> tree_on(side.wire_count);
    for (std::uint32_t i = 0; i < side.inputs.size(); ++i) {
      tree_on[side.inputs[i]] = i;
    }
    for (const Gate& gate : side.gates) {
      Tree tree{gate.symbol};
      for (const std::uint32_t wire : gate.inputs) {
        tree.children.push_back(tree_on[wire]);
      }
      std::string spelling;
      if (keyed.contains(gate.symbol)) {
        for (const Expr& parameter : gate.parameters) {
          spelling += print(tree.parameters.emplace_back(parameter)) + ',';
        }
      }
      const auto [entry, is_new] = known.try_emplace({gate.symbol.id(), tree.children, spelling},
                                                     static_cast<std::uint32_t>(rule.trees.size()));
      if (is_new) {
        rule.trees.push_back(std::move(tree));
      }
      branches = branches || gate.outputs.size() > 1;
      (gate.outputs.empty() ? roots.emplace_back() : tree_on[gate.outputs[0]]) = entry->second;
    }
    for (const std::uint32_t wire : side.outputs) {
      roots.push_back(tree_on[wire]);
    }
    return roots;
  };
  const std::vector<std::uint32_t> lefts = roots_of(flow->left);
  rule.rights = roots_of(flow->right);
  if (branches || lefts.size() != 1) {
    return std::nullopt;
  }
  rule.left = lefts[0];
  return rule;
}

Changes compare(const Obligations& open, const evidence::CyclicLeftSides& /*order*/,
                const Deadline& /*deadline*/) {
  const System& system = *open.system;
  Changes changes;
  for (const RuleCase& item : open.cases) {
    const Net& left = item.left->net();
    const bool cyclic =
        !is_acyclic(system.signature, left) || (!left.loops().empty() && !system.ignore_loops);
    changes.push_back(cyclic ? Change::smaller : Change::no_larger);
  }
  return changes;
}

}  // namespace joinable::kernel
