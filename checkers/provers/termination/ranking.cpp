// Searches for a ranking function on calls. It takes a set of symbols that only rules for that set
// can make, and treats each pair of a call on the left and a call on the right as a transition of a
// program. The components are then found one by one, as Alias, Darte, Feautrier and Gonnord do:
// each lets no remaining transition grow, and the transitions that it lowers are dropped.
#include <algorithm>
#include <map>

#include "checkers/provers/termination/factors.hpp"
#include "checkers/provers/termination/measures.hpp"
#include "checkers/smt/comparisons.hpp"

namespace joinable::termination {
namespace {

using SymbolSet = std::set<Symbol>;
using Arguments = std::map<Symbol, std::vector<evidence::Argument>>;

bool has_cell_of(const Context& side, const SymbolSet& symbols) {
  return std::ranges::any_of(side.net().cells(),
                             [&](const Cell& cell) { return symbols.contains(cell.symbol); });
}

/// Sets of symbols such that each case with one on its right has one on its left, small ones first.
/// Each grows from one symbol by those that call it.
std::vector<SymbolSet> closed_sets(const Task& task, std::uint64_t& budget) {
  std::vector<SymbolSet> queue;
  queue.reserve(task.symbols.size());
  for (const Symbol symbol : task.symbols) {
    queue.push_back({symbol});
  }
  std::set<SymbolSet> seen;
  std::vector<SymbolSet> closed;
  for (std::size_t next = 0; next < queue.size() && budget > 0; ++next) {
    task.deadline.enforce();
    budget -= std::min<std::uint64_t>(budget, task.open.cases.size());
    const SymbolSet symbols = queue[next];
    const auto caller = std::ranges::find_if(task.open.cases, [&](const kernel::RuleCase& item) {
      return has_cell_of(*item.right, symbols) && !has_cell_of(*item.left, symbols);
    });
    if (caller == task.open.cases.end()) {
      closed.push_back(symbols);
      continue;
    }
    for (const Cell& cell : caller->left->net().cells()) {
      SymbolSet larger = symbols;
      larger.insert(cell.symbol);
      if (seen.insert(larger).second) {
        queue.push_back(std::move(larger));
      }
    }
  }
  return closed;
}

/// The arguments that a call on the right of a case gets through a free port, by its position.
std::multimap<std::size_t, Symbol> passed_on(const Context& right, const Arguments& arguments) {
  std::multimap<std::size_t, Symbol> passed;
  for (std::size_t position = 0; position < right.interface().size(); ++position) {
    const std::optional<Place> place =
        right.net().place(right.net().peer(right.interface()[position]));
    const auto own =
        place ? arguments.find(right.net().cells()[place->cell].symbol) : arguments.end();
    for (std::size_t i = 0; own != arguments.end() && i < own->second.size(); ++i) {
      if (own->second[i].slot == place->slot) {
        passed.emplace(position, own->second[i].symbol);
      }
    }
  }
  return passed;
}

/// What each symbol meets in a left side, and what it hands on to a call that does.
Arguments arguments_of(const Task& task, const SymbolSet& symbols, const SymbolSet& unstable) {
  Arguments arguments;
  for (const Symbol symbol : symbols) {
    arguments.try_emplace(symbol);
  }
  bool grew = true;
  const auto add = [&](const Net& left, Port port, Symbol symbol) {
    const std::optional<Place> place = left.place(left.peer(port));
    const auto own = place ? arguments.find(left.cells()[place->cell].symbol) : arguments.end();
    if (own != arguments.end() && std::ranges::none_of(own->second, [&](const auto& old) {
          return old.slot == place->slot && old.symbol == symbol;
        })) {
      own->second.push_back({place->slot, symbol});
      grew = true;
    }
  };
  while (std::exchange(grew, false)) {
    task.deadline.enforce();
    for (const kernel::RuleCase& item : task.open.cases) {
      const Net& left = item.left->net();
      for (const Cell& cell : left.cells()) {
        if (!unstable.contains(cell.symbol)) {
          add(left, cell.ports[0], cell.symbol);
        }
      }
      for (const auto& [position, symbol] : passed_on(*item.right, arguments)) {
        add(left, item.left->interface()[position], symbol);
      }
    }
  }
  return arguments;
}

struct CallTransition {
  const kernel::RuleCase* item;
  kernel::Call from;
  kernel::Call to;
  /// Whether the case makes no other call, so that the rank may stay as it is.
  bool is_only;
};

/// A ranking function that has no components yet, and what they must achieve.
struct RankingProblem {
  evidence::RankingFunction order;
  std::vector<CallTransition> transitions;
};

RankingProblem ranking_problem(const Task& task, const SymbolSet& symbols,
                               const SymbolSet& unstable) {
  const Arguments arguments = arguments_of(task, symbols, unstable);
  RankingProblem problem{{{arguments.begin(), arguments.end()}}};
  const kernel::SymbolTable<std::vector<evidence::Argument>> table(problem.order.calls);
  for (const kernel::RuleCase& item : task.open.cases) {
    const kernel::RuleCalls calls = kernel::read_calls(task.open, item, table, unstable);
    for (const kernel::Call& call : calls.right) {
      const auto alike = std::ranges::find(calls.left, call.symbol, &kernel::Call::symbol);
      problem.transitions.push_back({&item, alike == calls.left.end() ? calls.left.front() : *alike,
                                     call, calls.right.size() == 1});
    }
  }
  return problem;
}

std::vector<evidence::Counter> candidate_counters(const Task& task, const RankingProblem& problem) {
  constexpr std::size_t most_measures = 12;
  std::map<Symbol, std::vector<Expr>> measures;
  for (const auto& [symbol, arguments] : problem.order.calls) {
    std::vector<Expr>& own = measures[symbol] = {Expr::constant(1)};
    std::uint32_t variable = 0;
    const auto add_parameters = [&](Symbol of) {
      for (std::uint32_t i = 0; i < of.parameter_count(); ++i) {
        own.push_back(Expr::variable(variable++));
      }
    };
    add_parameters(symbol);
    for (const evidence::Argument& argument : arguments) {
      own.push_back(Expr::binary(Op::equal, Expr::variable(variable++), Expr::constant(1)));
      add_parameters(argument.symbol);
    }
  }
  for (const CallTransition& step : problem.transitions) {
    add_tested_measures(measures[step.from.symbol], task, *step.item, step.from.values);
  }
  // A bound that one symbol tests must be measured in all that call it.
  for (std::size_t pass = 1; pass < measures.size(); ++pass) {
    for (const CallTransition& step : problem.transitions) {
      std::vector<Expr>& own = measures[step.from.symbol];
      for (const Expr& measure : std::vector(measures[step.to.symbol])) {
        const auto earlier =
            smt::in_terms_of(step.from.values, substitute(measure, step.to.values));
        if (earlier && !earlier->is_constant() && step.from.symbol != step.to.symbol &&
            own.size() < most_measures) {
          add_measure(own, *earlier);
        }
      }
    }
  }
  std::vector<evidence::Counter> counters;
  for (const auto& [symbol, own] : measures) {
    for (const Expr& measure : with_variations(own)) {
      counters.push_back({symbol, 0, measure});
    }
  }
  return counters;
}

Comparison comparison_of(kernel::Arithmetic& arithmetic, const CallTransition& step,
                         const std::vector<evidence::Counter>& counters) {
  const smt::Term zero = arithmetic.solver().number(0);
  Comparison comparison{arithmetic.applies(*step.item)};
  for (std::size_t i = 0; i < counters.size(); ++i) {
    if (counters[i].symbol == step.from.symbol) {
      comparison.terms.push_back({i, kernel::count(arithmetic, counters[i].value, step.from)});
    }
    if (counters[i].symbol == step.to.symbol) {
      const kernel::Ordinal after = kernel::count(arithmetic, counters[i].value, step.to);
      comparison.terms.push_back({i, {zero - after.infinite, zero - after.finite}});
    }
  }
  return comparison;
}

/// Adds components while it can, and says whether the order then removes something.
bool add_components(const Task& task, RankingProblem& problem, kernel::Arithmetic& arithmetic,
                    FactorSearch& search) {
  constexpr std::int64_t largest_factor = 3;
  const std::vector<evidence::Counter> counters = candidate_counters(task, problem);
  std::vector<CallTransition>& open = problem.transitions;
  std::vector<Comparison> comparisons;
  comparisons.reserve(open.size());
  for (const CallTransition& step : open) {
    comparisons.push_back(comparison_of(arithmetic, step, counters));
  }
  while (!open.empty()) {
    const auto factors = search.find(counters.size(), largest_factor, comparisons);
    if (!factors) {
      break;
    }
    problem.order.components.push_back(with_factors(counters, *factors));
    for (auto i = std::ssize(open); i-- > 0;) {
      Comparison& comparison = comparisons[i];
      if (comparison.find_exception(*factors, false) == smt::Answer::unsat) {
        open.erase(open.begin() + i);
        comparisons.erase(comparisons.begin() + i);
      } else {
        const auto [infinite, finite] = comparison.decrease(*factors);
        const smt::Term zero = arithmetic.solver().number(0);
        const smt::Term ties = infinite == zero;
        comparison.applies = comparison.applies && ties && finite == zero;
      }
    }
  }
  return !problem.order.components.empty() && std::ranges::all_of(open, &CallTransition::is_only);
}

}  // namespace

Attempt find_ranking_function(const Task& task) {
  if (task.open.bare_wires || !has_parameters(task)) {
    return {};
  }
  const SymbolSet unstable = kernel::unstable_symbols(task.open);
  std::uint64_t budget = scaled(2'000, task.effort);
  const std::vector<SymbolSet> sets = closed_sets(task, budget);
  bool exhausted = budget > 0;
  std::vector<RankingProblem> problems;
  for (const SymbolSet& symbols : sets) {
    RankingProblem problem = ranking_problem(task, symbols, unstable);
    if (problem.transitions.size() > scaled(3, task.effort)) {
      exhausted = false;
    } else if (!problem.transitions.empty()) {
      problems.push_back(std::move(problem));
    }
  }
  if (problems.empty()) {
    return {.exhausted = exhausted};
  }
  std::ranges::stable_sort(problems, {}, [](auto& problem) { return problem.transitions.size(); });
  kernel::Arithmetic arithmetic(task.open, task.deadline);
  FactorSearch search(task.deadline, scaled(12, task.effort));
  for (RankingProblem& problem : problems) {
    if (!search.is_spent() && add_components(task, problem, arithmetic, search)) {
      return {std::move(problem.order)};
    }
  }
  return {.exhausted = exhausted && !search.is_spent()};
}

}  // namespace joinable::termination
