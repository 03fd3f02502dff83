#include "checkers/smt/solver.hpp"

#include <array>
#include <atomic>
#include <condition_variable>
#include <mutex>
#include <thread>
#include <utility>

#include "checkers/smt/state.hpp"
#include "joinable/error.hpp"

namespace joinable::smt {

namespace {

thread_local std::size_t started_solvers = 0;

using Binary = Z3_ast (*)(Z3_context, Z3_ast, Z3_ast);
using Variadic = Z3_ast (*)(Z3_context, unsigned, const Z3_ast*);

Term make(Binary function, Term a, Term b) {
  return keep(*a.solver, function(context_of(a), ast_of(a), ast_of(b)));
}

Term make(Variadic function, Solver& solver, std::span<const Term> terms) {
  std::vector<Z3_ast> operands;
  operands.reserve(terms.size());
  for (const Term term : terms) {
    operands.push_back(ast_of(term));
  }
  return keep(solver, function(solver.state().context, static_cast<unsigned>(operands.size()),
                               operands.data()));
}

Term make(Variadic function, Term a, Term b) { return make(function, *a.solver, std::array{a, b}); }

template <class OnIntegers>
Term make_numeric(OnIntegers on_integers, Binary on_bits, Term a, Term b) {
  Z3_context context = context_of(a);
  return Z3(get_sort_kind)(context, Z3(get_sort)(context, ast_of(a))) == Z3_BV_SORT
             ? make(on_bits, a, b)
             : make(on_integers, a, b);
}

/// Z3's division is Euclidean, which rounds toward zero only for a dividend that is not negative.
Term truncated_quotient(Term a, Term b) {
  const Term zero = a.solver->number(0);
  return if_then_else(a >= zero, make(Z3(mk_div), a, b), zero - make(Z3(mk_div), zero - a, b));
}

/// A value, and a term that differs from it by a multiple of some modulus.
struct Congruent {
  Term value;
  Term residue;
};

Term truncated_remainder(Congruent a, Term b) {
  const Term zero = b.solver->number(0);
  const Term euclidean = make(Z3(mk_mod), a.residue, b);
  return if_then_else(a.value >= zero || euclidean == zero, euclidean,
                      euclidean - if_then_else(b >= zero, b, zero - b));
}

/// The residue leaves out the inner remainders by `modulus`. Z3 is slow to see through them, and
/// they are in every sum of remainders and in the usual `(x % m + m) % m`.
Congruent with_residue(Solver& solver, const Expr& expr, const Expr& modulus) {
  const auto on_both = [&](const auto& combine) {
    const Congruent a = with_residue(solver, expr.operands()[0], modulus);
    const Congruent b = with_residue(solver, expr.operands()[1], modulus);
    const Term value = combine(a.value, b.value);
    return Congruent{value, combine(a.residue, b.residue)};
  };
  if (expr.op() == Op::add) {
    return on_both(std::plus<>());
  }
  if (expr.op() == Op::subtract) {
    return on_both(std::minus<>());
  }
  if (expr.op() == Op::multiply) {
    return on_both(std::multiplies<>());
  }
  if (expr.op() == Op::remainder && expr.operands()[1] == modulus) {
    const Congruent inner = with_residue(solver, expr.operands()[0], modulus);
    return {truncated_remainder(inner, solver.value(modulus)), inner.residue};
  }
  const Term value = solver.value(expr);
  return {value, expr == modulus ? solver.number(0) : value};
}

/// Runs Z3 while another thread watches the deadline, which may also be cancelled.
Z3_lbool check_until_deadline(const Solver::State& state) {
  const std::jthread watcher([&](const std::stop_token& done) {
    std::mutex mutex;
    std::condition_variable_any wake;
    std::unique_lock lock(mutex);
    while (!wake.wait_for(lock, done, std::chrono::milliseconds(5),
                          [&] { return done.stop_requested(); })) {
      if (state.deadline.passed()) {
        Z3(interrupt)(state.context);
      }
    }
  });
  return Z3(solver_check)(state.context, state.solver);
}

template <class Setter, class Value>
void set_parameter(const Solver::State& state, const char* name, Setter set, Value value) {
  Z3_params parameters = Z3(mk_params)(state.context);
  Z3(params_inc_ref)(state.context, parameters);
  set(state.context, parameters, Z3(mk_string_symbol)(state.context, name), value);
  Z3(solver_set_params)(state.context, state.solver, parameters);
  Z3(params_dec_ref)(state.context, parameters);
}

/// Z3 sets up its global tables with the first context, and may not do so on two threads at once.
Z3_context new_context() {
  static std::mutex mutex;
  const std::scoped_lock lock(mutex);
  Z3_config config = Z3(mk_config)();
  Z3_context context = Z3(mk_context_rc)(config);
  Z3(del_config)(config);
  if (context == nullptr) {
    throw std::bad_alloc();
  }
  return context;
}

Z3_ast model_value(Solver& solver, Term term) {
  const Solver::State& state = solver.state();
  Z3_ast value = nullptr;
  if (state.model == nullptr ||
      !Z3(model_eval)(state.context, state.model, ast_of(term), true, &value)) {
    state.deadline.enforce();
    throw std::logic_error("Z3 has no model");
  }
  return ast_of(keep(solver, value));
}

}  // namespace

void set_option(Solver& solver, const char* name, bool value) {
  set_parameter(solver.state(), name, Z3(params_set_bool), value);
}

Term operator!(Term a) { return keep(*a.solver, Z3(mk_not)(context_of(a), ast_of(a))); }
Term operator&&(Term a, Term b) { return make(Z3(mk_and), a, b); }
Term operator||(Term a, Term b) { return make(Z3(mk_or), a, b); }
Term implies(Term a, Term b) { return make(Z3(mk_implies), a, b); }
Term if_then_else(Term condition, Term a, Term b) {
  return keep(*a.solver, Z3(mk_ite)(context_of(a), ast_of(condition), ast_of(a), ast_of(b)));
}
Term operator==(Term a, Term b) { return make(Z3(mk_eq), a, b); }
Term operator!=(Term a, Term b) { return !make(Z3(mk_eq), a, b); }
Term operator<(Term a, Term b) { return make_numeric(Z3(mk_lt), Z3(mk_bvult), a, b); }
Term operator<=(Term a, Term b) { return make_numeric(Z3(mk_le), Z3(mk_bvule), a, b); }
Term operator>(Term a, Term b) { return b < a; }
Term operator>=(Term a, Term b) { return b <= a; }
Term operator+(Term a, Term b) { return make_numeric(Z3(mk_add), Z3(mk_bvadd), a, b); }
Term operator-(Term a, Term b) { return make_numeric(Z3(mk_sub), Z3(mk_bvsub), a, b); }
Term operator*(Term a, Term b) { return make_numeric(Z3(mk_mul), Z3(mk_bvmul), a, b); }
Term divides(const Integer& divisor, Term a) {
  const Term zero = a.solver->number(0);
  return make(Z3(mk_mod), a, a.solver->number(divisor)) == zero;
}

Solver::Solver(Deadline deadline, const std::string& logic)
    : state_(std::make_unique<State>(State{std::move(deadline)})) {
  state_->deadline.enforce();
  ++started_solvers;
  Z3_context context = state_->context = new_context();
  // Errors are read from the context; the default handler would end the process.
  Z3(set_error_handler)(context, nullptr);
  state_->kept = Z3(mk_ast_vector)(context);
  Z3(ast_vector_inc_ref)(context, state_->kept);
  state_->solver = logic.empty() ? Z3(mk_simple_solver)(context)
                                 : Z3(mk_solver_for_logic)(
                                       context, Z3(mk_string_symbol)(context, logic.c_str()));
  Z3(solver_inc_ref)(context, state_->solver);
  // Otherwise Z3 takes over the process's handler for Ctrl-C.
  set_option(*this, "ctrl_c", false);
}

Solver::~Solver() {
  if (state_->model != nullptr) {
    Z3(model_dec_ref)(state_->context, state_->model);
  }
  Z3(solver_dec_ref)(state_->context, state_->solver);
  Z3(ast_vector_dec_ref)(state_->context, state_->kept);
  Z3(del_context)(state_->context);
}

std::size_t Solver::started() { return started_solvers; }

Term Solver::truth(bool value) {
  return keep(*this, value ? Z3(mk_true)(state_->context) : Z3(mk_false)(state_->context));
}

Term Solver::number(const Integer& value) {
  Z3_context context = state_->context;
  return keep(*this, Z3(mk_numeral)(context, value.to_string().c_str(), Z3(mk_int_sort)(context)));
}

Term Solver::bits(std::uint64_t value, unsigned width) {
  Z3_context context = state_->context;
  return keep(*this, Z3(mk_unsigned_int64)(context, value, Z3(mk_bv_sort)(context, width)));
}

Term Solver::fresh_bool() {
  return keep(*this, Z3(mk_fresh_const)(state_->context, "b", Z3(mk_bool_sort)(state_->context)));
}

Term Solver::fresh_int() {
  return keep(*this, Z3(mk_fresh_const)(state_->context, "n", Z3(mk_int_sort)(state_->context)));
}

Term Solver::fresh_bits(unsigned width) {
  return keep(*this,
              Z3(mk_fresh_const)(state_->context, "v", Z3(mk_bv_sort)(state_->context, width)));
}

Term Solver::all(std::span<const Term> formulas) {
  return formulas.empty() ? truth(true) : make(Z3(mk_and), *this, formulas);
}

Term Solver::any(std::span<const Term> formulas) {
  return formulas.empty() ? truth(false) : make(Z3(mk_or), *this, formulas);
}

Term Solver::variable(std::uint32_t index) {
  if (!state_->variables.contains(index)) {
    state_->variables.emplace(index, fresh_int());
  }
  return state_->variables.at(index);
}

Term Solver::value(const Expr& expr) {
  // The operands are translated in a fixed order, since Z3's search depends on it.
  const auto on_values = [&](const auto& combine) {
    const Term left = value(expr.operands()[0]);
    return combine(left, value(expr.operands()[1]));
  };
  switch (expr.op()) {
    case Op::constant:
      return number(expr.value());
    case Op::variable:
      return variable(expr.index());
    case Op::negate:
      return number(0) - value(expr.operands()[0]);
    case Op::add:
      return on_values(std::plus<>());
    case Op::subtract:
      return on_values(std::minus<>());
    case Op::multiply:
      return on_values(std::multiplies<>());
    case Op::divide:
      return on_values(truncated_quotient);
    case Op::remainder:
      return with_residue(*this, expr, expr.operands()[1]).value;
    default:
      return if_then_else(holds(expr), number(1), number(0));
  }
}

Term Solver::holds(const Expr& expr) {
  const auto on = [&](Term (Solver::*translate)(const Expr&), Term (*combine)(Term, Term)) {
    const Term left = (this->*translate)(expr.operands()[0]);
    return combine(left, (this->*translate)(expr.operands()[1]));
  };
  switch (expr.op()) {
    case Op::constant:
      return truth(expr.is_true());
    case Op::logical_not:
      return !holds(expr.operands()[0]);
    case Op::logical_and:
      return on(&Solver::holds, operator&&);
    case Op::logical_or:
      return on(&Solver::holds, operator||);
    case Op::less:
      return on(&Solver::value, operator<);
    case Op::less_equal:
      return on(&Solver::value, operator<=);
    case Op::greater:
      return on(&Solver::value, operator>);
    case Op::greater_equal:
      return on(&Solver::value, operator>=);
    case Op::equal:
      return on(&Solver::value, operator==);
    case Op::not_equal:
      return on(&Solver::value, operator!=);
    default:
      return value(expr) != number(0);
  }
}

void Solver::add(Term formula) {
  Z3(solver_assert)(state_->context, state_->solver, ast_of(formula));
  state_->require_success();
}

void Solver::push() {
  Z3(solver_push)(state_->context, state_->solver);
  state_->require_success();
}

void Solver::pop() {
  Z3(solver_pop)(state_->context, state_->solver, 1);
  state_->require_success();
}

Answer Solver::check(std::uint32_t budget) {
  State& state = *state_;
  state.deadline.enforce();
  if (std::exchange(state.budget, budget) != budget) {
    set_parameter(state, "rlimit", Z3(params_set_uint), budget);
  }
  const Z3_lbool answer = check_until_deadline(state);
  state.deadline.enforce();
  if (answer != Z3_L_TRUE) {
    return answer == Z3_L_FALSE ? Answer::unsat : Answer::unknown;
  }
  Z3_model model = Z3(solver_get_model)(state.context, state.solver);
  state.require_success();
  Z3(model_inc_ref)(state.context, model);
  if (Z3_model old = std::exchange(state.model, model)) {
    Z3(model_dec_ref)(state.context, old);
  }
  return Answer::sat;
}

Answer Solver::check_with(Term formula, std::uint32_t budget) {
  push();
  add(formula);
  const Answer answer = check(budget);
  pop();
  return answer;
}

Integer Solver::integer_of(Term term) {
  const std::string digits = Z3(get_numeral_string)(state_->context, model_value(*this, term));
  state_->require_success();
  return Integer::parse(digits);
}

bool Solver::truth_of(Term term) {
  return Z3(get_bool_value)(state_->context, model_value(*this, term)) == Z3_L_TRUE;
}

}  // namespace joinable::smt
