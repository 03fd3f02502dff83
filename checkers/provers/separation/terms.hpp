// Nets as terms, and the searches for invariants that need them.
#pragma once

#include <optional>
#include <vector>

#include "checkers/provers/separation/invariants.hpp"

namespace joinable::separation {

/// A linear term. The root is the first node, and the arguments of a node stand together after it.
struct Term {
  struct Node {
    /// As in evidence::TreeTransition.
    Index letter = 0;
    /// The free port that a leaf of a rule stands for.
    Index variable = no_index;
    Index first_argument = 0;
    Index arity = 0;
  };
  std::vector<Node> nodes;
  /// From left to right.
  std::vector<Index> variables;
};

struct TermRule {
  const Term* from;
  const Term* to;
};

struct TermSide {
  Term start;
  std::vector<std::pair<Term, Term>> rules;
};

/// What hangs on one free port of each net, and how it can be rewritten.
struct TermProblem {
  evidence::TermReading reading;
  TermSide first;
  TermSide second;

  [[nodiscard]] const TermSide& side(bool is_second) const { return is_second ? second : first; }
};

/// Nothing unless both nets are trees at `root`, and all usable rules rewrite trees to trees.
std::optional<TermProblem> read_terms(const Problem& problem, Index root);

std::vector<TermRule> forward_rules(const TermSide& side);
/// The rules under which the automaton of an evidence::OrderedAlgebra is closed.
std::vector<TermRule> algebra_rules(const TermProblem& problem, bool accepts_second);

/// Which new states completion merges, so that it ends.
struct Approximation {
  /// States for instances of right sides are kept apart until they are nested this deep.
  Index depth = 0;
  /// Whether, past that depth, they are still told apart by the place where the rule applied.
  bool by_target = false;
};

struct Completed {
  Found found;
  /// The two terms were seen to have a common reduct, so no automaton can separate them.
  bool meet = false;
};

Completed complete_languages(const TermProblem& problem, Approximation approximation, Work& work);
Found complete_algebra(const TermProblem& problem, bool accepts_second, Approximation approximation,
                       Work& work);

/// These two ask the solver for automata with so many states.
Found solve_for_languages(const TermProblem& problem, Index states, Circuit& circuit);
Found solve_for_algebra(const TermProblem& problem, bool accepts_second, Index states,
                        Circuit& circuit);

}  // namespace joinable::separation
