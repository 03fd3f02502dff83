#include "checkers/claims/warnings/transform_probes.hpp"

#include <algorithm>
#include <map>
#include <utility>
#include <variant>
#include <vector>

#include "checkers/claims/warnings/symbol_uses.hpp"
#include "checkers/provers/invariants/invariants.hpp"
#include "checkers/provers/members/members.hpp"
#include "checkers/provers/transforms/transforms.hpp"
#include "lib/rewriting/family_typing.hpp"
#include "properties/shrinking/edits.hpp"

namespace joinable {
namespace {

/// The claim with only what it needs of its document, since a file may hold thousands.
Document document_of(const Document& whole, Claim claim) {
  Document part{.system = whole.system, .values = whole.values};
  std::map<std::size_t, std::size_t> positions;
  const auto take = [&](std::size_t family) {
    const auto [entry, is_new] = positions.emplace(family, part.families.size());
    if (is_new) {
      part.families.push_back(whole.families[family]);
    }
    return entry->second;
  };
  if (claim.from) {
    claim.from = take(*claim.from);
  }
  part.transforms = {whole.transforms[std::exchange(claim.operands[0], 0)]};
  for (MemberVariable& variable : part.transforms[0].over) {
    variable.family = take(variable.family);
  }
  // The list grows on the way.
  for (std::size_t next = 0; next < positions.size(); ++next) {
    std::vector<Alternative> alternatives = std::move(part.families[next].alternatives);
    for (Alternative& alternative : alternatives) {
      for (Nonterminal& nonterminal : alternative.nonterminals) {
        nonterminal.family = take(nonterminal.family);
      }
    }
    part.families[next].alternatives = std::move(alternatives);
  }
  part.claims = {std::move(claim)};
  return part;
}

/// The symbols that could be data and are no values. Those that consume a value are operations. So
/// are those of the transform's left side that have rules, such as a reference that it unfolds.
std::set<Symbol> likely_data(const Document& document) {
  const System& system = document.system;
  const Transform& transform = document.transforms[0];
  const auto is_value = [&](Symbol symbol) {
    return std::ranges::binary_search(document.values, symbol);
  };
  std::set<Symbol> data;
  for (const Rule& rule : system.rules) {
    for (const Branch& branch : rule.branches()) {
      data.merge(symbols_of(branch.right));
    }
  }
  for (const Family& family : document.families) {
    for (const Alternative& alternative : family.alternatives) {
      data.merge(symbols_of(Sum{terminal_part(alternative)}));
    }
  }
  for (const Rule& rule : transform.rules) {
    erase_used_by({&rule.left(), 1}, data);
  }
  for (const Rule& rule : transform.rules) {
    std::set<Symbol> inert = symbols_of({&rule.left(), 1});
    erase_consumed_by(system, inert);
    data.merge(inert);
  }
  for (const MemberVariable& variable : transform.over) {
    data.erase(variable.symbol);
  }
  for (const Rule& rule : system.rules) {
    const Net& left = rule.left().net();
    for (const Cell& cell : left.cells()) {
      const std::optional<Place> met = left.place(left.peer(cell.ports[0]));
      if (met && met->slot == 0 && is_value(left.cells()[met->cell].symbol)) {
        data.erase(cell.symbol);
      }
    }
  }
  std::erase_if(data, is_value);
  return data;
}

/// No reader accepts such a name, so no rule of the document has the symbol.
Symbol inert_twin(Symbol symbol) {
  return Symbol("\n" + symbol.name(), symbol.arity(), symbol.parameter_count());
}

/// What the rule needs of a net for certain: its left side without members, bare wires and loops.
Context sure_part(const Rule& rule, const Transform& transform) {
  const Net& left = rule.left().net();
  std::vector<std::uint32_t> members;
  for (std::uint32_t cell = 0; cell < left.cells().size(); ++cell) {
    if (std::ranges::count(transform.over, left.cells()[cell].symbol, &MemberVariable::symbol) >
        0) {
      members.push_back(cell);
    }
  }
  const Net net =
      shrinking::without_bare(shrinking::without_cells(left, members), [](Port) { return true; });
  return {net, net.free_ports()};
}

/// Adds a rule that applies where `rule` does, makes its cells inert, and leaves `flag` behind.
void add_flagging_rule(System& system, const Rule& rule, const Context& left, const Net& flag) {
  std::vector<Cell> cells = left.net().cells();
  for (Cell& cell : cells) {
    if (!system.signature.empty()) {
      system.signature[inert_twin(cell.symbol)] = system.signature.at(cell.symbol);
    }
    cell.symbol = inert_twin(cell.symbol);
  }
  std::vector<PortPair> wires = left.net().wiring().wires();
  const Port fresh = left.net().fresh_port();
  wires.emplace_back(fresh, fresh + 1);
  cells.push_back({flag.cells()[0].symbol, {fresh}});
  cells.push_back({flag.cells()[1].symbol, {fresh + 1}});
  const Context right(Net(wires, std::move(cells)), left.interface());
  std::vector<Branch> branches;
  branches.reserve(rule.branches().size());
  for (const Branch& branch : rule.branches()) {
    branches.push_back({branch.guard, {right}});
  }
  system.rules.emplace_back(left, std::move(branches));
}

}  // namespace

std::set<Symbol> symbols_of_changed_result(const Document& document, const Claim& claim,
                                           const Deadline& deadline) {
  Document wider = document_of(document, claim);
  const std::set<Symbol> data = likely_data(wider);
  if (data.empty()) {
    return {};
  }
  wider.values.insert(wider.values.end(), data.begin(), data.end());
  std::ranges::sort(wider.values);
  const std::optional<Context> lost = find_lost_value(wider, wider.claims[0], deadline);
  std::set<Symbol> culprits = lost ? symbols_of({&*lost, 1}) : std::set<Symbol>();
  std::erase_if(culprits, [&](Symbol symbol) { return !data.contains(symbol); });
  return culprits;
}

Applicability applicability(const Document& document, const Claim& claim,
                            const Deadline& deadline) {
  Document flagged = document_of(document, claim);
  const Transform transform = std::move(flagged.transforms[0]);
  flagged.transforms.clear();
  const Symbol pole("\n pole", 0);
  const Symbol banner("\n banner", 0);
  const Net flag(std::vector<PortPair>{{0, 1}}, {{pole, {0}}, {banner, {1}}});
  if (!flagged.system.signature.empty()) {
    flagged.system.signature[pole] = {{Direction::in}};
    flagged.system.signature[banner] = {{Direction::out}};
  }
  for (const Rule& rule : transform.rules) {
    const Context left = sure_part(rule, transform);
    if (left.net().cells().empty()) {
      return Applicability::somewhere;
    }
    add_flagging_rule(flagged.system, rule, left, flag);
  }
  flagged.nets = {{.value = {.summands = {Context(flag, {})}}}};
  Claim& reachable = flagged.claims[0];
  reachable.kind = ClaimKind::reachable;

  constexpr Effort last_effort = 2;
  std::vector<Method<evidence::Evidence>> methods = invariant_methods(flagged, reachable);
  methods.push_back(members::member_method(flagged, reachable, 0, deadline));
  for (Method<evidence::Evidence>& method : methods) {
    method.last_effort = std::min(method.last_effort, last_effort);
  }
  const std::optional<evidence::Evidence> found = run_portfolio(methods, {}, deadline).answer;
  if (!found) {
    deadline.enforce();
    return Applicability::not_found;
  }
  const auto* on_members = std::get_if<evidence::OnMembers>(&found->value);
  return on_members != nullptr && std::holds_alternative<evidence::Example>(on_members->shows)
             ? Applicability::somewhere
             : Applicability::never;
}

}  // namespace joinable
