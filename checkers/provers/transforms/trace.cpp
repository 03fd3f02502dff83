#include "checkers/provers/transforms/trace.hpp"

#include <algorithm>

namespace joinable::transforms {

Trace::Trace(const Graph& start, const Valuation& values)
    : net(instantiated(start, values)),
      terms(start.all_parameters().begin(), start.all_parameters().end()) {}

void Trace::take(const Rewriter& rewriter, const Step& step) {
  if (rewriter.system().rules[step.rule].has_parameters() || !terms.empty()) {
    const Graph symbolic = with_parameters(net, terms);
    add_conjuncts(rewriter.condition(symbolic, step), facts);
    const GraphSum next = rewriter.apply(symbolic, step);
    terms.assign(next[0].all_parameters().begin(), next[0].all_parameters().end());
  }
  net = std::move(rewriter.apply(net, step)[0]);
  if (!phases.back().replacements.empty()) {
    phases.emplace_back();
  }
  phases.back().steps.push_back(step);
}

bool Trace::normalise(const Setting& setting, const RuleMask& rules, std::size_t most_steps) {
  const std::size_t most_cells = net.cell_count() + most_steps / 2;
  for (std::size_t taken = 0; taken < most_steps && net.cell_count() < most_cells; ++taken) {
    const std::optional<Step> step = setting.next_step(net, rules);
    if (!step) {
      return true;
    }
    take(setting.rewriter, *step);
  }
  return false;
}

bool Trace::unfold(const Setting& setting) {
  const Index before = net.cell_count();
  // The cells that stay come first after each step.
  for (Index old = before;;) {
    std::optional<Step> found;
    setting.rewriter.for_each_step(net, [&](const Step& step) {
      if (std::ranges::max(step.match.cells) < old) {
        found = step;
      }
      return !found;
    });
    if (!found) {
      return old < before;
    }
    old -= static_cast<Index>(found->match.cells.size());
    take(setting.rewriter, *found);
  }
}

std::vector<Expr> Trace::terms_of(std::span<const Index> cells) const {
  std::vector<Expr> found;
  for (const Index cell : cells) {
    const std::span<const Expr> own = net.parameters(cell);
    const auto first = terms.begin() + (own.data() - net.all_parameters().data());
    found.insert(found.end(), first, first + std::ssize(own));
  }
  return found;
}

std::vector<Occurrence> Trace::occurrences(const LawTable& table, Level level) const {
  constexpr std::size_t most = 24;
  std::vector<Occurrence> found;
  for (Index law = 0; law < table.laws().size() && found.size() < most; ++law) {
    const LawEntry& entry = table[law];
    if (entry.is_withdrawn || entry.level < level || !entry.matcher) {
      continue;
    }
    entry.matcher->for_each_step(net, [&](const Step& step) {
      std::vector<Expr> actual;
      for (const Index cell : step.match.cells) {
        std::ranges::copy(net.parameters(cell), std::back_inserter(actual));
      }
      const std::vector<Expr> actual_terms = terms_of(step.match.cells);
      std::vector<Expr> numbers;
      std::vector<Expr> values;
      for (const Index place : entry.places) {
        numbers.push_back(place == no_index ? Expr() : actual[place]);
        values.push_back(place == no_index ? Expr() : actual_terms[place]);
      }
      const auto at_numbers = [&](const Expr& expr) { return substitute(expr, numbers); };
      if (!at_numbers(entry.condition).is_true() ||
          !std::ranges::equal(entry.left.all_parameters(), actual, {}, at_numbers)) {
        return true;
      }
      Occurrence& occurrence = found.emplace_back(Occurrence{{law, step.match.cells, values}});
      for (const Expr& parameter : entry.right.all_parameters()) {
        occurrence.numbers.push_back(at_numbers(parameter));
        occurrence.terms.push_back(substitute(parameter, values));
      }
      if (entry.relation) {
        // A value for each parameter stays right when the law comes to cover more.
        occurrence.replacement.values = actual_terms;
        std::ranges::copy(occurrence.terms, std::back_inserter(occurrence.replacement.values));
      }
      return found.size() < most;
    });
  }
  return found;
}

void Trace::replace(const LawTable& table, std::span<const Occurrence* const> chosen) {
  if (!phases.back().replacements.empty()) {
    phases.emplace_back();
  }
  std::vector<Index> removed;
  for (const Occurrence* occurrence : chosen) {
    const evidence::Replacement& replacement = occurrence->replacement;
    const Step step{0, 0, 0, {after_removal(replacement.cells, removed)}};
    const auto replaced = [&](const Graph& host, std::span<const Expr> parameters) {
      Graph result = std::move(table[replacement.law].matcher->apply(host, step)[0]);
      std::ranges::copy(parameters, result.all_parameters().last(parameters.size()).begin());
      return result;
    };
    const Graph symbolic = replaced(with_parameters(net, terms), occurrence->terms);
    terms.assign(symbolic.all_parameters().begin(), symbolic.all_parameters().end());
    net = replaced(net, occurrence->numbers);
    removed.insert(removed.end(), replacement.cells.begin(), replacement.cells.end());
    phases.back().replacements.push_back(replacement);
  }
}

std::vector<Index> after_removal(std::vector<Index> cells, std::span<const Index> removed) {
  for (Index& cell : cells) {
    cell -= static_cast<Index>(
        std::ranges::count_if(removed, [&](Index other) { return other < cell; }));
  }
  return cells;
}

}  // namespace joinable::transforms
