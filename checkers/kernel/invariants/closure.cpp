// Checks that an invariant holds the members of a family and is closed under steps.
//
// A nonterminal is a coloured cell like any other, and putting an alternative in its place is a
// step like any other, so one check serves both. A step moves the host's wires, one end at a time,
// from ports of the left side to the right side. Where an end moves to a cell, the new port must
// allow every neighbour that the old one allows. Where the right side joins two ends, each
// neighbour of one must be allowed with each of the other. Every wire is allowed after each such
// move, so wires that run through the host and back need no check of their own.
#include <algorithm>
#include <map>
#include <numeric>
#include <tuple>
#include <unordered_set>

#include "checkers/kernel/conditions.hpp"
#include "checkers/kernel/invariants/coloured_wires.hpp"
#include "checkers/kernel/invariants/invariants.hpp"

namespace joinable::kernel {
namespace {

class ClosureChecker {
 public:
  ClosureChecker(const Document& document, const Family& family,
                 const evidence::WireInvariant& invariant, const Deadline& deadline)
      : document_(document),
        ignores_values_(family.draws_numbers),
        invariant_(invariant),
        deadline_(deadline),
        wires_(document, invariant),
        solver_(deadline),
        all_ports_(wires_.port_count()) {
    std::iota(all_ports_.begin(), all_ports_.end(), 0);
    for (const evidence::CellColour& colour : invariant.colours) {
      require(!ignores_values_ || colour.condition.is_true(),
              "a colour has a condition, although numbers are drawn at random");
    }
  }

  void check_alternatives() {
    std::map<std::pair<std::uint32_t, std::uint32_t>, Colouring> given;
    for (const auto& [nonterminal, alternative, cells] : invariant_.alternatives) {
      require(given.try_emplace({nonterminal, alternative}, cells).second,
              "an alternative is coloured twice");
    }
    for (std::uint32_t colour = 0; colour < wires_.colours().size(); ++colour) {
      const std::optional<std::uint32_t> family = wires_.colours()[colour].family;
      for (std::uint32_t i = 0; family && i < document_.families[*family].alternatives.size();
           ++i) {
        const auto cells = given.extract({colour, i});
        require(!cells.empty(), "an alternative has no colouring");
        check_alternative(colour, document_.families[*family].alternatives[i], cells.mapped());
      }
    }
    require(given.empty(), "a colouring is for no alternative");
  }

  void check_steps() {
    for (const auto& [rule, branch, left, right] : invariant_.steps) {
      require(steps_.try_emplace({rule, branch, left}, right).second, "a step is coloured twice");
    }
    for (std::uint32_t rule = 0; rule < document_.system.rules.size(); ++rule) {
      wires_.for_each_colouring(document_.system.rules[rule].left().net(), deadline_,
                                [&](Colouring left) {
                                  check_rule(rule, left);
                                  return true;
                                });
    }
    require(steps_.empty(), "a colouring is for no step");
  }

 private:
  using Colouring = ColouredWires::Colouring;
  /// Stands for the end of a bare wire on the left, which may lie beside any port.
  static constexpr std::uint32_t any_port = UINT32_MAX;

  void check_alternative(std::uint32_t nonterminal, const Alternative& alternative,
                         Colouring colours) {
    deadline_.enforce();
    const std::vector<Cell>& cells = alternative.net.net().cells();
    require(colours.size() == cells.size(), "an alternative has another number of cells");
    auto next = alternative.nonterminals.begin();
    for (std::uint32_t i = 0; i < cells.size(); ++i) {
      const Cell& cell = cells[i];
      if (next != alternative.nonterminals.end() && next->cell == i) {
        require(colour_at(colours[i]).family == next++->family,
                "a nonterminal has the colour of another family");
      } else if (std::ranges::all_of(cell.parameters, &Expr::is_constant)) {
        check_cell(cell, colours[i], Expr::constant(1));
      } else {
        check_cell(cell, colours[i], in_range(document_.system, cell.symbol, cell.parameters));
      }
    }
    std::vector<std::uint32_t> old_ports(wires_.slot_count(nonterminal));
    std::iota(old_ports.begin(), old_ports.end(), wires_.port(nonterminal, 0));
    check_wires(old_ports, alternative.net, colours);
  }

