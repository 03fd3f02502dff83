// The searches for invariants on nets of any shape. Each may throw OutOfWork.
#pragma once

#include <optional>

#include "checkers/provers/separation/usable.hpp"

namespace joinable::separation {

class Circuit;
using Found = std::optional<evidence::Invariant>;

Found find_disjoint_wires(const Problem& problem, Work& work);
Found find_rigid_cells(const Problem& problem, Work& work);
/// Finds every count that is preserved exactly or modulo a number, and plain monotone ones.
Found find_count(const Problem& problem, Work& work);
/// These two ask the solver.
Found solve_for_count(const Problem& problem, Circuit& circuit);
Found solve_for_colouring(const Problem& problem, bool accepts_second, Index colours,
                          Circuit& circuit);

}  // namespace joinable::separation
