// A pair is covered where some rule takes a step on it alone, with variables for its parameters.
// Z3 decides whether the conditions of those steps leave out values within the ranges.
#include "checkers/claims/rule_table.hpp"

#include <algorithm>
#include <set>
#include <string>

#include "checkers/search/step_conditions.hpp"
#include "checkers/smt/solver.hpp"
#include "lib/formats/inpla/agents.hpp"

namespace joinable::tables {
namespace {

std::vector<Symbol> symbols_in(const Document& document) {
  const std::vector<Symbol> of_rules = symbols(document.system);
  std::set<Symbol> all(of_rules.begin(), of_rules.end());
  for (const NetDefinition& net : document.nets) {
    for (const Context& summand : net.value.summands) {
      for (const Cell& cell : summand.net().cells()) {
        all.insert(cell.symbol);
      }
    }
  }
  for (const Family& family : document.families) {
    for (const Alternative& alternative : family.alternatives) {
      const std::vector<Cell>& cells = alternative.net.net().cells();
      for (std::uint32_t i = 0; i < cells.size(); ++i) {
        if (!std::ranges::binary_search(alternative.nonterminals, i, {}, &Nonterminal::cell)) {
          all.insert(cells[i].symbol);
        }
      }
    }
  }
  return {all.begin(), all.end()};
}

/// In Inpla, the integers at a rule's `int` ports are arguments of the pair, and no deeper pattern.
bool takes_integers(const Document& document, const Rule& rule) {
  const std::vector<Cell>& cells = rule.left().net().cells();
  return document.language == Language::inpla && cells.size() > 2 &&
         std::ranges::count_if(
             cells, [](const Cell& cell) { return cell.symbol != inpla::integer_agent(); }) <= 2;
}

/// Unlike kernel::ConditionChecker, it gives values, and takes conjunctions of any length.
class CoverageSolver {
 public:
  CoverageSolver(const Document& document, const Deadline& deadline)
      : document_(document), system_(document.system), deadline_(deadline) {}

  void decide(Symbol a, Symbol b, Entry& entry) {
    const auto rule_of = [&](std::uint32_t rule) -> const Rule& { return system_.rules[rule]; };
    const auto is_plain = [](const Rule& rule) {
      return rule.is_interaction() && !rule.has_parameters() && rule.condition(0).is_true();
    };
    entry.coverage = Coverage::full;
    if (std::ranges::any_of(entry.rules, is_plain, rule_of)) {
      return;
    }
    const auto with_integers = std::ranges::find_if(
        entry.rules, [&](const Rule& rule) { return takes_integers(document_, rule); }, rule_of);
    const Context pair =
        with_integers == entry.rules.end() ? active_pair(a, b) : rule_of(*with_integers).left();
    const std::optional<std::vector<Expr>> gap = solve(where_no_step(pair, entry.rules));
    if (!gap) {
      return;
    }
    if (std::ranges::none_of(
            entry.rules, [&](const Rule& rule) { return can_apply(rule); }, rule_of)) {
      entry.coverage = Coverage::none;
      return;
    }
    entry.coverage = Coverage::partial;
    entry.gap = instance(pair, *gap);
  }

 private:
  /// Conditions that hold together exactly for the values within the ranges that no rule takes.
  /// They are kept apart, since a table of constants has more than one expression can hold.
  [[nodiscard]] std::vector<Expr> where_no_step(const Context& pair,
                                                const std::vector<std::uint32_t>& rules) const {
    std::vector<Expr> conditions = {in_range(system_, pair.net())};
    for (const std::uint32_t position : rules) {
      deadline_.enforce();
      for (const Expr& condition : step_conditions(system_.rules[position], pair)) {
        conditions.push_back(negation(condition));
      }
    }
    return conditions;
  }

  bool can_apply(const Rule& rule) {
    return std::ranges::any_of(step_conditions(rule), [&](const Expr& condition) {
      return solve({in_range(system_, rule.left().net()), condition}).has_value();
    });
  }

