// What makes a rule valid, and when each of its branches is taken.
#include "joinable/rule.hpp"

#include <algorithm>
#include <set>

namespace joinable {
namespace {

std::uint32_t count_left_variables(const Net& left) {
  std::set<std::uint32_t> variables;
  for (const Cell& cell : left.cells()) {
    for (const Expr& parameter : cell.parameters) {
      if (parameter.op() == Op::variable) {
        variables.insert(parameter.index());
      } else if (!parameter.is_constant()) {
        throw Error("a parameter on the left is a variable or an integer");
      }
    }
  }
  if (!variables.empty() && *variables.rbegin() + 1 != variables.size()) {
    throw Error("the variables of a left side are numbered from 0 without gaps");
  }
  return static_cast<std::uint32_t>(variables.size());
}

/// Extends `names` to `count` distinct ones.
void fill_names(std::vector<std::string>& names, std::size_t count, const std::string& stem) {
  std::vector<std::string_view> sorted(names.begin(), names.end());
  std::ranges::sort(sorted);
  if (names.size() > count || std::ranges::adjacent_find(sorted) != sorted.end()) {
    throw Error("a rule has one distinct name for each free port and each variable");
  }
  if (names.size() == count) {
    return;
  }
  const std::set<std::string> taken(names.begin(), names.end());
  for (std::size_t number = 0; names.size() < count; ++number) {
    if (std::string name = stem + std::to_string(number); !taken.contains(name)) {
      names.push_back(std::move(name));
    }
  }
}

}  // namespace

Rule::Rule(Context left, Context right, RuleInfo info)
    : Rule(std::move(left), {Branch{.right = {std::move(right)}}}, std::move(info)) {}

Rule::Rule(Context left, std::vector<Branch> branches, RuleInfo info)
    : left_(std::move(left)),
      branches_(std::move(branches)),
      info_(std::move(info)),
      variable_count_(count_left_variables(left_.net())) {
  const Interface& interface = left_.interface();
  const auto require_fit = [&](const Context& side) {
    if (!side.is_canonical() || side.interface().size() != interface.size()) {
      throw Error("both sides of a rule have the same free ports");
    }
  };
  const auto bound_and_defined = [&](const Expr& expr) {
    if (expr.variable_bound() > variable_count_) {
      throw Error("a variable is not bound by the left side");
    }
    return defined(expr);
  };
  require_fit(left_);
  if (branches_.empty()) {
    throw Error("a rule has at least one branch");
  }
  Expr reached = Expr::constant(1);
  for (const Branch& branch : branches_) {
    reached = both(reached, bound_and_defined(branch.guard));
    Expr taken = both(reached, branch.guard);
    for (const Context& summand : branch.right) {
      require_fit(summand);
      for (const Cell& cell : summand.net().cells()) {
        for (const Expr& parameter : cell.parameters) {
          taken = both(taken, bound_and_defined(parameter));
        }
      }
    }
    conditions_.push_back(std::move(taken));
    reached = both(reached, negation(branch.guard));
  }

  const detail::PortIndex positions(interface, "");
  for (std::uint32_t i = 0; i < interface.size(); ++i) {
    const std::uint32_t other = positions.find(left_.net().peer(interface[i]));
    if (other != detail::PortIndex::absent && i < other) {
      bare_wires_.emplace_back(i, other);
    }
  }
  fill_names(info_.ports, interface.size(), "x");
  fill_names(info_.variables, variable_count_, "v");
}

bool Rule::is_interaction() const {
  const Net& net = left_.net();
  const std::vector<Cell>& cells = net.cells();
  return cells.size() == 2 && net.loops().empty() && bare_wires_.empty() &&
         net.peer(cells[0].ports[0]) == cells[1].ports[0] &&
         net.free_ports().size() == cells[0].symbol.arity() + cells[1].symbol.arity();
}

bool Rule::has_parameters() const {
  const auto has_some = [](const Context& side) {
    return std::ranges::any_of(side.net().cells(),
                               [](const Cell& cell) { return !cell.parameters.empty(); });
  };
  return has_some(left_) || std::ranges::any_of(branches_, [&](const Branch& branch) {
           return std::ranges::any_of(branch.right, has_some);
         });
}

bool Rule::has_sums() const {
  return std::ranges::any_of(branches_,
                             [](const Branch& branch) { return branch.right.size() != 1; });
}

Context active_pair(Symbol a, Symbol b) {
  std::vector<PortPair> wires{{0, 1}};
  std::vector<Cell> cells{{a, {0}}, {b, {1}}};
  Interface interface;
  Port fresh = 2;
  std::uint32_t variable = 0;
  for (Cell& cell : cells) {
    for (std::uint32_t i = 0; i < cell.symbol.arity(); ++i, fresh += 2) {
      cell.ports.push_back(fresh);
      wires.emplace_back(fresh, fresh + 1);
      interface.push_back(fresh + 1);
    }
    for (std::uint32_t i = 0; i < cell.symbol.parameter_count(); ++i) {
      cell.parameters.push_back(Expr::variable(variable++));
    }
  }
  return {Net(wires, std::move(cells)), std::move(interface)};
}

}  // namespace joinable
