// The searches for a program that a transform breaks. Each goes on until its trial is spent, and
// shrinks what it finds.
#pragma once

#include "checkers/provers/transforms/trial.hpp"

namespace joinable::transforms {

/// Starts from the left side, and adds what some rule needs to overlap its reduct, as the pairs of
/// a proof do. Smallest programs first, each with some values at its free ports.
std::optional<Breakage> break_by_narrowing(Trial& trial, const std::deque<Instance>& instances,
                                           bool uses_solver);

/// The same additions at random, for `runs` programs. It reaches larger ones.
std::optional<Breakage> break_in_random_contexts(Trial& trial,
                                                 const std::deque<Instance>& instances,
                                                 std::size_t runs, std::size_t most_cells);

/// For a claim with `from`: the smallest members and their reducts.
std::optional<Breakage> break_small_members(Trial& trial, const std::deque<Instance>& instances);
std::optional<Breakage> break_random_members(Trial& trial, const std::deque<Instance>& instances,
                                             std::size_t runs, std::size_t most_cells);

}  // namespace joinable::transforms
