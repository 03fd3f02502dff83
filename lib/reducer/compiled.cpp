// Runs a system of interaction rules on the machine: lowers the rules for two symbols when they
// first meet, loads the net, and reads the normal form back.
#include <algorithm>
#include <deque>
#include <map>
#include <unordered_map>
#include <utility>

#include "lib/reducer/equations.hpp"
#include "lib/reducer/machine.hpp"
#include "lib/reducer/strategies.hpp"

namespace joinable::reducer {
namespace {

/// The symbol that gains most from being a bare integer: the one that right sides use most.
std::optional<Symbol> choose_immediate(const System& system) {
  std::map<Symbol, std::size_t> uses;
  for (const Rule& rule : system.rules) {
    for (const Branch& branch : rule.branches()) {
      for (const Cell& cell : branch.right.front().net().cells()) {
        if (cell.symbol.arity() == 0 && cell.symbol.parameter_count() == 1) {
          ++uses[cell.symbol];
        }
      }
    }
  }
  const auto best = std::ranges::max_element(uses, {}, [](const auto& use) { return use.second; });
  return best == uses.end() ? std::nullopt : std::optional(best->first);
}

bool may_divide_by_zero(const Branch& branch) {
  const auto is_partial = [](const Expr& expression) { return !defined(expression).is_true(); };
  return is_partial(branch.guard) ||
         std::ranges::any_of(branch.right.front().net().cells(), [&](const Cell& cell) {
           return std::ranges::any_of(cell.parameters, is_partial);
         });
}

class Lowering {
 public:
  explicit Lowering(const System& system) : immediate_(choose_immediate(system)) {
    for (const Rule& rule : system.rules) {
      const auto& cells = rule.left().net().cells();
      for (const Index first : {0, 1}) {
        uses_[key(cells[first].symbol, cells[1 - first].symbol)].emplace_back(&rule, first);
      }
    }
  }

  [[nodiscard]] std::optional<Symbol> immediate() const { return immediate_; }

  /// All rules for the two symbols as one, in the order of the system.
  OrientedRule find(Symbol a, Symbol b) {
    const auto found = uses_.find(key(a, b));
    if (found == uses_.end()) {
      return {};
    }
    PairRule& merged = lowered_.emplace_back();
    Index field = 0;
    for (const Symbol symbol : {a, b}) {
      field += symbol.arity();
      for (Index i = 0; i < symbol.parameter_count(); ++i) {
        merged.numbers.push_back(field++);
      }
    }
    for (const auto& [rule, first] : found->second) {
      add_cases(*rule, first, merged);
    }
    return {&merged, false};
  }

 private:
  static std::uint64_t key(Symbol a, Symbol b) { return std::uint64_t{a.id()} << 32 | b.id(); }

  void add_cases(const Rule& rule, Index first, PairRule& merged) const {
    const Graph left = to_graph(rule.left());
    std::vector<Index> fields(left.free_count());
    std::vector<Expr> variables(rule.variable_count());
    Expr matches = Expr::constant(1);
    Index field = 0;
    for (const Index cell : {first, 1 - first}) {
      for (Index slot = 1; slot < left.slots(cell); ++slot) {
        fields[left.peer(left.port(cell, slot))] = field++;
      }
      for (const Expr& pattern : left.parameters(cell)) {
        const Expr actual = Expr::variable(field++);
        if (!pattern.is_constant() && variables[pattern.index()].is_constant()) {
          variables[pattern.index()] = actual;
        } else {
          matches = both(matches, same_value(actual, substitute(pattern, variables)));
        }
      }
    }
    // Where this rule would divide by zero a later one may apply, so the guard must rule that out.
    const bool is_partial = std::ranges::any_of(rule.branches(), may_divide_by_zero);
    for (std::size_t at = 0; at < rule.branches().size(); ++at) {
      const Branch& branch = rule.branches()[at];
      Case& option = merged.cases.emplace_back();
      option.guard =
          both(matches, substitute(is_partial ? rule.condition(at) : branch.guard, variables));
      option.otherwise = static_cast<std::uint32_t>(merged.cases.size());
      option.body = to_equations(to_graph(branch.right.front()), immediate_, fields).body;
      for (Expr& number : option.body->numbers) {
        number = substitute(number, variables);
      }
    }
  }

  std::optional<Symbol> immediate_;
  /// For two symbols in order, the rules with the cell of the left side that is the first of them.
  std::unordered_map<std::uint64_t, std::vector<std::pair<const Rule*, Index>>> uses_;
  std::deque<PairRule> lowered_;
};

/// Writes the state of a machine down as equations. Every tree hangs on a bound name or in a stuck
/// pair, so listing those finds the vicious circles too, which no free port leads to.
class ReadBack {
 public:
  explicit ReadBack(const Machine& machine)
      : machine_(machine), names_(machine.heap().live_names()) {}

  Body run(std::span<const Value> ports, std::span<const Value> stuck) && {
    for (const Address name : names_) {
      if (const Value term = machine_.heap()[name]; term != unbound) {
        write(tagged(name_tag, name));
        write(term);
        body_.equation();
      }
    }
    for (Index port = 0; port < ports.size(); ++port) {
      write(ports[port]);
      body_.field(port).equation();
    }
    for (std::size_t at = 0; at < stuck.size(); at += 2) {
      write(stuck[at]);
      write(stuck[at + 1]);
      body_.equation();
    }
    return std::move(body_);
  }

 private:
  void write(Value root) {
    std::vector<std::pair<Value, Index>> path{{root, 0}};
    while (!path.empty()) {
      const auto [term, next] = path.back();
      if (is_cell(term) && next < machine_.fields(term).size()) {
        ++path.back().second;
        path.emplace_back(machine_.fields(term)[next], 0);
        continue;
      }
      path.pop_back();
      if (is_cell(term)) {
        body_.cell(machine_.symbol(term));
      } else if (is_number(term)) {
        body_.number(Expr::constant(machine_.number(term)));
      } else {
        const auto name = std::ranges::lower_bound(names_, address_of(term));
        body_.wire(static_cast<Index>(name - names_.begin()));
      }
    }
  }

  const Machine& machine_;
  std::vector<Address> names_;
  Body body_;
};

}  // namespace

bool is_compilable(const System& system) {
  return std::ranges::all_of(
      system.rules, [](const Rule& rule) { return rule.is_interaction() && !rule.has_sums(); });
}

GraphSum reduce_compiled(const System& system, const GraphSum& net, Budget& budget) {
  Lowering lowering(system);
  GraphSum result;
  for (const Graph& summand : net) {
    std::vector<Value> stuck;
    const Hooks hooks{
        .find_rule = [&](Symbol a, Symbol b) { return lowering.find(a, b); },
        .stuck =
            [&](Value a, Value b, Obstacle /*why*/) {
              budget.reserve(2 * sizeof(Value));
              stuck.insert(stuck.end(), {a, b});
            },
    };
    Machine machine(hooks, lowering.immediate(), budget);
    std::vector<Value> ports(summand.free_count());
    std::ranges::generate(ports, [&] { return machine.heap().new_name(global_tag); });
    machine.build(to_equations(summand, lowering.immediate()).body, ports,
                  [&](Value a, Value b) { machine.connect(a, b); });
    machine.run();
    Graph& normal = result.emplace_back(from_equations(ReadBack(machine).run(ports, stuck),
                                                       lowering.immediate(), summand.free_count()));
    if (!system.ignore_loops) {
      normal.set_loops(keep_loops(machine.loops(), budget));
    }
    budget.release(stuck.size() * sizeof(Value));
  }
  return result;
}

}  // namespace joinable::reducer
