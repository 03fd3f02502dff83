// One side of a pair on its way to a closing. The search runs on integers, and beside them keeps
// what each parameter is in terms of the variables of the pair.
#pragma once

#include "checkers/provers/transforms/law_table.hpp"

namespace joinable::transforms {

/// A place where a law's left side occurs and its condition holds.
struct Occurrence {
  evidence::Replacement replacement;
  /// The parameters of the right side there, as integers and as terms.
  std::vector<Expr> numbers;
  std::vector<Expr> terms;
};

struct Trace {
  Trace(const Graph& start, const Valuation& values);

  void take(const Rewriter& rewriter, const Step& step);
  /// Takes steps by the given rules, and says whether it got to the end.
  bool normalise(const Setting& setting, const RuleMask& rules, std::size_t most_steps);
  /// Takes the steps that are possible now, but none that they bring. Says whether there was one.
  bool unfold(const Setting& setting);

  /// Those of the laws from a level on that can be used from left to right.
  [[nodiscard]] std::vector<Occurrence> occurrences(const LawTable& table, Level level) const;
  /// Ends a phase with disjoint replacements.
  void replace(const LawTable& table, std::span<const Occurrence* const> chosen);
  /// The terms of some cells, one after the other.
  [[nodiscard]] std::vector<Expr> terms_of(std::span<const Index> cells) const;

  Graph net;
  /// For each parameter of `net`.
  std::vector<Expr> terms;
  /// What the steps so far needed of the variables.
  std::vector<Expr> facts;
  std::vector<evidence::Phase> phases{1};
};

/// Where cells come to lie when some others are taken out.
std::vector<Index> after_removal(std::vector<Index> cells, std::span<const Index> removed);

}  // namespace joinable::transforms
