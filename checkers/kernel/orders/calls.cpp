// Ranking functions on calls. A port of a call waits until it is wired to the principal port of a
// stable cell. No step can then remove that cell and leave the call, so the argument is there for
// good. A counter that waits is infinite, and so the rank of a call outside a redex can only fall.
// If the calls of each left side outrank those of its right side as multisets, whatever lies at the
// free ports, every step lowers the multiset of all ranks. Nets may have any shape.
#include "checkers/kernel/orders/calls.hpp"

#include <algorithm>
#include <map>

namespace joinable::kernel {
namespace {

/// Reads both sides of one rule, with the same variables for the same free port.
class CallReader {
 public:
  CallReader(const Rule& rule, const std::set<Symbol>& unstable)
      : unstable_(unstable),
        first_port_variable_(rule.variable_count()),
        next_variable_(first_port_variable_ +
                       static_cast<std::uint32_t>(rule.left().interface().size())) {}

  Call read(const Context& side, const Cell& cell, std::span<const evidence::Argument> arguments) {
    Call call{cell.symbol, cell.parameters, std::vector<Expr>(cell.parameters.size())};
    for (const auto& [slot, symbol] : arguments) {
      require(slot < cell.ports.size(), "a call has no such port");
      const Port peer = side.net().peer(cell.ports[slot]);
      const std::size_t size = call.values.size() + 1 + symbol.parameter_count();
      Expr awaited;
      if (const std::optional<Place> place = side.net().place(peer)) {
        const Cell& other = side.net().cells()[place->cell];
        if (place->slot != 0 || unstable_.contains(other.symbol)) {
          awaited = Expr::constant(1);
        } else if (other.symbol == symbol) {
          call.values.push_back(Expr::constant(1));
          call.values.insert(call.values.end(), other.parameters.begin(), other.parameters.end());
        }
      } else {
        const auto position = static_cast<std::uint32_t>(std::ranges::find(side.interface(), peer) -
                                                         side.interface().begin());
        awaited = Expr::variable(first_port_variable_ + position);
        for (std::uint32_t variable = variables_at(position, symbol); call.values.size() < size;) {
          call.values.push_back(Expr::variable(variable++));
        }
      }
      call.values.resize(size);  // An argument that is not there has 0 for each value.
      call.awaited.resize(size, awaited);
    }
    return call;
  }

 private:
  /// The first of the variables for a cell of the host at a free port.
  std::uint32_t variables_at(std::uint32_t position, Symbol symbol) {
    const auto [entry, is_new] = variables_.try_emplace({position, symbol}, next_variable_);
    if (is_new) {
      require(symbol.parameter_count() < (1U << 16) && next_variable_ < (1U << 24),
              "the arguments have too many parameters");
      next_variable_ += 1 + symbol.parameter_count();
    }
    return entry->second;
  }

  const std::set<Symbol>& unstable_;
  std::uint32_t first_port_variable_;
  std::uint32_t next_variable_;
  std::map<std::pair<std::uint32_t, Symbol>, std::uint32_t> variables_;
};

Expr awaits(const Call& call, const Expr& value) {
  Expr some = value.op() == Op::variable ? call.awaited[value.index()] : Expr();
  for (const Expr& operand : value.operands()) {
    some = either(some, awaits(call, operand));
  }
  return some;
}

/// Each component gives two numbers: how many times omega, and the rest.
std::vector<smt::Term> rank_of(Arithmetic& arithmetic, const evidence::RankingFunction& order,
                               const Call& call) {
  std::vector<smt::Term> rank;
  for (const std::vector<evidence::Counter>& component : order.components) {
    Ordinal sum{arithmetic.solver().number(0), arithmetic.solver().number(0)};
    for (const evidence::Counter& counter : component) {
      if (counter.symbol == call.symbol) {
        require(counter.factor >= 0, "a weight is negative");
        require_total(counter.value, call.values.size());
        const smt::Term factor = arithmetic.solver().number(counter.factor);
        const Ordinal term = count(arithmetic, counter.value, call);
        sum = {sum.infinite + factor * term.infinite, sum.finite + factor * term.finite};
      }
    }
    rank.insert(rank.end(), {sum.infinite, sum.finite});
  }
  return rank;
}

}  // namespace

std::set<Symbol> unstable_symbols(const Obligations& open) {
  std::set<Symbol> unstable;
  for (const RuleCase& item : open.cases) {
    const Net& left = item.left->net();
    for (const Cell& cell : left.cells()) {
      if (left.is_free(left.peer(cell.ports[0]))) {
        unstable.insert(cell.symbol);
      }
    }
  }
  return unstable;
}

RuleCalls read_calls(const Obligations& open, const RuleCase& item,
                     const SymbolTable<std::vector<evidence::Argument>>& arguments,
                     const std::set<Symbol>& unstable) {
  CallReader reader(open.system->rules[item.rule], unstable);
  const auto calls_of = [&](const Context& side) {
    std::vector<Call> calls;
    for (const Cell& cell : side.net().cells()) {
      if (const auto* own = arguments.find(cell.symbol)) {
        calls.push_back(reader.read(side, cell, *own));
      }
    }
    return calls;
  };
  return {calls_of(*item.left), calls_of(*item.right)};
}

Ordinal count(Arithmetic& arithmetic, const Expr& value, const Call& call) {
  smt::Solver& solver = arithmetic.solver();
  const smt::Term waits = solver.holds(awaits(call, value));
  const smt::Term zero = solver.number(0);
  return {if_then_else(waits, solver.number(1), zero),
          if_then_else(waits, zero, arithmetic.natural(substitute(value, call.values)))};
}

Changes compare(const Obligations& open, const evidence::RankingFunction& order,
                const Deadline& deadline) {
  require(!open.bare_wires, "a bare wire on the left can part a call from its argument");
  const SymbolTable<std::vector<evidence::Argument>> arguments(order.calls);
  const std::set<Symbol> unstable = unstable_symbols(open);
  Arithmetic arithmetic(open, deadline);
  Changes changes;
  for (const RuleCase& item : open.cases) {
    const RuleCalls calls = read_calls(open, item, arguments, unstable);
    std::vector<Changes> table;
    for (const Call& left : calls.left) {
      Changes& row = table.emplace_back();
      for (const Call& right : calls.right) {
        const std::vector<smt::Term> before = rank_of(arithmetic, order, left);
        row.push_back(arithmetic.compare(item, before, rank_of(arithmetic, order, right)));
      }
    }
    changes.push_back(compare_multisets(calls.left.size(), calls.right.size(),
                                        [&](auto i, auto j) { return table[i][j]; }));
  }
  return changes;
}

}  // namespace joinable::kernel
