#include "checkers/kernel/invariants/restriction.hpp"

#include <algorithm>
#include <map>

#include "checkers/kernel/kernel.hpp"

namespace joinable::kernel {
namespace {

class Restriction {
 public:
  Restriction(const Document& document, const evidence::WireInvariant& invariant,
              Labelling labelling)
      : document_(document),
        invariant_(invariant),
        keeps_colours_(labelling == Labelling::colours),
        wires_(document, invariant) {
    // Every cell is renamed and the numbers differ, so no name meets another.
    for (std::uint32_t colour = 0; colour < wires_.colours().size(); ++colour) {
      const auto& [symbol, family, condition] = wires_.colours()[colour];
      symbols_.emplace_back(symbol.name() + "'" + std::to_string(colour),
                            std::max(wires_.slot_count(colour), 1U) - 1,
                            family ? 0 : symbol.parameter_count());
    }
  }

  [[nodiscard]] std::vector<Rule> rules() const {
    using Steps = std::map<std::uint32_t, const evidence::ColouredStep*>;
    std::map<std::pair<std::uint32_t, std::vector<std::uint32_t>>, Steps> by_left_side;
    for (const evidence::ColouredStep& step : invariant_.steps) {
      by_left_side[{step.rule, keeps_colours_ ? step.left : std::vector<std::uint32_t>()}]
                  [step.branch] = &step;
    }
    std::vector<Rule> result;
    for (const auto& [key, steps] : by_left_side) {
      const Rule& rule = document_.system.rules[key.first];
      const Expr known = wires_.condition(rule.left().net(), key.second);
      const bool is_whole = known.is_true() && steps.size() == rule.branches().size();
      std::vector<Branch> branches;
      for (const auto& [index, step] : steps) {
        Branch& branch = branches.emplace_back(rule.branches()[index]);
        branch.guard = is_whole ? branch.guard : both(known, rule.condition(index));
        Colouring rest = step->right;
        for (Context& summand : branch.right) {
          summand = keeps_colours_ ? coloured(summand, rest) : summand;
          rest = rest.subspan(summand.net().cells().size());
        }
      }
      result.emplace_back(keeps_colours_ ? coloured(rule.left(), key.second) : rule.left(),
                          std::move(branches), rule.info());
    }
    return result;
  }

  [[nodiscard]] Signature signature(std::span<const std::uint32_t> outputs) const {
    std::vector<PortType> types(wires_.port_count());
    for (const std::uint32_t port : outputs) {
      require(port < types.size(), "an output is no port of a colour");
      types[port].direction = Direction::out;
    }
    for (std::uint32_t port = 0; port < types.size(); ++port) {
      for (const std::uint32_t other : wires_.neighbours(port)) {
        require(types[port] != types[other], "a wire may join two inputs or two outputs");
      }
    }
    Signature all;
    Signature result;
    for (std::uint32_t colour = 0; colour < symbols_.size(); ++colour) {
      const auto first = types.begin() + wires_.port(colour, 0);
      const std::vector<PortType> own(first, first + wires_.slot_count(colour));
      all.emplace(symbols_[colour], own);
      if (!wires_.colours()[colour].family) {
        const Symbol symbol = keeps_colours_ ? symbols_[colour] : wires_.colours()[colour].symbol;
        require(result.emplace(symbol, own).first->second == own,
                "two colours of a symbol have different directions");
      }
    }
    require_acyclic_members(all);
    return result;
  }

 private:
  using Colouring = ColouredWires::Colouring;

  /// A nonterminal has a path from each input to each output, so a cycle in a member would show as
  /// one in the first alternative that holds all of it.
  void require_acyclic_members(const Signature& signature) const {
    for (const auto& [nonterminal, alternative, cells] : invariant_.alternatives) {
      const Family& family = document_.families[wires_.colours()[nonterminal].family.value()];
      const Net net = coloured(family.alternatives[alternative].net, cells).net();
      require((document_.system.ignore_loops || net.loops().empty()) && is_acyclic(signature, net),
              "a member may have a cycle");
    }
  }

  [[nodiscard]] Context coloured(const Context& side, Colouring colours) const {
    std::vector<Cell> cells = side.net().cells();
    for (std::size_t i = 0; i < cells.size(); ++i) {
      cells[i].symbol = symbols_[colours[i]];
    }
    return {Net(side.net().wiring(), LabelledPermutation(std::move(cells))), side.interface()};
  }

  const Document& document_;
  const evidence::WireInvariant& invariant_;
  bool keeps_colours_;
  ColouredWires wires_;
  std::vector<Symbol> symbols_;
};

}  // namespace

System restrict_rules(const Document& document, const evidence::WireInvariant& invariant,
                      Labelling labelling,
                      const std::optional<std::vector<std::uint32_t>>& outputs) {
  const Restriction restriction(document, invariant, labelling);
  System system{.rules = restriction.rules(), .ignore_loops = document.system.ignore_loops};
  // Types decide where a bare wire on the left fits, and have no other say in a step.
  if (has_bare_wires(system)) {
    require(!outputs, "directions would keep a bare wire from some of its matches");
    if (labelling == Labelling::symbols) {
      system.signature = document.system.signature;
    }
  }
  if (outputs) {
    system.signature = restriction.signature(*outputs);
    system.assume_acyclic = true;
    for (const Rule& rule : system.rules) {
      Sum sides{rule.left()};
      for (const Branch& branch : rule.branches()) {
        sides.insert(sides.end(), branch.right.begin(), branch.right.end());
      }
      require(!find_type_fault(system.signature, sides), "a rule does not keep the directions");
    }
  }
  return system;
}

}  // namespace joinable::kernel
