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

}  // namespace joinable
