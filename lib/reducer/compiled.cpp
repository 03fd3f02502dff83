// Runs a system of interaction rules on the machine: lowers the rules for two symbols when they
// first meet, loads the net, and reads the normal form back.
#include <algorithm>
#include <map>
#include <unordered_map>
#include <utility>

#include "lib/graph/parts.hpp"
#include "lib/reducer/equations.hpp"
#include "lib/reducer/machine.hpp"
#include "lib/reducer/read_back.hpp"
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
  explicit Lowering(const System& system) : system_(system), immediate_(choose_immediate(system)) {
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
    const auto [entry, is_new] = lowered_.try_emplace(key(a, b));
    PairRule& merged = entry->second;
    if (!is_new) {
      return {&merged, false};
    }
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
      option.body->rule = static_cast<std::uint32_t>(&rule - system_.rules.data());
      for (Expr& number : option.body->numbers) {
        number = substitute(number, variables);
      }
    }
  }

  const System& system_;
  std::optional<Symbol> immediate_;
  /// For two symbols in order, the rules with the cell of the left side that is the first of them.
  std::unordered_map<std::uint64_t, std::vector<std::pair<const Rule*, Index>>> uses_;
  std::unordered_map<std::uint64_t, PairRule> lowered_;
};

class CompiledStrategy final : public Strategy {
 public:
  CompiledStrategy(const System& system, Budget& budget)
      : ignore_loops_(system.ignore_loops), budget_(budget), lowering_(system) {}

  GraphSum run(const GraphSum& net) override {
    done_.clear();
    waiting_.assign(net.rbegin(), net.rend() - (net.empty() ? 0 : 1));
    for (const Graph& summand : net) {
      load(summand);
      machine_->run();
      Graph normal = from_equations(read_back(*machine_, ports_, stuck_), lowering_.immediate(),
                                    summand.free_count());
      normal.set_loops(ignore_loops_ ? 0 : keep_loops(machine_->loops(), budget_));
      done_.push_back(std::move(normal));
      waiting_.resize(waiting_.size() - (waiting_.empty() ? 0 : 1));
    }
    return std::move(done_);
  }

  [[nodiscard]] std::optional<GraphSum> visible_so_far(std::size_t most) const override {
    const auto unsolved = machine_ ? machine_->unsolved() : std::nullopt;
    if (!unsolved) {
      return std::nullopt;
    }
    GraphSum parts = done_;
    parts.push_back(from_equations(read_back_near(*machine_, ports_, {stuck_, *unsolved}),
                                   lowering_.immediate(), static_cast<Index>(ports_.size())));
    parts.insert(parts.end(), waiting_.rbegin(), waiting_.rend());
    for (Graph& part : parts) {
      part = visible_part(part, most);
    }
    return parts;
  }

 private:
  void load(const Graph& net) {
    // A rule compiled in the middle of a large run pins all memory below its constants.
    constexpr std::size_t most_pinned_words = 1 << 16;
    budget_.release(stuck_.size() * sizeof(Value));
    stuck_.clear();
    if (machine_) {
      machine_->clear();
    }
    if (!machine_ || machine_->heap().size() > most_pinned_words) {
      machine_.emplace(
          Hooks{.find_rule = [this](Symbol a, Symbol b) { return lowering_.find(a, b); },
                .stuck =
                    [this](Value a, Value b, Obstacle /*why*/) {
                      budget_.borrow(2 * sizeof(Value));
                      stuck_.insert(stuck_.end(), {a, b});
                    }},
          lowering_.immediate(), budget_);
    }
    ports_.resize(net.free_count());
    std::ranges::generate(ports_, [&] { return machine_->heap().new_name(global_tag); });
    machine_->build(to_equations(net, lowering_.immediate()).body, ports_,
                    [&](Value a, Value b) { machine_->connect(a, b); });
  }

  bool ignore_loops_;
  Budget& budget_;
  Lowering lowering_;
  std::optional<Machine> machine_;
  std::vector<Value> ports_;
  /// The two cells of each pair that does not reduce.
  std::vector<Value> stuck_;
  /// The summands before the one in the machine, and those after it, the next one last.
  GraphSum done_;
  GraphSum waiting_;
};

}  // namespace

bool is_compilable(const System& system) {
  return std::ranges::all_of(
      system.rules, [](const Rule& rule) { return rule.is_interaction() && !rule.has_sums(); });
}

std::unique_ptr<Strategy> compiled_strategy(const System& system, Budget& budget) {
  return std::make_unique<CompiledStrategy>(system, budget);
}

}  // namespace joinable::reducer
