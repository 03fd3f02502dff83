#include "checkers/kernel/members/stuck_pairs.hpp"

#include "lib/rewriting/binding.hpp"

namespace joinable::kernel {

PairFates::PairFates(const System& system, const Deadline& deadline)
    : system_(system), deadline_(deadline), conditions_(deadline) {
  const bool is_cycle_impossible = stays_acyclic(system);
  for (std::uint32_t rule = 0; rule < system.rules.size(); ++rule) {
    const Net& left = system.rules[rule].left().net();
    if (is_cycle_impossible && !is_acyclic(system.signature, left)) {
      continue;
    }
    const auto add = [&](std::uint32_t a, std::uint32_t b) {
      placements_[{left.cells()[a].symbol, left.cells()[b].symbol}].push_back({rule, {a, b}});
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
    if (left.cells().size() == 1 && !facing_out.empty()) {
      unfoldings_[left.cells()[0].symbol].push_back(rule);
    }
  }
}

std::vector<PairFates::Placement> PairFates::placements(Symbol first, Symbol second) const {
  const auto of_both = placements_.find({first, second});
  auto all = of_both == placements_.end() ? std::vector<Placement>() : of_both->second;
  for (std::size_t side = 0; side < 2; ++side) {
    const auto alone = unfoldings_.find(side == 0 ? first : second);
    for (std::size_t i = 0; alone != unfoldings_.end() && i < alone->second.size(); ++i) {
      all.emplace_back(Placement{alone->second[i]}).cells[side] = 0;
    }
  }
  return all;
}

smt::Answer PairFates::applies(const Placement& placement, std::size_t branch,
                               const std::vector<std::vector<Expr>>& values) {
  const Rule& rule = system_.rules[placement.rule];
  const auto actual = [&](std::size_t i, std::size_t j) -> const Expr& { return values[i][j]; };
  const Expr is_taken = bind_parameters(rule, branch, actual).condition;
  const auto solve_within = [&](const System& ranges) {
    Expr condition = is_taken;
    for (std::uint32_t cell = 0; cell < values.size(); ++cell) {
      if (cell != placement.cells[0] && cell != placement.cells[1]) {
        condition =
            both(condition, in_range(ranges, rule.left().net().cells()[cell].symbol, values[cell]));
      }
    }
    return conditions_.solve(condition);
  };
  const smt::Answer within_all = solve_within(system_);
  if (within_all == smt::Answer::sat || system_.ranges.empty() || is_taken.is_false()) {
    return within_all;
  }
  if (!kept_ranges_) {
    kept_ranges_ = kept_ranges(system_, deadline_);
  }
  const smt::Answer within_kept = solve_within({.ranges = kept_ranges_->ranges});
  return within_kept == smt::Answer::sat && !kept_ranges_->is_exact ? smt::Answer::unknown
                                                                    : within_kept;
}

PairFate PairFates::operator()(Symbol first, std::span<const Expr> first_values, Symbol second,
                               std::span<const Expr> second_values) {
  const std::vector<Placement> all = placements(first, second);
  PairFate fate = all.empty() ? PairFate::no_left_side : PairFate::no_branch;
  for (const Placement& placement : all) {
    const Rule& rule = system_.rules[placement.rule];
    std::vector<std::vector<Expr>> values;
    std::uint32_t variables = 0;
    for (const Cell& cell : rule.left().net().cells()) {
      for (Expr& value : values.emplace_back(cell.parameters.size())) {
        value = Expr::variable(variables++);
      }
    }
    for (std::size_t side = 0; side < 2; ++side) {
      const std::span<const Expr> given = side == 0 ? first_values : second_values;
      if (const std::optional<std::uint32_t> cell = placement.cells[side]) {
        values[*cell].assign(given.begin(), given.end());
      }
    }
    for (std::size_t branch = 0; branch < rule.branches().size(); ++branch) {
      const smt::Answer is_taken = applies(placement, branch, values);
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
