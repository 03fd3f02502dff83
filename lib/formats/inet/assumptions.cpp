// Holds a document to its declarations and assumptions.
#include <algorithm>

#include "lib/formats/inet/draft.hpp"

namespace joinable::inet {
namespace {

/// Reports each undeclared symbol once, and says whether all are declared.
bool check_declared(const Sum& sides, const CellPlaces& places, std::set<Symbol>& reported,
                    Draft& draft) {
  const Signature& signature = draft.document.system.signature;
  bool declared = true;
  for (std::size_t side = 0; side < sides.size(); ++side) {
    const std::vector<Cell>& cells = sides[side].net().cells();
    for (std::size_t cell = 0; cell < cells.size(); ++cell) {
      const Symbol symbol = cells[cell].symbol;
      if (signature.contains(symbol)) {
        continue;
      }
      declared = false;
      if (!draft.declaration_failed && reported.insert(symbol).second) {
        draft.fail(*places.source, places.sides[side][cell],
                   signature.empty() ? "`assume acyclic` needs the directions of the ports of `" +
                                           symbol.name() + "`: declare it with `symbol`"
                                     : "`" + symbol.name() +
                                           "` is not declared; once one symbol is, all must be");
      }
    }
  }
  return declared;
}

void check_types(const Sum& sides, const std::vector<std::string>& names, const CellPlaces& places,
                 std::set<Symbol>& reported, Draft& draft) {
  if (!check_declared(sides, places, reported, draft)) {
    return;
  }
  const std::optional<TypeFault> fault = find_type_fault(draft.document.system.signature, sides);
  if (!fault) {
    return;
  }
  const Context& side = sides[fault->side];
  std::optional<Place> place = side.net().place(fault->port);
  std::string message = fault->message;
  if (!place) {
    const auto position =
        std::ranges::find(side.interface(), fault->port) - side.interface().begin();
    message = "`" + names[static_cast<std::size_t>(position)] + "` changes its type: " + message;
    place = side.net().place(side.net().peer(fault->port));
  }
  draft.fail(*places.source, place ? places.sides[fault->side][place->cell] : places.statement,
             message);
}

}  // namespace

void check_assumptions(Draft& draft) {
  const System& system = draft.document.system;
  const bool typed = !system.signature.empty() || system.assume_acyclic;
  std::set<Symbol> reported;
  for (std::size_t i = 0; i < system.rules.size(); ++i) {
    const Rule& rule = system.rules[i];
    const CellPlaces& places = draft.rule_places[i];
    if (system.ignore_loops && (!rule.left().net().loops().empty() || !rule.bare_wires().empty())) {
      draft.fail(*places.source, places.statement,
                 "this rule can tell how many loops a net has, so `ignore loops` cannot hold: its "
                 "left side has a loop or a wire between two free ports");
    }
    if (typed) {
      Sum sides{rule.left()};
      for (const Branch& branch : rule.branches()) {
        sides.insert(sides.end(), branch.right.begin(), branch.right.end());
      }
      check_types(sides, rule.info().ports, places, reported, draft);
    }
  }
  for (std::size_t i = 0; typed && i < draft.document.nets.size(); ++i) {
    const NamedSum& net = draft.document.nets[i].value;
    check_types(net.summands, net.names, draft.net_places[i], reported, draft);
  }
}

}  // namespace joinable::inet