  void check_rule(std::uint32_t index, Colouring left) {
    const Rule& rule = document_.system.rules[index];
    const Net& net = rule.left().net();
    std::vector<std::uint32_t> old_ports;
    for (const Port free : rule.left().interface()) {
      const std::optional<Place> place = net.place(net.peer(free));
      old_ports.push_back(place ? wires_.port(left[place->cell], place->slot) : any_port);
    }
    const Expr known = wires_.condition(net, left);
    for (std::uint32_t branch = 0; branch < rule.branches().size(); ++branch) {
      const Expr premise = ignores_values_ ? known : both(known, rule.condition(branch));
      const auto step = steps_.extract({index, branch, {left.begin(), left.end()}});
      if (step.empty()) {
        require(solver_.is_impossible(premise), "a possible step has no colouring");
        continue;
      }
      Colouring rest = step.mapped();
      for (const Context& summand : rule.branches()[branch].right) {
        const std::vector<Cell>& cells = summand.net().cells();
        require(cells.size() <= rest.size(), "a cell of a right side has no colour");
        for (std::size_t i = 0; i < cells.size(); ++i) {
          check_cell(cells[i], rest[i], premise);
        }
        check_wires(old_ports, summand, rest);
        rest = rest.subspan(cells.size());
      }
      require(rest.empty(), "a step has more colours than cells");
    }
  }

  [[nodiscard]] const evidence::CellColour& colour_at(std::uint32_t colour) const {
    require(colour < wires_.colours().size(), "a cell has a colour that is not listed");
    return wires_.colours()[colour];
  }

  void check_cell(const Cell& cell, std::uint32_t colour, const Expr& premise) {
    require(!colour_at(colour).family && colour_at(colour).symbol == cell.symbol,
            "a cell has the colour of another symbol");
    const Expr wanted = wires_.condition(colour, cell.parameters);
    require(wanted.is_true() || solver_.is_impossible(both(premise, negation(wanted))),
            "a cell may not meet the condition of its colour");
  }

  /// `old_ports` has, for each free port of `side`, the port at which the host's wire ended.
  void check_wires(std::span<const std::uint32_t> old_ports, const Context& side,
                   Colouring colours) {
    const Net& net = side.net();
    const auto port_at = [&](Place place) { return wires_.port(colours[place.cell], place.slot); };
    for (const auto& [a, b] : net.wiring().wires()) {
      require(!net.place(a) || !net.place(b) ||
                  wires_.allows(port_at(*net.place(a)), port_at(*net.place(b))),
              "a wire of a member or a right side is not allowed");
    }
    std::map<Port, std::uint32_t> first_ends;
    for (std::size_t i = 0; i < old_ports.size(); ++i) {
      const Port far = net.peer(side.interface()[i]);
      if (const std::optional<Place> place = net.place(far)) {
        check_move(old_ports[i], port_at(*place));
      } else if (const auto other = first_ends.find(far); other != first_ends.end()) {
        for (const std::uint32_t neighbour : neighbours(other->second)) {
          check_move(old_ports[i], neighbour);
        }
      } else {
        first_ends.emplace(side.interface()[i], old_ports[i]);
      }
    }
  }

  void check_move(std::uint32_t from, std::uint32_t to) {
    require(!moves_.insert(std::uint64_t{from} << 32 | to).second ||
                std::ranges::includes(neighbours(to), neighbours(from)),
            "a step may make a wire that is not allowed");
  }

  [[nodiscard]] const std::vector<std::uint32_t>& neighbours(std::uint32_t port) const {
    return port == any_port ? all_ports_ : wires_.neighbours(port);
  }

  const Document& document_;
  bool ignores_values_;
  const evidence::WireInvariant& invariant_;
  const Deadline& deadline_;
  ColouredWires wires_;
  ConditionChecker solver_;
  std::vector<std::uint32_t> all_ports_;
  /// The right sides that are still to be checked, by rule, branch and left side.
  std::map<std::tuple<std::uint32_t, std::uint32_t, std::vector<std::uint32_t>>, Colouring> steps_;
  std::unordered_set<std::uint64_t> moves_;
};

}  // namespace

void check_wire_invariant(const Document& document, std::size_t family,
                          const evidence::WireInvariant& invariant, const Deadline& deadline) {
  require(document.families.at(family).omissions.empty(), "the family lacks a part of the program");
  require(invariant.start < invariant.colours.size() &&
              invariant.colours[invariant.start].family == family,
          "the invariant starts from another family");
  ClosureChecker checker(document, document.families[family], invariant, deadline);
  checker.check_alternatives();
  checker.check_steps();
}

}  // namespace joinable::kernel
