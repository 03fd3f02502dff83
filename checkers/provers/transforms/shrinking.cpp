// Shrinks a program that a transform breaks.
#include <algorithm>
#include <tuple>

#include "checkers/provers/transforms/programs.hpp"
#include "lib/graph/parts.hpp"
#include "properties/shrinking/members.hpp"

namespace joinable::transforms {
namespace {

using namespace shrinking;

/// A wrong value reads better than a lost one, and a cell better than a free port.
std::tuple<bool, std::size_t, Integer> badness(const Breakage& breakage) {
  const Net& net = breakage.evidence.program.net();
  Integer magnitude = 0;
  for (const Cell& cell : net.cells()) {
    for (const Expr& parameter : cell.parameters) {
      const Integer& value = parameter.value();
      magnitude = magnitude + (value < 0 ? Integer(1) - value * 2 : value * 2);
    }
  }
  return {!breakage.changes_value, net.cells().size() + 2 * net.free_ports().size(), magnitude};
}

class Shrinker {
 public:
  Shrinker(Trial& trial, const Instance& instance, Breakage breakage)
      : trial_(trial), instance_(instance), builder_(trial), best_(std::move(breakage)) {
    for (const Symbol symbol : symbols(trial.setting().scope)) {
      if (symbol.arity() == 0) {
        leaves_.push_back(symbol);
      }
    }
    std::ranges::stable_partition(leaves_, [&](Symbol symbol) {
      return std::ranges::binary_search(trial.setting().document.values, symbol);
    });
  }

  Breakage run() {
    while (tries_ < most_tries &&
           (fill_ports() || cut_wires() || remove_cells() || take_steps() || lower_parameters())) {
    }
    return std::move(best_);
  }

 private:
  static constexpr std::size_t most_tries = 3000;

  [[nodiscard]] Net current() const { return best_.evidence.program.net(); }

  bool accept(const Graph& program) {
    if (++tries_ > most_tries) {
      return false;
    }
    std::optional<Breakage> found = trial_.compare(instance_, program).breakage;
    if (!found || badness(*found) >= badness(best_)) {
      return false;
    }
    best_ = std::move(*found);
    return true;
  }

  /// Tries the net without its bare wires, and with nothing but what hangs on the port of the
  /// value.
  bool accept(const Net& edited) {
    const Net net = without_bare(edited, [](Port /*end*/) { return true; });
    const Signature& signature = trial_.setting().scope.signature;
    const Context whole(net, net.free_ports());
    if (!signature.empty() && find_type_fault(signature, std::span(&whole, 1))) {
      return false;
    }
    const Graph graph = to_graph(whole);
    std::vector<Index> others;
    const Port root = best_.evidence.program.interface()[best_.evidence.port];
    std::vector<bool> is_reached(net.cells().size());
    for (std::vector<Port> open(net.is_free(root) ? 1 : 0, root); !open.empty();) {
      const std::optional<Place> place = net.place(net.peer(open.back()));
      open.pop_back();
      if (place && !is_reached[place->cell]) {
        is_reached[place->cell] = true;
        std::ranges::copy(net.cells()[place->cell].ports, std::back_inserter(open));
      }
    }
    for (Index cell = 0; cell < is_reached.size(); ++cell) {
      if (!is_reached[cell]) {
        others.push_back(cell);
      }
    }
    const bool has_others = !others.empty() && others.size() < is_reached.size();
    return (has_others && accept(without_cells(net, others))) || accept(graph);
  }

  /// Tries each leaf at a free port.
  bool cap(const Net& net, Port port) {
    const std::optional<Place> place = net.place(net.peer(port));
    return place && std::ranges::any_of(leaves_, [&](Symbol leaf) {
             const Port fresh = net.fresh_port();
             const Net alone({{fresh, fresh + 1}},
                             {{leaf, {fresh}, builder_.parameters_for(leaf)}});
             return builder_.fits(leaf, net.cells()[place->cell].symbol, place->slot) &&
                    accept(glue(net, chord({port}, {fresh + 1}), alone));
           });
  }

