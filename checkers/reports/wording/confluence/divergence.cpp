// Puts a counterexample to confluence into words.
#include <algorithm>

#include "checkers/kernel/kernel.hpp"
#include "checkers/reports/wording/confluence/confluence.hpp"
#include "checkers/reports/wording/confluence/naming.hpp"
#include "checkers/reports/wording/confluence/pairs.hpp"
#include "checkers/reports/wording/separation.hpp"
#include "checkers/search/step_conditions.hpp"
#include "lib/base/words.hpp"

namespace joinable {
namespace {

/// The first two steps that differ, or nothing if one side only goes on from the other.
std::optional<std::pair<Step, Step>> parting_steps(const evidence::Divergence& divergence) {
  const auto [a, b] = std::ranges::mismatch(divergence.left, divergence.right);
  return a != divergence.left.end() && b != divergence.right.end()
             ? std::optional(std::pair(*a, *b))
             : std::nullopt;
}

bool same_cells(const Step& a, const Step& b) {
  return a.summand == b.summand && !a.match.cells.empty() &&
         std::ranges::is_permutation(a.match.cells, b.match.cells);
}

std::string cause_of(const System& system, const Step& a, const Step& b) {
  const Rule& earlier = system.rules[std::min(a.rule, b.rule)];
  const Rule& later = system.rules[std::max(a.rule, b.rule)];
  const std::string first = short_name(earlier);
  const std::size_t size = a.match.cells.size();
  const std::string cells = size == 1 ? "cell" : size == 2 ? "two cells" : "cells";
  if (a.rule == b.rule) {
    return first + (same_cells(a, b) ? " matches the same " + cells + " in two ways"
                                     : " overlaps with itself");
  }
  const Location& place = later.info().where;
  const std::string second =
      short_name(later) +
      (place.line == 0                           ? ""
       : place.file != earlier.info().where.file ? " of " + place.file
       : short_name(later) == first
           ? ", column " + std::to_string(place.column) + (same_cells(a, b) ? "," : "")
           : "");
  return same_cells(a, b) ? first + " and " + second + " rewrite the same " + cells + " differently"
                          : first + " overlaps with " + second;
}

std::string describe_end(const Rewriter& rewriter, const NamedSum& end,
                         const evidence::Apartness& apartness) {
  if (rewriter.is_normal(to_graphs(end.summands))) {
    return "a normal form";
  }
  return apartness.invariant ? "" : "which reaches at most " + counted(apartness.reducts, "net");
}

Expr has_no_step(const System& system, const Sum& sum) {
  Expr none = Expr::constant(1);
  for (const Context& summand : sum) {
    for (const Rule& rule : system.rules) {
      for (const Expr& condition : step_conditions(rule, summand)) {
        none = both(none, negation(condition));
      }
    }
  }
  return none;
}

}  // namespace

std::string short_name(const Rule& rule) {
  return rule.info().name.empty() ? describe(rule) : "rule " + rule_name(rule);
}

std::optional<std::string> advice_on_fork(const System& system,
                                          const evidence::Divergence& divergence,
                                          const std::string& condition) {
  const auto steps = parting_steps(divergence);
  if (!steps) {
    return std::nullopt;
  }
  const auto& [a, b] = *steps;
  const Rule& rule = system.rules[a.rule];
  const std::string when = condition.empty() ? "" : " when " + condition;
  const Net& left = rule.left().net();
  const auto faces_its_like = [&](const Cell& cell) {
    const std::optional<Place> other = left.place(left.peer(cell.ports[0]));
    return other && other->slot == 0 && left.cells()[other->cell].symbol == cell.symbol;
  };
  const auto twin = std::ranges::find_if(left.cells(), faces_its_like);
  if (a.rule == b.rule && same_cells(a, b) && twin != left.cells().end()) {
    return "a rule between two " + twin->symbol.name() +
           " cells must give the same net when they trade places; here it does not" + when;
  }
  if (a.rule != b.rule && same_cells(a, b)) {
    return "no rule has priority over another, so both may fire" + when +
           "; make them agree, or let only one apply";
  }
  return "either step may come first" + when +
         "; add a rule that brings the two ends together, or narrow a left side";
}

/// For which parameters of its start net the same steps end in different nets, and in normal forms
/// if they do so here. Nothing if that is always so.
std::string ForkPresenter::disagreement(const evidence::Divergence& divergence) {
  Graph start = to_graph(divergence.start);
  const std::vector<Expr> sample(start.all_parameters().begin(), start.all_parameters().end());
  if (sample.empty()) {
    return "";
  }
  // A parameter that the rules have no name for keeps its value.
  const std::vector<std::string> names =
      parameter_names(system(), divergence.start, divergence.left, divergence.right, "");
  for (std::uint32_t i = 0; i < names.size(); ++i) {
    start.all_parameters()[i] = names[i].empty() ? sample[i] : Expr::variable(i);
  }
  const Reduct a =
      kernel::run_symbolically(system(), {to_context(start)}, divergence.left, deadline_);
  const Reduct b =
      kernel::run_symbolically(system(), {to_context(start)}, divergence.right, deadline_);
  Expr condition = both(both(a.condition, b.condition), negation(kernel::equality(a.sum, b.sum)));
  const Expr stuck = both(has_no_step(system(), a.sum), has_no_step(system(), b.sum));
  if (substitute(stuck, sample).is_true()) {
    condition = both(condition, stuck);
  }
  return spelled(both(in_range(system(), to_context(start).net()), condition), names);
}

void ForkPresenter::present(const evidence::Divergence& divergence, Result& result) {
  Diagram witness =
      named_diagram(system(), divergence.start, divergence.left, divergence.right, deadline_);
  const NamedSum& left = end_of(witness, witness.left);
  const NamedSum& right = end_of(witness, witness.right);
  witness.left_end = describe_end(rewriter_, left, divergence.apartness);
  witness.right_end = describe_end(rewriter_, right, divergence.apartness);
  const bool both_normal = rewriter_.is_normal(to_graphs(left.summands)) &&
                           rewriter_.is_normal(to_graphs(right.summands));
  result.reason = both_normal ? "two normal forms" : describe(divergence.apartness);
  result.ends_give_reason = both_normal;
  if (divergence.apartness.invariant && !both_normal) {
    result.details.push_back(
        {"why", explain(*divergence.apartness.invariant, witness.start.names)});
  }
  try {
    witness.condition = disagreement(divergence);
  } catch (const LimitError&) {
    witness.condition.clear();  // The concrete values stand without it.
  }
  if (const auto steps = parting_steps(divergence)) {
    result.cause = cause_of(system(), steps->first, steps->second);
  }
  result.witness = std::move(witness);
}

}  // namespace joinable
