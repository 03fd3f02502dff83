// Constrained Horn clauses over the integers: finds conditions that hold at a start, that steps
// keep, and that rule something out.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "checkers/smt/solver.hpp"

namespace joinable::smt {

/// An unknown relation, by its number, applied to expressions over the variables of a clause.
struct Atom {
  std::uint32_t relation = 0;
  std::vector<Expr> arguments;
};

/// For all values, the body and the constraint imply the head. Without a head they never hold
/// together. The constraint must exclude each division by zero in the clause.
struct Clause {
  std::vector<Atom> body;
  Expr constraint = Expr::constant(1);
  std::optional<Atom> head;
};

struct HornProblem {
  /// The number of arguments of each relation.
  std::vector<std::uint32_t> arities;
  std::vector<Clause> clauses;
};

/// A condition for each relation, defined for all values. Variable `i` is argument `i`.
using Relations = std::vector<Expr>;

// Both searches give only solutions that they have checked. Nothing means that they found none.
// `budget` is that of `Solver::check`, for each question.

/// Tries conjunctions of bounds, congruences and comparisons from the constraints. It is quick and
/// takes any arithmetic, so try it first.
std::optional<Relations> solve_by_widening(const HornProblem& problem, Solver& solver,
                                           std::uint32_t budget);
/// Asks Spacer, Z3's engine for Horn clauses, which also finds disjunctions and other linear
/// inequalities. It takes only linear arithmetic, with division by constants.
std::optional<Relations> solve_by_spacer(const HornProblem& problem, Solver& solver,
                                         std::uint32_t budget);

/// Whether values exist that break a clause, if the relations are these. They are then the model.
Answer find_violation(const Clause& clause, const Relations& relations, Solver& solver,
                      std::uint32_t budget);

}  // namespace joinable::smt