  static NamedSum instance(const Context& pair, std::vector<Expr> values) {
    for (const Cell& cell : pair.net().cells()) {
      for (const Expr& parameter : cell.parameters) {
        values.resize(std::max<std::size_t>(values.size(), parameter.variable_bound()));
      }
    }
    NamedSum net{.summands = {Context(substitute(pair.net(), values), pair.interface())}};
    for (std::size_t port = 1; port <= pair.interface().size(); ++port) {
      net.names.push_back("x" + std::to_string(port));
    }
    return net;
  }

  /// Values that meet all the conditions, if there are any; those not listed are 0. Throws
  /// LimitError if that stays unknown. A schema asks the same for many pairs, so answers are kept.
  std::optional<std::vector<Expr>> solve(const std::vector<Expr>& conditions) {
    if (std::ranges::any_of(conditions, &Expr::is_false)) {
      return std::nullopt;
    }
    std::string text;
    std::uint32_t variables = 0;
    for (const Expr& condition : conditions) {
      text += print(condition) + ';';
      variables = std::max(variables, condition.variable_bound());
    }
    const std::vector<Integer> zeros(variables);
    if (std::ranges::all_of(conditions, [&](const Expr& condition) {
          return evaluate(condition, zeros).value_or(0) != 0;
        })) {
      return std::vector<Expr>();
    }
    auto known = answers_.find(text);
    if (known == answers_.end()) {
      known = answers_.emplace(std::move(text), ask_z3(conditions, variables)).first;
    }
    return known->second;
  }

  std::optional<std::vector<Expr>> ask_z3(const std::vector<Expr>& conditions,
                                          std::uint32_t variables) {
    constexpr std::uint32_t budget = 20'000'000;
    if (!solver_) {
      solver_.emplace(deadline_);
    }
    std::vector<smt::Term> formulas;
    formulas.reserve(conditions.size());
    for (const Expr& condition : conditions) {
      formulas.push_back(solver_->holds(condition));
    }
    const smt::Answer answer = solver_->check_with(solver_->all(formulas), budget);
    if (answer == smt::Answer::unknown) {
      throw LimitError("Z3's budget");
    }
    if (answer == smt::Answer::unsat) {
      return std::nullopt;
    }
    std::vector<Expr> values;
    values.reserve(variables);
    for (std::uint32_t i = 0; i < variables; ++i) {
      values.push_back(Expr::constant(solver_->integer_of(solver_->variable(i))));
    }
    return values;
  }

