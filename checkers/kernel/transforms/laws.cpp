#include "checkers/kernel/transforms/laws.hpp"

#include <algorithm>
#include <set>

#include "checkers/kernel/reducts.hpp"

namespace joinable::kernel {
namespace {

std::vector<Expr> parameters_of_law(const evidence::Law& law) {
  std::vector<Expr> parameters;
  for (const Context* side : {&law.left, &law.right}) {
    for (const Cell& cell : side->net().cells()) {
      parameters.insert(parameters.end(), cell.parameters.begin(), cell.parameters.end());
    }
  }
  return parameters;
}

/// What is left of `host` when `side` is cut out of it.
Context surroundings(const Context& host, std::vector<std::uint32_t> cells, const Context& side) {
  const Context shape = with_own_variables(side);
  return cut_out(Rule(shape, shape), host, {std::move(cells)});
}

}  // namespace

std::uint32_t variable_count(const evidence::Law& law) {
  constexpr std::uint32_t most = 100'000;
  std::uint32_t count = law.condition.variable_bound();
  for (const Expr& parameter : parameters_of_law(law)) {
    count = std::max(count, parameter.variable_bound());
  }
  require(count <= most, "a law has too many variables");
  return count;
}

Expr instance_condition(const System& system, const evidence::Law& law) {
  Expr condition = both(defined(law.condition), law.condition);
  for (const Expr& parameter : parameters_of_law(law)) {
    condition = both(condition, defined(parameter));
  }
  return both(condition, both(in_range(system, law.left.net()), in_range(system, law.right.net())));
}

Context lone_cell(Symbol symbol, std::vector<Expr> parameters) {
  Cell cell{symbol, {}, std::move(parameters)};
  std::vector<PortPair> wires;
  Interface interface;
  for (Port slot = 0; slot <= symbol.arity(); ++slot) {
    wires.emplace_back(cell.ports.emplace_back(2 * slot), interface.emplace_back(2 * slot + 1));
  }
  return {Net(wires, {std::move(cell)}), std::move(interface)};
}

Context with_own_variables(const Context& net, std::uint32_t first) {
  std::vector<Cell> cells = net.net().cells();
  for (Cell& cell : cells) {
    std::ranges::generate(cell.parameters, [&] { return Expr::variable(first++); });
  }
  return {Net(net.net().wiring(), LabelledPermutation(std::move(cells))), net.interface()};
}

Context exchange(const Context& host, std::vector<std::uint32_t> cells, const Context& from,
                 const Context& to) {
  const Context rest = surroundings(host, std::move(cells), from);
  return {glue(rest, shift(to, rest.net().fresh_port())), host.interface()};
}

Reduct replace(const System& system, std::span<const evidence::Law> laws, const Context& host,
               std::span<const evidence::Replacement> replacements, bool from_right_to_left) {
  Reduct result{Expr::constant(1), {host}};
  std::set<std::uint32_t> gone;
  for (const auto& [number, cells, values] : replacements) {
    require(number < laws.size(), "a replacement names a law that does not exist");
    const evidence::Law& law = laws[number];
    const Context& from = from_right_to_left ? law.right : law.left;
    const Context& to = from_right_to_left ? law.left : law.right;
    // Throws unless the side occurs in the host as it was before any replacement.
    surroundings(host, cells, from);

    for (const Expr& value : values) {
      result.condition = both(result.condition, defined(value));
    }
    result.condition = both(result.condition, substitute(instance_condition(system, law), values));
    std::vector<std::uint32_t> moved;
    for (std::size_t i = 0; i < cells.size(); ++i) {
      require(!gone.contains(cells[i]), "two replacements share a cell");
      moved.push_back(cells[i] - static_cast<std::uint32_t>(
                                     std::distance(gone.begin(), gone.lower_bound(cells[i]))));
      const std::vector<Expr>& actual = host.net().cells()[cells[i]].parameters;
      for (std::size_t j = 0; j < actual.size(); ++j) {
        const Expr wanted = substitute(from.net().cells()[i].parameters[j], values);
        result.condition = both(result.condition, same_value(actual[j], wanted));
      }
    }
    gone.insert(cells.begin(), cells.end());
    result.sum[0] = exchange(result.sum[0], std::move(moved), from,
                             {substitute(to.net(), values), to.interface()});
  }
  return result;
}

Expr validity(const System& system, std::span<const evidence::Law> laws, const Obligation& pair,
              const evidence::PairClosing& closing, const Deadline& deadline) {
  if (pair.first) {
    require(!closing.left.empty() && !closing.left[0].steps.empty() &&
                closing.left[0].steps[0].rule == pair.first->rule &&
                closing.left[0].steps[0].match == pair.first->match,
            "a closing does not start with the step of its overlap");
  }
  Expr condition = in_range(system, pair.right.net());
  const auto follow = [&](Context net, std::span<const evidence::Phase> phases, bool backward) {
    for (const evidence::Phase& phase : phases) {
      const Reduct reduct = run_symbolically(system, {net}, phase.steps, deadline);
      const Reduct replaced = replace(system, laws, reduct.sum.at(0), phase.replacements, backward);
      condition = both(condition, both(reduct.condition, replaced.condition));
      net = replaced.sum[0];
    }
    return visible_part(net);
  };
  const Context left = follow(pair.left, closing.left, false);
  const Context right = follow(pair.right, std::span(&closing.right, 1), true);
  return both(condition, equality({left}, {right}, deadline));
}

}  // namespace joinable::kernel
