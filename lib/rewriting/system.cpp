// What a system is made of.
#include "joinable/system.hpp"

#include <algorithm>
#include <unordered_set>

namespace joinable {

std::vector<Symbol> symbols(const System& system) {
  std::unordered_set<Symbol> found;
  const auto collect = [&](const Context& side) {
    for (const Cell& cell : side.net().cells()) {
      found.insert(cell.symbol);
    }
  };
  for (const auto& declaration : system.signature) {
    found.insert(declaration.first);
  }
  for (const Rule& rule : system.rules) {
    collect(rule.left());
    for (const Branch& branch : rule.branches()) {
      std::ranges::for_each(branch.right, collect);
    }
  }
  std::vector<Symbol> sorted(found.begin(), found.end());
  std::ranges::sort(sorted);
  return sorted;
}

bool has_parameters(const System& system) {
  return std::ranges::any_of(system.rules, &Rule::has_parameters);
}

bool has_sums(const System& system) { return std::ranges::any_of(system.rules, &Rule::has_sums); }

bool has_bare_wires(const System& system) {
  return std::ranges::any_of(system.rules,
                             [](const Rule& rule) { return !rule.bare_wires().empty(); });
}

Expr in_range(const System& system, Symbol symbol, std::span<const Expr> parameters) {
  const auto range = system.ranges.find(symbol);
  return range == system.ranges.end() ? Expr::constant(1) : substitute(range->second, parameters);
}

Expr in_range(const System& system, const Net& net) {
  Expr all = Expr::constant(1);
  if (!system.ranges.empty()) {
    for (const Cell& cell : net.cells()) {
      all = both(all, in_range(system, cell.symbol, cell.parameters));
    }
  }
  return all;
}

Expr leaves_range(const System& system, const Rule& rule, std::size_t branch) {
  Expr leaves;
  for (const Context& summand : rule.branches().at(branch).right) {
    leaves = either(leaves, negation(in_range(system, summand.net())));
  }
  return both(both(in_range(system, rule.left().net()), rule.condition(branch)), leaves);
}

}  // namespace joinable