  const Document& document_;
  const System& system_;
  const Deadline& deadline_;
  std::optional<smt::Solver> solver_;
  std::map<std::string, std::optional<std::vector<Expr>>> answers_;
};

}  // namespace

RuleTable::RuleTable(const Document& document, const Deadline& deadline)
    : symbols_(symbols_in(document)), types_(symbols_.size()) {
  const System& system = document.system;
  for (std::size_t i = 0; i < symbols_.size(); ++i) {
    if (const auto ports = system.signature.find(symbols_[i]); ports != system.signature.end()) {
      types_[i] = ports->second.front();
    }
  }
  for (std::uint32_t position = 0; position < system.rules.size(); ++position) {
    add_rule(system.rules[position], position);
  }
  spread_lone_rules();
  CoverageSolver solver(document, deadline);
  const auto decide = [&](Symbol a, Symbol b, Entry& entry) {
    try {
      solver.decide(a, b, entry);
    } catch (const LimitError&) {
      entry.coverage = Coverage::unknown;
    }
  };
  for (auto& [pair, entry] : entries_) {
    decide(symbols_[pair.first], symbols_[pair.second], entry);
  }
  for (auto& [symbol, entry] : lone_entries_) {
    decide(symbols_[symbol], Symbol("_", 0), entry);
  }
}

void RuleTable::spread_lone_rules() {
  constexpr std::size_t most_pairs = 20'000;
  const bool is_small = lone_entries_.size() * symbols_.size() <= most_pairs;
  for (const auto& lone : lone_entries_) {
    for (std::size_t other = 0; is_small && other < symbols_.size(); ++other) {
      if (may_meet(lone.first, other)) {
        entries_.try_emplace(std::minmax(lone.first, other));
      }
    }
  }
  for (auto& [pair, entry] : entries_) {
    for (const std::size_t symbol : std::set{pair.first, pair.second}) {
      if (const auto lone = lone_entries_.find(symbol); lone != lone_entries_.end()) {
        entry.rules.insert(entry.rules.end(), lone->second.rules.begin(), lone->second.rules.end());
      }
    }
    std::ranges::sort(entry.rules);
  }
  if (is_small) {
    lone_entries_.clear();
  }
}

void RuleTable::add_rule(const Rule& rule, std::uint32_t position) {
  const auto index = [&](const Cell& cell) {
    return static_cast<std::size_t>(std::ranges::lower_bound(symbols_, cell.symbol) -
                                    symbols_.begin());
  };
  const auto add_to_pair = [&](std::size_t a, std::size_t b) {
    if (may_meet(a, b)) {
      std::vector<std::uint32_t>& rules = entries_[std::minmax(a, b)].rules;
      if (rules.empty() || rules.back() != position) {
        rules.push_back(position);
      }
    }
  };
  const Net& left = rule.left().net();
  // Symbols at free principal ports, which a host may join to each other.
  std::set<std::size_t> at_free_ports;
  for (const Cell& cell : left.cells()) {
    const std::optional<Place> partner = left.place(left.peer(cell.ports[0]));
    if (!partner) {
      for (const std::size_t other : at_free_ports) {
        add_to_pair(index(cell), other);
      }
      at_free_ports.insert(index(cell));
    } else if (partner->slot == 0) {
      add_to_pair(index(cell), index(left.cells()[partner->cell]));
    }
  }
  if (left.cells().size() == 1 && !at_free_ports.empty()) {
    lone_entries_[*at_free_ports.begin()].rules.push_back(position);
  }
}

bool RuleTable::may_meet(std::size_t a, std::size_t b) const {
  return !types_[a] || !types_[b] ||
         (types_[a]->direction != types_[b]->direction && types_[a]->sort == types_[b]->sort);
}

Coverage RuleTable::lone_coverage(std::size_t symbol) const {
  const auto entry = lone_entries_.find(symbol);
  return entry == lone_entries_.end() ? Coverage::none : entry->second.coverage;
}

Coverage RuleTable::coverage_without_entry(std::size_t a, std::size_t b) const {
  if (!may_meet(a, b)) {
    return Coverage::ill_typed;
  }
  const Coverage one = lone_coverage(a);
  const Coverage other = lone_coverage(b);
  for (const Coverage best : {Coverage::full, Coverage::unknown, Coverage::partial}) {
    if (one == best || other == best) {
      return best;
    }
  }
  return Coverage::none;
}

Coverage RuleTable::coverage(std::size_t a, std::size_t b) const {
  const auto entry = entries_.find(std::minmax(a, b));
  return entry == entries_.end() ? coverage_without_entry(a, b) : entry->second.coverage;
}

std::map<Coverage, std::size_t> RuleTable::totals() const {
  // But for the entries, symbols with one type and one coverage of their own fare alike.
  std::map<std::pair<std::string, Coverage>, std::vector<std::size_t>> kinds;
  for (std::size_t symbol = 0; symbol < symbols_.size(); ++symbol) {
    kinds[{types_[symbol] ? to_string(*types_[symbol]) : "", lone_coverage(symbol)}].push_back(
        symbol);
  }
  std::map<Coverage, std::size_t> counts;
  for (auto one = kinds.begin(); one != kinds.end(); ++one) {
    const std::size_t size = one->second.size();
    for (auto other = one; other != kinds.end(); ++other) {
      counts[coverage_without_entry(one->second[0], other->second[0])] +=
          other == one ? size * (size + 1) / 2 : size * other->second.size();
    }
  }
  for (const auto& [pair, entry] : entries_) {
    --counts[coverage_without_entry(pair.first, pair.second)];
    ++counts[entry.coverage];
  }
  std::erase_if(counts, [](const auto& count) { return count.second == 0; });
  return counts;
}

}  // namespace joinable::tables
