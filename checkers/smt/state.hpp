// What the files of the wrapper share. No file outside this folder includes it.
#pragma once

#include <stdexcept>
#include <unordered_map>

#include "checkers/smt/solver.hpp"
#include "checkers/smt/z3_library.hpp"

namespace joinable::smt {

/// Every term is entered in `kept`, and so lives until the context goes.
struct Solver::State {
  Deadline deadline;
  Z3_context context = nullptr;
  Z3_solver solver = nullptr;
  Z3_model model = nullptr;
  Z3_ast_vector kept = nullptr;
  /// That of the last check. Setting it costs more than a small question does.
  std::uint32_t budget = 0;
  std::unordered_map<std::uint32_t, Term> variables;

  void require_success() const {
    if (const Z3_error_code code = Z3(get_error_code)(context); code != Z3_OK) {
      deadline.enforce();
      throw std::logic_error(std::string("Z3: ") + Z3(get_error_msg)(context, code));
    }
  }
};

inline Z3_context context_of(Term term) { return term.solver->state().context; }
inline Z3_ast ast_of(Term term) { return static_cast<Z3_ast>(term.ast); }

inline Term keep(Solver& solver, Z3_ast ast) {
  solver.state().require_success();
  Z3(ast_vector_push)(solver.state().context, solver.state().kept, ast);
  return {&solver, ast};
}

/// Sets an option of the solver that is true or false.
void set_option(Solver& solver, const char* name, bool value);

}  // namespace joinable::smt