  bool fill_ports() {
    const Net net = current();
    constexpr Index fillings = 12;
    for (Index turn = 0; !best_.changes_value && net.free_ports().size() > 1 && turn < fillings;
         ++turn) {
      if (accept(builder_.with_values(to_graph(best_.evidence.program), 100, turn % 3,
                                      best_.evidence.port))) {
        return true;
      }
    }
    return net.free_ports().size() > 1 &&
           std::ranges::any_of(net.free_ports(), [&](Port port) { return cap(net, port); });
  }

  /// A branch gives way to a leaf, or to a free port.
  bool cut_wires() {
    const Net net = current();
    return std::ranges::any_of(net.cells(), [&](const Cell& cell) {
      return std::ranges::any_of(cell.ports, [&](Port port) {
        return net.place(net.peer(port)) && (cap(with_wire_cut(net, port), net.fresh_port()) ||
                                             accept(with_wire_cut(net, port)));
      });
    });
  }

  /// Two of the wires that met at the cell may become one.
  bool remove_cells() {
    const Net net = current();
    for (Index cell = 0; cell < net.cells().size(); ++cell) {
      const Net rest = without_cells(net, {cell});
      const std::vector<Port>& ports = net.cells()[cell].ports;
      for (std::size_t slot = 1; slot < ports.size(); ++slot) {
        if (accept(with_ends_joined(rest, ports[0], ports[slot]))) {
          return true;
        }
      }
      if (accept(rest)) {
        return true;
      }
    }
    return false;
  }

  bool take_steps() {
    const Rewriter& rewriter = trial_.setting().rewriter;
    const GraphSum program{to_graph(best_.evidence.program)};
    return std::ranges::any_of(rewriter.steps(program), [&](const Step& step) {
      return accept(to_context(rewriter.apply(program, step)[0]).net());
    });
  }

  bool lower_parameters() {
    const Net net = current();
    Graph program = to_graph(best_.evidence.program);
    for (Expr& parameter : program.all_parameters()) {
      const Expr old = parameter;
      for (const Expr& lower : simpler(old)) {
        parameter = lower;
        if (accept(program) || accept(with_parameter_replaced(net, old, lower))) {
          return true;
        }
      }
      parameter = old;
    }
    return false;
  }

  Trial& trial_;
  const Instance& instance_;
  ProgramBuilder builder_;
  Breakage best_;
  std::vector<Symbol> leaves_;
  std::size_t tries_ = 0;
};

/// The same context round the transform with a smaller member, if that breaks too.
std::optional<Breakage> with_smaller_member(Trial& trial, const evidence::BrokenProgram& broken) {
  const Setting& setting = trial.setting();
  for (std::size_t i = 0; i < broken.members.size(); ++i) {
    const Instance old(setting, broken.members);
    const families::Grammar grammar(setting.document, setting.transform().over[i].family);
    for (const auto& shrink : smaller_members(grammar, broken.members[i])) {
      const std::optional<Member> member = shrink();
      if (!member) {
        continue;
      }
      std::vector<Member> members = broken.members;
      members[i] = *member;
      const Instance instance(setting, std::move(members));
      const Rule exchange(old.system.rules[broken.step.rule].left(),
                          instance.system.rules[broken.step.rule].left());
      const Net program =
          without_bare(apply(exchange, 0, broken.program, broken.step.match).sum[0].net(),
                       [](Port /*end*/) { return true; });
      if (auto found =
              trial.compare(instance, to_graph({program, program.free_ports()})).breakage) {
        return found;
      }
    }
  }
  return std::nullopt;
}

}  // namespace

Breakage shrunk(Trial& trial, const Instance& instance, Breakage breakage) {
  breakage = Shrinker(trial, instance, std::move(breakage)).run();
  while (std::optional<Breakage> smaller = with_smaller_member(trial, breakage.evidence)) {
    const Instance other(trial.setting(), smaller->evidence.members);
    breakage = Shrinker(trial, other, std::move(*smaller)).run();
  }
  return breakage;
}

}  // namespace joinable::transforms
