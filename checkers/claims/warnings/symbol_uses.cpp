#include "checkers/claims/warnings/symbol_uses.hpp"

namespace joinable {

std::set<Symbol> symbols_of(std::span<const Context> nets) {
  std::set<Symbol> symbols;
  for (const Context& net : nets) {
    for (const Cell& cell : net.net().cells()) {
      symbols.insert(cell.symbol);
    }
  }
  return symbols;
}

void erase_used_by(std::span<const Context> nets, std::set<Symbol>& symbols) {
  for (const Context& net : nets) {
    const std::vector<Cell>& cells = net.net().cells();
    for (auto cell = cells.begin(); cell != cells.end() && !symbols.empty(); ++cell) {
      symbols.erase(cell->symbol);
    }
  }
}

// The symbol of a nonterminal is no cell's elsewhere, so it erases nothing.
void erase_used_by(const Family& family, std::set<Symbol>& symbols) {
  for (const Alternative& alternative : family.alternatives) {
    erase_used_by({&alternative.net, 1}, symbols);
  }
}

void erase_used_by(std::span<const Family> families, std::set<Symbol>& symbols) {
  for (auto family = families.begin(); family != families.end() && !symbols.empty(); ++family) {
    erase_used_by(*family, symbols);
  }
}

void erase_built_by(const System& system, std::set<Symbol>& symbols) {
  for (auto rule = system.rules.begin(); rule != system.rules.end() && !symbols.empty(); ++rule) {
    for (const Branch& branch : rule->branches()) {
      erase_used_by(branch.right, symbols);
    }
  }
}

void erase_consumed_by(const System& system, std::set<Symbol>& symbols) {
  for (auto rule = system.rules.begin(); rule != system.rules.end() && !symbols.empty(); ++rule) {
    erase_used_by({&rule->left(), 1}, symbols);
  }
}

}  // namespace joinable
