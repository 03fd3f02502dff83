#include "checkers/kernel/transforms/obligations.hpp"

#include <algorithm>
#include <utility>

#include "checkers/kernel/confluence/overlaps.hpp"
#include "checkers/kernel/confluence/peak_builder.hpp"

namespace joinable::kernel {
namespace {

constexpr std::uint32_t not_laid = PeakBuilder::not_laid;

void extend_overlap(evidence::LawOverlap& overlap, std::span<const evidence::Placement> candidates,
                    const std::set<std::uint32_t>& taken,
                    const std::function<void(const evidence::LawOverlap&)>& visit) {
  for (std::size_t i = 0; i < candidates.size(); ++i) {
    std::set<std::uint32_t> more = taken;
    if (std::ranges::all_of(candidates[i].cells,
                            [&](const auto& pair) { return more.insert(pair.first).second; })) {
      overlap.placements.push_back(candidates[i]);
      visit(overlap);
      extend_overlap(overlap, candidates.subspan(i + 1), more, visit);
      overlap.placements.pop_back();
    }
  }
}

/// Whether some cells form a circle in which each principal port meets an auxiliary one.
bool has_vicious_circle(const Net& net) {
  return std::ranges::any_of(net.cells(), [&](const Cell& start) {
    const Cell* cell = &start;
    for (std::size_t length = 0; length < net.cells().size(); ++length) {
      const std::optional<Place> next = net.place(net.peer(cell->ports[0]));
      if (!next || next->slot == 0) {
        return false;
      }
      cell = &net.cells()[next->cell];
    }
    return true;
  });
}

/// The type of the cell port that a free port of a well-typed net meets.
std::optional<PortType> type_behind(const System& system, const Context& net,
                                    std::size_t position) {
  const std::optional<Place> place = net.net().place(net.net().peer(net.interface()[position]));
  if (!place) {
    return std::nullopt;
  }
  return system.signature.at(net.net().cells()[place->cell].symbol)[place->slot];
}

}  // namespace

std::vector<evidence::Placement> placements_of(const Rule& rule, const evidence::Law& law,
                                               std::uint32_t number, const Deadline& deadline) {
  std::vector<evidence::Placement> placements;
  for_each_sharing(rule.left().net(), law.left.net(), deadline, [&](auto cells) {
    if (!cells.empty()) {
      placements.push_back({number, std::move(cells)});
    }
  });
  return placements;
}

void for_each_law_overlap(std::uint32_t rule, std::vector<evidence::Placement> placements,
                          const std::function<void(const evidence::LawOverlap&)>& visit) {
  std::ranges::sort(placements);
  evidence::LawOverlap overlap{rule};
  extend_overlap(overlap, placements, {}, visit);
}

Obligation obligation_of(const System& system, std::span<const evidence::Law> laws,
                         const evidence::LawOverlap& overlap) {
  const Rule& rule = system.rules[overlap.rule];
  PeakBuilder peak;
  Step step{overlap.rule, 0, 0, {std::vector(rule.left().net().cells().size(), not_laid)}};
  std::vector<evidence::Replacement> replacements;
  std::uint32_t variables = 0;
  for (const evidence::Placement& placement : overlap.placements) {
    const evidence::Law& law = laws[placement.law];
    evidence::Replacement& replacement = replacements.emplace_back(
        evidence::Replacement{placement.law, std::vector(law.left.net().cells().size(), not_laid),
                              std::vector<Expr>(variable_count(law))});
    std::ranges::generate(replacement.values, [&] { return Expr::variable(variables++); });
    peak.lay(substitute(law.left.net(), replacement.values), replacement.cells);
    for (const auto& [in_rule, in_law] : placement.cells) {
      step.match.cells[in_rule] = replacement.cells[in_law];
    }
  }
  peak.lay(with_own_variables(rule.left(), variables).net(), step.match.cells);

  const Context left = peak.net();
  const Reduct right = replace(system, laws, left, replacements);
  Expr applies;
  for (std::size_t branch = 0; branch < rule.branches().size(); ++branch) {
    applies = either(applies, apply(rule, branch, left, step.match).condition);
  }
  return {left, right.sum[0], both(both(right.condition, in_range(system, left.net())), applies),
          std::move(step)};
}

std::optional<std::set<Symbol>> feeding_symbols(const System& system,
                                                std::span<const Symbol> values,
                                                const evidence::Law& law) {
  if (system.signature.empty() || law.left.net().carrier().size() != 2 ||
      law.left.interface().size() != 2 ||
      find_type_fault(system.signature, Sum{law.left, law.right}) ||
      !type_behind(system, law.right, 0)) {
    return std::nullopt;
  }
  const std::string sort = type_behind(system, law.right, 0)->sort;
  std::set<Symbol> symbols;
  for (const Symbol symbol : values) {
    const auto declared = system.signature.find(symbol);
    if (declared != system.signature.end() && declared->second[0].sort == sort) {
      if (declared->second[0].direction == Direction::in) {
        return std::nullopt;
      }
      symbols.insert(symbol);
    }
  }
  for (const Rule& rule : system.rules) {
    const Net& left = rule.left().net();
    for (const Cell& cell : left.cells()) {
      for (std::size_t slot = 0; slot < cell.ports.size(); ++slot) {
        if (left.place(left.peer(cell.ports[slot])) &&
            system.signature.at(cell.symbol)[slot] == PortType{Direction::out, sort}) {
          if (slot != 0 || has_vicious_circle(left)) {
            return std::nullopt;
          }
          symbols.insert(cell.symbol);
        }
      }
    }
  }
  return symbols;
}

Obligation passage_of(const System& system, const evidence::Law& law, Symbol symbol) {
  const Context alone = with_own_variables(
      lone_cell(symbol, std::vector<Expr>(symbol.parameter_count())), variable_count(law));
  const Context inserted = shift(law.right, alone.net().fresh_port());
  const std::size_t input = type_behind(system, law.right, 0)->direction == Direction::in ? 0 : 1;
  Interface interface = alone.interface();
  const Port front = std::exchange(interface[0], inserted.interface()[1 - input]);
  const Net fed = glue(alone.net(), chord({front}, {inserted.interface()[input]}), inserted.net());
  return {alone,
          {fed, std::move(interface)},
          both(instance_condition(system, law), in_range(system, alone.net()))};
}

}  // namespace joinable::kernel
