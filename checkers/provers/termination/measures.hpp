// Guesses at what the rules count down: expressions over the parameters of one cell or call.
#pragma once

#include <span>
#include <vector>

#include "checkers/provers/termination/techniques.hpp"

namespace joinable::termination {

/// Whether some symbol of the task has parameters.
bool has_parameters(const Task& task);

/// Adds `measure` unless it is there.
void add_measure(std::vector<Expr>& measures, const Expr& measure);
/// Adds what a case tests of `values`, with variable `i` for `values[i]`: each difference that its
/// guard or a range compares with zero, and whether a value is a constant that the left side names.
void add_tested_measures(std::vector<Expr>& measures, const Task& task,
                         const kernel::RuleCase& item, std::span<const Expr> values);
/// The parameters of each symbol of the task, and what the open cases test of them.
std::vector<std::vector<Expr>> measures_by_symbol(const Task& task);
/// Each measure and its negation, also with 1 added and taken away: a count may go either way, and
/// end just beside zero.
std::vector<Expr> with_variations(const std::vector<Expr>& measures);

}  // namespace joinable::termination
