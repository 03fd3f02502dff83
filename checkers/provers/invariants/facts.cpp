#include "checkers/provers/invariants/facts.hpp"

#include <algorithm>
#include <array>

#include "checkers/kernel/interpreter/departures.hpp"
#include "checkers/search/effort.hpp"
#include "lib/base/machine_words.hpp"

namespace joinable::invariants {

Facts::Facts(const Model& model, Effort effort, const Deadline& deadline)
    : model_(model),
      tested_(tested_parameters(model)),
      templates_(guess_predicates(model, effort)),
      most_constants_(scaled(4, effort) / 5),
      queries_left_(static_cast<std::int64_t>(scaled(60 + model.productions().size(), effort))),
      solver_(deadline),
      constants_(model.label_count()) {}

bool Facts::matter() const {
  return !std::ranges::all_of(tested_, [](const std::vector<Id>& list) { return list.empty(); });
}

const std::vector<Id>* Facts::after(Id production, const std::vector<Id>& left) {
  const auto [entry, is_new] = derived_.try_emplace({production, left});
  if (is_new) {
    entry->second = derive(production, left);
  }
  return entry->second ? &*entry->second : nullptr;
}

bool Facts::admits(Id production, Id cell, Id fact) const {
  const std::vector<Expr>& needed = model_.provenance(production).cells[cell]->parameters;
  return std::equal(fixed_[fact].begin(), fixed_[fact].end(), needed.begin(),
                    [](const Expr& a, const Expr& b) {
                      return !a.is_constant() || !b.is_constant() || a.value() == b.value();
                    });
}

std::optional<std::vector<Id>> Facts::derive(Id production, const std::vector<Id>& left) {
  const Provenance& source = model_.provenance(production);
  Expr premise = Expr::constant(1);
  for (std::size_t cell = 0; cell < left.size(); ++cell) {
    if (left[cell] != 0) {
      premise = both(premise, substitute(conditions_[left[cell]], source.cells[cell]->parameters));
    }
  }
  premise = both(premise, model_.condition(production));
  if (solver_.is_impossible(premise)) {
    return std::nullopt;
  }
  std::vector<Id> right;
  for (std::size_t index = left.size(); index < source.cells.size(); ++index) {
    const Cell* cell = source.cells[index];
    const Id label = model_.productions()[production].labels[index];
    if (cell == nullptr || tested_[label].empty() || may_wrap(*cell, premise)) {
      right.push_back(0);
    } else if (source.kind == Provenance::Kind::alternative) {
      const Expr range = in_range(model_.document().system, cell->symbol, cell->parameters);
      right.push_back(describe_cell(label, *cell, range.is_constant() ? premise : range));
    } else {
      right.push_back(describe_cell(label, *cell, premise));
    }
  }
  return right;
}

bool Facts::may_wrap(const Cell& cell, const Expr& premise) {
  if (!model_.family().interpreter || kernel::is_run_exact(model_.family())) {
    return false;
  }
  return std::ranges::any_of(cell.parameters, [&](const Expr& parameter) {
    Expr wraps = both(premise, overflows(parameter));
    for (std::uint32_t i = 0, count = wraps.variable_bound(); i < count; ++i) {
      wraps = both(wraps, fits_word(Expr::variable(i)));
    }
    return !solver_.is_impossible(wraps);
  });
}

/// The constants that the document writes are finitely many, and those that it computes may not be.
bool Facts::keeps_constant(Id label, const Expr& written, const Expr& value) {
  if (!value.is_constant() || written.is_constant() || written.op() == Op::variable) {
    return value.is_constant();
  }
  std::set<Integer>& kept = constants_[label];
  if (kept.size() < most_constants_ && value.value().to_int64()) {
    kept.insert(value.value());
  }
  return kept.contains(value.value());
}

Id Facts::describe_cell(Id label, const Cell& cell, const Expr& premise) {
  std::uint32_t variable_count = premise.variable_bound();
  for (const Expr& parameter : cell.parameters) {
    variable_count = std::max(variable_count, parameter.variable_bound());
  }
  const std::vector<Expr> fixed = kernel::equated_variables(premise, variable_count);
  std::vector<Expr> values;
  values.reserve(cell.parameters.size());
  for (const Expr& parameter : cell.parameters) {
    values.push_back(substitute(parameter, fixed));
  }
  Expr fact = Expr::constant(1);
  std::vector<Id> open;
  for (const Id i : tested_[label]) {
    if (keeps_constant(label, cell.parameters[i], values[i])) {
      fact = both(fact, same_value(Expr::variable(i), values[i]));
    } else {
      open.push_back(i);
    }
  }
  if (!open.empty()) {
    std::vector<std::vector<Expr>> chains = candidates(label, open);
    keep_implied(chains, values, substitute(premise, fixed));
    for (const std::vector<Expr>& chain : chains) {
      fact = chain.empty() ? fact : both(fact, chain.front());
    }
  }
  const auto [entry, is_new] = numbers_.try_emplace(print(fact), conditions_.size());
  if (is_new) {
    conditions_.push_back(fact);
    fixed_.push_back(kernel::equated_variables(fact, fact.variable_bound()));
  }
  return entry->second;
}

/// The predicates on the parameters `open`, in chains of which the first that holds says all.
std::vector<std::vector<Expr>> Facts::candidates(Id label, const std::vector<Id>& open) const {
  // The depth of an expression is bounded.
  constexpr std::size_t most_chains = 400;
  std::vector<std::vector<Expr>> chains;
  const std::map<Symbol, Expr>& ranges = model_.document().system.ranges;
  if (const auto range = ranges.find(model_.symbol(label)); range != ranges.end()) {
    chains.push_back({range->second});
  }
  for (const Id i : open) {
    for (const std::vector<Expr>& chain : templates_.unary) {
      chains.emplace_back();
      for (const Expr& predicate : chain) {
        chains.back().push_back(substitute(predicate, std::array{Expr::variable(i)}));
      }
    }
    for (const Id j : tested_[label]) {
      for (std::size_t k = 0; j != i && k < templates_.binary.size(); ++k) {
        chains.push_back(
            {substitute(templates_.binary[k], std::array{Expr::variable(i), Expr::variable(j)})});
      }
    }
    if (chains.size() > most_chains) {
      chains.resize(most_chains);
      break;
    }
  }
  return chains;
}

/// Asks for values that break some predicate, and drops all that they break, until there are none.
void Facts::keep_implied(std::vector<std::vector<Expr>>& chains, std::span<const Expr> values,
                         const Expr& premise) {
  for (std::vector<Expr>& chain : chains) {
    std::erase_if(chain, [&](const Expr& each) { return substitute(each, values).is_false(); });
  }
  if (std::ranges::all_of(values, &Expr::is_constant)) {
    return;
  }
  // Well below the budget of the kernel, which must find the same again.
  constexpr std::uint32_t budget = 100'000;
  smt::Solver& z3 = solver_.z3();
  while (true) {
    std::vector<smt::Term> strongest;
    for (const std::vector<Expr>& chain : chains) {
      if (!chain.empty()) {
        strongest.push_back(z3.holds(substitute(chain.front(), values)));
      }
    }
    --queries_left_;
    const smt::Answer answer = z3.check_with(z3.holds(premise) && !z3.all(strongest), budget);
    if (answer == smt::Answer::unsat) {
      return;
    }
    std::size_t dropped = 0;
    for (std::vector<Expr>& chain : chains) {
      dropped += std::erase_if(chain, [&](const Expr& each) {
        return answer == smt::Answer::unknown || !z3.truth_of(z3.holds(substitute(each, values)));
      });
    }
    if (answer == smt::Answer::unknown || dropped == 0) {
      // A question that the solver gives up on takes as long as many others.
      queries_left_ -= 50;
      chains.clear();
      return;
    }
  }
}

}  // namespace joinable::invariants
