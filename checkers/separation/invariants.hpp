// The searches for invariants on nets of any shape. Each may throw OutOfWork.
#pragma once

#include <optional>

#include "checkers/separation/usable.hpp"

namespace joinable::separation {

using Found = std::optional<evidence::Invariant>;

Found find_disjoint_wires(const Problem& problem, Work& work);
Found find_rigid_cells(const Problem& problem, Work& work);
/// Finds every count that is preserved exactly or modulo a number, and plain monotone ones.
Found find_count(const Problem& problem, Work& work);
/// These two ask the solver, which may use `budget` of its resource units on each question.
Found solve_for_count(const Problem& problem, std::uint32_t budget, Work& work);
Found solve_for_colouring(const Problem& problem, Index colours, std::uint32_t budget, Work& work);

}  // namespace joinable::separation
