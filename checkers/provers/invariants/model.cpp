#include "checkers/provers/invariants/model.hpp"

#include <algorithm>

#include "checkers/kernel/members/member_nets.hpp"

namespace joinable::invariants {

Model::Model(const Document& document, std::size_t family, const Net* pattern)
    : document_(document),
      family_(family),
      families_(kernel::families_used(document, family)),
      symbols_(families_.size()) {
  std::ranges::sort(families_);
  productions_.push_back({.labels = {label_of_family(family)}});
  sources_.push_back({.cells = {nullptr}});
  for (Id label = 0; label < families_.size(); ++label) {
    add_family(label);
  }
  for (Id index = 0; index < document.system.rules.size(); ++index) {
    add_rule(index);
  }
  assign_roles(*this, productions_);
  if (pattern != nullptr) {
    add_left_side(*pattern, {Provenance::Kind::pattern});
  }
}

Id Model::slot_count(Id label) const {
  return is_family(label) ? static_cast<Id>(document_.families[families_[label]].ports.size())
                          : symbols_[label].arity() + 1;
}

Expr Model::condition(Id production) const {
  const Provenance& source = sources_[production];
  return source.kind == Provenance::Kind::branch
             ? document_.system.rules[source.owner].condition(source.part)
             : Expr::constant(1);
}

Id Model::label_of_family(std::size_t family) const {
  return static_cast<Id>(std::ranges::lower_bound(families_, family) - families_.begin());
}

Id Model::label_of(Symbol symbol) {
  const auto [entry, is_new] = labels_.try_emplace(symbol, label_count());
  if (is_new) {
    symbols_.push_back(symbol);
  }
  return entry->second;
}

void Model::add_left_side(const Net& net, Provenance source) {
  flow::Production& production = productions_.emplace_back();
  production.left_count = static_cast<Id>(net.cells().size());
  for (const Cell& cell : net.cells()) {
    production.labels.push_back(label_of(cell.symbol));
    source.cells.push_back(&cell);
  }
  for (const auto& [one, other] : net.wiring().wires()) {
    if (const auto a = net.place(one), b = net.place(other); a && b) {
      production.left_wires.push_back({{a->cell, a->slot}, {b->cell, b->slot}});
    }
  }
  sources_.push_back(std::move(source));
}

/// Adds to the last production. `old_ends` has the left port for each free port.
void Model::add_right_side(const Context& side, std::span<const flow::End> old_ends,
                           std::span<const Nonterminal> nonterminals) {
  flow::Production& production = productions_.back();
  const Net& net = side.net();
  const auto first = static_cast<Id>(production.labels.size());
  for (const Cell& cell : net.cells()) {
    if (!nonterminals.empty() && first + nonterminals.front().cell == production.labels.size()) {
      production.labels.push_back(label_of_family(nonterminals.front().family));
      sources_.back().cells.push_back(nullptr);
      nonterminals = nonterminals.subspan(1);
    } else {
      production.labels.push_back(label_of(cell.symbol));
      sources_.back().cells.push_back(&cell);
    }
  }
  const detail::PortIndex positions(side.interface(), "");
  const auto end_at = [&](Port port) {
    const std::optional<Place> place = net.place(port);
    return place ? flow::End{first + place->cell, place->slot} : old_ends[positions.find(port)];
  };
  for (const auto& [one, other] : net.wiring().wires()) {
    production.right_wires.emplace_back(end_at(one), end_at(other));
  }
}

void Model::add_rule(Id index) {
  const Rule& rule = document_.system.rules[index];
  const Net& left = rule.left().net();
  std::vector<flow::End> old_ends;
  for (const Port free : rule.left().interface()) {
    const std::optional<Place> place = left.place(left.peer(free));
    old_ends.push_back(place ? flow::End{place->cell, place->slot} : flow::End{});
  }
  for (Id branch = 0; branch < rule.branches().size(); ++branch) {
    if (family().draws_numbers || !rule.condition(branch).is_false()) {
      add_left_side(left, {Provenance::Kind::branch, index, branch});
      for (const Context& summand : rule.branches()[branch].right) {
        add_right_side(summand, old_ends);
      }
    }
  }
}

void Model::add_family(Id label) {
  const Id index = family_of(label);
  std::vector<flow::End> old_ends(slot_count(label));
  for (Id slot = 0; slot < old_ends.size(); ++slot) {
    old_ends[slot] = {0, slot};
  }
  const std::vector<Alternative>& alternatives = document_.families[index].alternatives;
  for (Id part = 0; part < alternatives.size(); ++part) {
    productions_.push_back({.labels = {label}, .left_count = 1});
    sources_.push_back({Provenance::Kind::alternative, index, part, {nullptr}});
    add_right_side(alternatives[part].net, old_ends, alternatives[part].nonterminals);
  }
}

}  // namespace joinable::invariants
