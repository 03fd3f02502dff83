// Sets of values are solutions of Horn clauses, with two relations for each symbol.
#include "checkers/provers/separation/values.hpp"

#include <algorithm>

#include "checkers/kernel/ranges.hpp"
#include "checkers/smt/horn.hpp"

namespace joinable::separation {
namespace {

Expr within_ranges(const System& system, const Graph& net) {
  Expr all = Expr::constant(1);
  for (Index cell = 0; cell < net.cell_count(); ++cell) {
    all = both(all, in_range(system, net.symbol(cell), net.parameters(cell)));
  }
  return all;
}

Found find_value_sets(const ValueTask& task, bool accepts_second, bool by_spacer) {
  const Side& accepted = accepts_second ? task.problem.second : task.problem.first;
  const Side& rejected = accepts_second ? task.problem.first : task.problem.second;
  const Alphabet& alphabet = task.problem.alphabet;
  const auto atoms = [&](const Graph& net, Index first_relation) {
    std::vector<smt::Atom> all;
    for (Index cell = 0; cell < net.cell_count(); ++cell) {
      const std::span<const Expr> parameters = net.parameters(cell);
      all.push_back({first_relation + alphabet.letter(net.symbol(cell)),
                     {parameters.begin(), parameters.end()}});
    }
    return all;
  };
  // The relations for accepted cells come first, and then those for possible ones.
  const Index possible = alphabet.size();
  smt::HornProblem horn;
  for (Index relation = 0; relation < 2 * possible; ++relation) {
    horn.arities.push_back(alphabet.symbols()[relation % possible].parameter_count());
  }
  const auto imply = [&](const std::vector<smt::Atom>& body, const Expr& constraint,
                         const std::vector<smt::Atom>& heads) {
    for (const smt::Atom& head : heads) {
      horn.clauses.push_back({body, constraint, head});
    }
  };
  for (const auto& [side, first] : {std::pair(&rejected, possible), std::pair(&accepted, 0U)}) {
    imply({}, Expr::constant(1), atoms(side->net, first));
    for (const Move& move : side->future.moves) {
      imply(atoms(*move.left, first), task.applies(*side, move), atoms(*move.right, first));
    }
  }
  for (const Move& move : rejected.future.moves) {
    std::vector<smt::Atom> body = atoms(*move.left, possible);
    std::ranges::move(atoms(*move.right, 0), std::back_inserter(body));
    imply(body, task.applies(rejected, move), atoms(*move.left, 0));
  }
  horn.clauses.push_back({atoms(rejected.net, 0)});
  const auto sets =
      by_spacer ? smt::solve_by_spacer(horn, task.solver,
                                       static_cast<std::uint32_t>(scaled(1'000, task.effort)))
                : smt::solve_by_widening(horn, task.solver, budget_of_a_question);
  if (!sets) {
    return std::nullopt;
  }
  const auto middle = sets->begin() + possible;
  return evidence::ValueSets{{sets->begin(), middle}, {middle, sets->end()}, accepts_second};
}

}  // namespace

Expr ValueTask::applies(const Side& side, const Move& move) const {
  const System& system = problem.alphabet.system();
  return keeps_ranges && within_ranges(system, side.net).is_true()
             ? both(within_ranges(system, *move.left), *move.condition)
             : *move.condition;
}

Found solve_for_values(const Problem& problem, Effort effort, const Deadline& deadline) {
  bool has_parameters = false;
  std::uint64_t cells = 0;
  const auto note = [&](const Graph& net) {
    has_parameters = has_parameters || !net.all_parameters().empty();
    cells += net.cell_count();
  };
  for (const Side* side : {&problem.first, &problem.second}) {
    note(side->net);
    for (const Move& move : side->future.moves) {
      note(*move.right);
    }
  }
  if (!has_parameters || cells > scaled(10, effort)) {
    return std::nullopt;
  }
  smt::Solver solver(deadline);
  const ValueTask task{problem, effort, solver,
                       !kernel::rule_that_leaves_range(problem.alphabet.system(), deadline)};
  Found found;
  for (const bool accepts_second : {false, true}) {
    found = found ? found : find_value_sets(task, accepts_second, false);
  }
  for (Effort modulus = 0; modulus <= effort; modulus += modulus == 0 ? 2 : 1) {
    found = found ? found : solve_for_parameter_count(task, modulus);
  }
  for (const bool accepts_second : {false, true}) {
    found = found || effort < 3 ? found : find_value_sets(task, accepts_second, true);
  }
  return found;
}

}  // namespace joinable::separation
