#include "checkers/kernel/members/stuck_pairs.hpp"

#include "lib/rewriting/binding.hpp"

namespace joinable::kernel {

PairFates::PairFates(const System& system, const Deadline& deadline)
    : system_(system), conditions_(deadline) {
  for (std::uint32_t rule = 0; rule < system.rules.size(); ++rule) {
    const Net& left = system.rules[rule].left().net();
    const auto add = [&](std::uint32_t a, std::uint32_t b) {
      placements_[{left.cells()[a].symbol, left.cells()[b].symbol}].push_back({rule, a, b});
    };
    std::vector<std::uint32_t> facing_out;
    for (std::uint32_t cell = 0; cell < left.cells().size(); ++cell) {
      deadline.enforce();
      const std::optional<Place> other = left.place(left.peer(left.cells()[cell].ports[0]));
      if (other && other->slot == 0) {
        add(cell, other->cell);
      } else if (!other) {
        for (const std::uint32_t earlier : facing_out) {
          add(cell, earlier);
          add(earlier, cell);
        }
        facing_out.push_back(cell);
      }
    }
  }
}

std::span<const PairFates::Placement> PairFates::placements(Symbol first, Symbol second) const {
  const auto found = placements_.find({first, second});
  return found == placements_.end() ? std::span<const Placement>() : found->second;
}

PairFate PairFates::operator()(Symbol first, std::span<const Expr> first_values, Symbol second,
                               std::span<const Expr> second_values) {
  PairFate fate = placements(first, second).empty() ? PairFate::no_left_side : PairFate::no_branch;
  for (const Placement& placement : placements(first, second)) {
    const Rule& rule = system_.rules[placement.rule];
    std::vector<std::vector<Expr>> values;
    std::uint32_t variables = 0;
    for (const Cell& cell : rule.left().net().cells()) {
      for (Expr& value : values.emplace_back(cell.parameters.size())) {
        value = Expr::variable(variables++);
      }
    }
    values[placement.first_cell].assign(first_values.begin(), first_values.end());
    values[placement.second_cell].assign(second_values.begin(), second_values.end());
    const auto actual = [&](std::size_t i, std::size_t j) -> const Expr& { return values[i][j]; };
    for (std::size_t branch = 0; branch < rule.branches().size(); ++branch) {
      const smt::Answer is_taken =
          conditions_.solve(bind_parameters(rule, branch, actual).condition);
      if (is_taken == smt::Answer::sat) {
        return PairFate::consumable;
      }
      fate = is_taken == smt::Answer::unknown ? PairFate::unknown : fate;
    }
  }
  return fate;
}

std::optional<PairFate> PairFates::at(const Net& net, std::uint32_t cell) {
  const Cell& first = net.cells()[cell];
  const std::optional<Place> other = net.place(net.peer(first.ports[0]));
  if (!other || other->slot != 0) {
    return std::nullopt;
  }
  const Cell& second = net.cells()[other->cell];
  return (*this)(first.symbol, first.parameters, second.symbol, second.parameters);
}

}  // namespace joinable::kernel
