#include "checkers/provers/transforms/programs.hpp"

#include <algorithm>

#include "checkers/kernel/transforms/laws.hpp"
#include "checkers/search/narrowing.hpp"
#include "properties/shrinking/edits.hpp"

namespace joinable::transforms {
namespace {

/// A copy of a net without bare wires in which some free ports are gone. The cell ports that met
/// them are left without a wire, and are given in `ends`.
Graph without_ports(const Graph& net, const std::vector<bool>& is_gone, std::vector<Index>& ends) {
  const auto gone = static_cast<Index>(std::ranges::count(is_gone, true));
  Graph copy(net.free_count() - gone);
  for (Index cell = 0; cell < net.cell_count(); ++cell) {
    net.copy_cell(cell, copy);
  }
  for (Index port = net.free_count(); port < net.port_count(); ++port) {
    if (!net.is_free(net.peer(port))) {
      copy.connect(port - gone, net.peer(port) - gone);
    }
  }
  for (Index port = 0, kept = 0; port < net.free_count(); ++port) {
    if (is_gone[port]) {
      ends.push_back(net.peer(port) - gone);
    } else {
      copy.connect(kept++, net.peer(port) - gone);
    }
  }
  copy.set_loops(net.loops());
  return copy;
}

/// Takes the steps on a net with variables, and gives the condition under which they are possible
/// and, if the run is finished, no other is.
Expr follow_run(const Rewriter& rewriter, Graph& net, const Run& run) {
  std::vector<Expr> facts;
  for (const Step& step : run.steps) {
    add_conjuncts(rewriter.condition(net, step), facts);
    net = std::move(rewriter.apply(net, step)[0]);
  }
  return both(conjunction(facts), conjunction(steps_blocked(rewriter, net)));
}

Graph graph_of(const Net& net) { return to_graph({net, net.free_ports()}); }

}  // namespace

ProgramBuilder::ProgramBuilder(Trial& trial) : trial_(trial), setting_(trial.setting()) {
  System all = setting_.scope;
  const std::vector<Rule>& own = setting_.transform().rules;
  all.rules.insert(all.rules.end(), own.begin(), own.end());
  turning_points_ = std::make_unique<families::TurningPoints>(all);
  for (Index rule = 0; rule < setting_.scope.rules.size(); ++rule) {
    if (setting_.scope.rules[rule].bare_wires().empty()) {
      left_cells_.add(rule, setting_.rewriter.left(rule));
    }
  }
  const std::vector<Symbol>& values = setting_.document.values;
  for (Index height = 0; height <= heights_.size(); ++height) {
    for (const Symbol symbol : values) {
      bool has_children = height > 0 || symbol.arity() == 0;
      for (Index slot = 1; has_children && slot <= symbol.arity(); ++slot) {
        has_children = !roots_for(symbol, slot, height - 1).empty();
      }
      if (has_children) {
        heights_.emplace(symbol, height);
      }
    }
  }
}

const PortType* ProgramBuilder::type_of(Symbol symbol, Index slot) const {
  const auto found = setting_.scope.signature.find(symbol);
  return found == setting_.scope.signature.end() ? nullptr : &found->second[slot];
}

bool ProgramBuilder::fits(Symbol symbol, Symbol other, Index slot) const {
  const PortType* own = type_of(symbol, 0);
  const PortType* met = type_of(other, slot);
  return setting_.scope.signature.empty() ||
         (own != nullptr && met != nullptr && own->sort == met->sort &&
          own->direction != met->direction);
}

std::vector<Symbol> ProgramBuilder::roots_for(Symbol symbol, Index slot, Index height) const {
  std::vector<Symbol> roots;
  for (const auto& [root, least_height] : heights_) {
    if (least_height <= height && fits(root, symbol, slot)) {
      roots.push_back(root);
    }
  }
  return roots;
}

std::vector<Expr> ProgramBuilder::parameters_for(Symbol symbol) {
  std::vector<Expr> parameters(symbol.parameter_count());
  if (parameters.empty()) {
    return parameters;
  }
  if (!preferred_.contains(symbol)) {
    preferred_[symbol] = turning_points_->preferred(symbol);
  }
  const std::vector<Integer>& preferred = preferred_[symbol];
  sampling::Dice& dice = trial_.dice();
  constexpr int tries = 16;
  for (int turn = 0; turn < tries; ++turn) {
    std::ranges::generate(parameters, [&] {
      return Expr::constant(preferred[dice.below(1 + dice.below(preferred.size()))]);
    });
    if (in_range(setting_.document.system, symbol, parameters).is_true()) {
      break;
    }
  }
  return parameters;
}

std::vector<Graph> ProgramBuilder::seeds(const Instance& instance) {
  std::vector<Graph> found;
  for (const Rule& rule : instance.system.rules) {
    // A bare wire lies in whatever stands beside the rest: a left side, or a value.
    const Net cells = shrinking::without_bare(
        rule.left().net(), [&](Port port) { return rule.left().net().is_free(port); });
    std::vector<Net> neighbours(rule.bare_wires().empty() ? 1 : 0);
    for (Index i = 0; !rule.bare_wires().empty() && i < setting_.scope.rules.size(); ++i) {
      const Rule& other = setting_.scope.rules[i];
      if (other.bare_wires().empty()) {
        const Valuation ones(other.variable_count(), 1);
        neighbours.push_back(to_context(instantiated(setting_.rewriter.left(i), ones)).net());
      }
    }
    for (const auto& entry : rule.bare_wires().empty() ? decltype(heights_)() : heights_) {
      neighbours.push_back(kernel::lone_cell(entry.first, parameters_for(entry.first)).net());
    }
    for (std::size_t branch = 0; branch < rule.branches().size(); ++branch) {
      const Expr taken = both(rule.condition(branch), in_range(setting_.document.system, cells));
      Valuation values;
      if (setting_.examples.find(taken, rule.variable_count(), values) != smt::Answer::sat) {
        continue;
      }
      for (const Net& neighbour : neighbours) {
        found.push_back(
            instantiated(graph_of(cells + shift(neighbour, cells.fresh_port())), values));
      }
    }
  }
  return found;
}

std::vector<Expr> ProgramBuilder::values_for(Index rule, const Graph& reduct) {
  const Graph& left = setting_.rewriter.left(rule);
  std::vector<Expr> values(setting_.scope.rules[rule].variable_count());
  for (Index cell = 0; cell < left.cell_count(); ++cell) {
    std::vector<Expr> drawn = parameters_for(left.symbol(cell));
    for (std::size_t i = 0; i < drawn.size(); ++i) {
      // Guards often ask whether two parameters are equal.
      if (!reduct.all_parameters().empty() && trial_.dice().percent(30)) {
        drawn[i] = trial_.dice().pick(reduct.all_parameters());
      }
      if (const Expr& wanted = left.parameters(cell)[i]; !wanted.is_constant()) {
        values[wanted.index()] = drawn[i];
      }
    }
  }
  return values;
}

std::vector<Graph> ProgramBuilder::narrowings(const Graph& program, const Graph& reduct) {
  constexpr std::size_t most_for_a_rule = 32;
  std::vector<Graph> found;
  trial_.spend(100 + 4 * reduct.port_count());
  for (const auto& entry : left_cells_.seeds(reduct, setting_.deadline)) {
    const Index rule = entry.first;
    const Graph& left = setting_.rewriter.left(rule);
    std::size_t count = 0;
    for_each_overlap(left, reduct, entry.second, setting_.deadline, [&](const SharedCells& shared) {
      const termination::Narrowing narrowing(left, reduct, shared);
      if (!narrowing.is_empty() && ++count <= most_for_a_rule) {
        found.push_back(narrowing.extend(program, values_for(rule, reduct)));
        trial_.spend(20 + found.back().port_count());
      }
      return count < most_for_a_rule;
    });
  }
  return found;
}

Graph ProgramBuilder::with_values(const Graph& program, unsigned chance, Index height, Index kept) {
  std::vector<bool> is_filled(program.free_count());
  for (Index port = 0; port < program.free_count(); ++port) {
    is_filled[port] = port != kept && trial_.dice().percent(chance);
  }
  return filled(program, std::move(is_filled), height);
}

Graph ProgramBuilder::with_value_at(const Graph& program, Index port) {
  std::vector<bool> is_filled(program.free_count());
  is_filled[port] = true;
  return filled(program, std::move(is_filled), 0);
}

Graph ProgramBuilder::filled(const Graph& program, std::vector<bool> is_filled, Index height) {
  const auto roots_at = [&](const Graph& net, Index port, Index most) {
    std::vector<Symbol> roots;
    // Some sorts have no value as low as that.
    for (const std::size_t last = most + heights_.size(); roots.empty() && most <= last; ++most) {
      roots = roots_for(net.symbol(net.cell_of(port)), net.slot_of(port), most);
    }
    return roots;
  };
  for (Index port = 0; port < program.free_count(); ++port) {
    is_filled[port] = is_filled[port] && !roots_at(program, program.peer(port), 0).empty();
  }
  std::vector<Index> ends;
  Graph net = without_ports(program, is_filled, ends);
  std::vector<Index> room(ends.size(), height);
  const std::size_t most_cells = (4 + 3 * std::size_t{height}) * ends.size();
  for (std::size_t next = 0; next < ends.size(); ++next) {
    const std::vector<Symbol> roots = roots_at(net, ends[next], next < most_cells ? room[next] : 0);
    // A leaf is drawn again while there is much room, or no value would come near its height.
    Symbol root = trial_.dice().pick(roots);
    for (Index again = 2; root.arity() == 0 && again < room[next]; ++again) {
      root = trial_.dice().pick(roots);
    }
    const Index cell = net.add_cell(root, parameters_for(root));
    net.connect(ends[next], net.port(cell, 0));
    for (Index slot = 1; slot <= root.arity(); ++slot) {
      ends.push_back(net.port(cell, slot));
      room.push_back(std::max(room[next], heights_.at(root)) - 1);
    }
  }
  return net;
}

std::optional<Graph> ProgramBuilder::with_ports_joined(const Graph& program) {
  const auto type_at = [&](Index port) {
    const Index end = program.peer(port);
    return type_of(program.symbol(program.cell_of(end)), program.slot_of(end));
  };
  for (Index turn = 0; turn < 2 * program.free_count(); ++turn) {
    const Index a = trial_.dice().below(program.free_count());
    const Index b = trial_.dice().below(program.free_count());
    if (a != b && (type_at(a) == nullptr || (type_at(a)->sort == type_at(b)->sort &&
                                             type_at(a)->direction != type_at(b)->direction))) {
      std::vector<bool> is_joined(program.free_count());
      is_joined[a] = is_joined[b] = true;
      std::vector<Index> ends;
      Graph joined = without_ports(program, is_joined, ends);
      joined.connect(ends[0], ends[1]);
      return joined;
    }
  }
  return std::nullopt;
}

std::optional<Graph> ProgramBuilder::variant(const Instance& instance, const Graph& program,
                                             const Comparison& comparison, Expr& excluded) {
  constexpr std::size_t most_steps = 60;
  const auto count = static_cast<Index>(program.all_parameters().size());
  if (count == 0 || comparison.transformed.empty()) {
    return std::nullopt;
  }
  const auto& [step, run] = comparison.transformed[0];
  if (comparison.original.steps.size() + run.steps.size() > most_steps) {
    return std::nullopt;
  }
  const Graph general = with_parameters(program, first_variables(count));
  Graph before = general;
  Graph after = instance.rewriter.apply(general, step)[0];
  Expr same_run = follow_run(setting_.rewriter, before, comparison.original);
  same_run = both(same_run, follow_run(setting_.rewriter, after, run));
  for (Index port = 0; port < program.free_count(); ++port) {
    const std::vector<Index> old_value = value_cells(setting_.document.values, before, port);
    const std::vector<Index> new_value = value_cells(setting_.document.values, after, port);
    for (std::size_t i = 0; i < std::min(old_value.size(), new_value.size()); ++i) {
      const std::span<const Expr> a = before.parameters(old_value[i]);
      const std::span<const Expr> b = after.parameters(new_value[i]);
      for (std::size_t j = 0; j < std::min(a.size(), b.size()); ++j) {
        same_run = both(same_run, same_value(a[j], b[j]));
      }
    }
  }
  excluded = either(excluded, same_run);
  const Expr wanted = both(both(instance.rewriter.condition(general, step),
                                in_range(setting_.document.system, to_context(general).net())),
                           negation(excluded));
  constexpr Work solver_work = 20'000;
  trial_.spend(wanted.is_constant() ? 0 : solver_work);
  Valuation values;
  if (setting_.examples.find(wanted, count, values) != smt::Answer::sat) {
    return std::nullopt;
  }
  return instantiated(general, values);
}

}  // namespace joinable::transforms
