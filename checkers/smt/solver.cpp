#include "checkers/smt/solver.hpp"

#include <array>
#include <functional>
#include <sstream>
#include <utility>

#include "checkers/smt/state.hpp"
#include "joinable/error.hpp"

namespace joinable::smt {

namespace {

thread_local std::size_t started_solvers = 0;

Term make(Action action, Term a, Term b) {
  return make_term(*a.solver, action, std::array{number_of(a), number_of(b)});
}

Term make_fresh(Solver& solver, Action action, std::span<const Word> operands = {}) {
  const Term term = make_term(solver, action, operands);
  solver.state().nodes.back().is_fresh = true;
  solver.state().fresh_terms.push_back(number_of(term));
  return term;
}

/// Z3's division is Euclidean, which rounds toward zero only for a dividend that is not negative.
Term truncated_quotient(Term a, Term b) {
  const Term zero = a.solver->number(0);
  return if_then_else(a >= zero, make(Action::quotient, a, b),
                      zero - make(Action::quotient, zero - a, b));
}

/// A value, and a term that differs from it by a multiple of some modulus.
struct Congruent {
  Term value;
  Term residue;
};

Term truncated_remainder(Congruent a, Term b) {
  const Term zero = b.solver->number(0);
  const Term euclidean = make(Action::modulus, a.residue, b);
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

/// Who reads one unknown mostly reads many, so the first brings them all.
const std::string& model_value(Solver::State& state, Term term) {
  const Word number = number_of(term);
  if (!state.values.contains(number)) {
    const std::span<const Word> wanted = state.nodes[number].is_fresh
                                             ? std::span<const Word>(state.fresh_terms)
                                             : std::span(&number, 1);
    std::istringstream reply(state.ask(Action::values, wanted));
    for (const Word one : wanted) {
      reply >> state.values[one];
    }
  }
  return state.values.at(number);
}

}  // namespace

void Solver::State::request(Action action, std::span<const Word> operands, std::string_view text) {
  try {
    requests.push_back(static_cast<Word>(action));
    requests.push_back(static_cast<Word>(operands.size() + text.size()));
    requests.insert(requests.end(), operands.begin(), operands.end());
    requests.insert(requests.end(), text.begin(), text.end());
  } catch (...) {
    // After half a request, the worker would misread all that follow.
    failure = std::current_exception();
    throw;
  }
}

std::string Solver::State::ask(Action action, std::span<const Word> operands) {
  if (failure) {
    std::rethrow_exception(failure);
  }
  try {
    request(action, operands);
    if (!worker) {
      worker = Worker::take();
    }
    return worker->ask(std::exchange(requests, {}), deadline);
  } catch (...) {
    worker.reset();
    failure = std::current_exception();
    throw;
  }
}

Term make_term(Solver& solver, Action action, std::span<const Word> operands,
               std::string_view text) {
  Solver::State& state = solver.state();
  state.nodes.push_back({static_cast<Word>(state.nodes.size())});
  state.request(action, operands, text);
  return {&solver, &state.nodes.back()};
}

Term make_compound(Solver& solver, Action action, std::span<const Term> operands) {
  std::vector<Word> numbers;
  numbers.reserve(operands.size());
  for (const Term operand : operands) {
    numbers.push_back(number_of(operand));
  }
  return make_term(solver, action, numbers);
}

Term operator!(Term a) { return make_term(*a.solver, Action::negation, std::array{number_of(a)}); }
Term operator&&(Term a, Term b) { return make(Action::conjunction, a, b); }
Term operator||(Term a, Term b) { return make(Action::disjunction, a, b); }
Term implies(Term a, Term b) { return make(Action::implication, a, b); }
Term if_then_else(Term condition, Term a, Term b) {
  return make_compound(*a.solver, Action::if_then_else, std::array{condition, a, b});
}
Term operator==(Term a, Term b) { return make(Action::equal, a, b); }
Term operator!=(Term a, Term b) { return !make(Action::equal, a, b); }
Term operator<(Term a, Term b) { return make(Action::less, a, b); }
Term operator<=(Term a, Term b) { return make(Action::less_equal, a, b); }
Term operator>(Term a, Term b) { return b < a; }
Term operator>=(Term a, Term b) { return b <= a; }
Term operator+(Term a, Term b) { return make(Action::sum, a, b); }
Term operator-(Term a, Term b) { return make(Action::difference, a, b); }
Term operator*(Term a, Term b) { return make(Action::product, a, b); }
Term divides(const Integer& divisor, Term a) {
  const Term zero = a.solver->number(0);
  return make(Action::modulus, a, a.solver->number(divisor)) == zero;
}

Solver::Solver(Deadline deadline, const std::string& logic)
    : state_(std::make_unique<State>(State{std::move(deadline)})) {
  state_->deadline.enforce();
  ++started_solvers;
  state_->request(Action::open, {}, logic);
  state_->truth = make_term(*this, Action::truth);
  state_->falsity = make_term(*this, Action::falsity);
}

Solver::~Solver() {
  if (state_->worker) {
    Worker::give_back(std::move(state_->worker));
  }
}

std::size_t Solver::started() { return started_solvers; }

Term Solver::truth(bool value) { return value ? state_->truth : state_->falsity; }

Term Solver::number(const Integer& value) {
  return make_term(*this, Action::numeral, std::array<Word, 1>{0}, value.to_string());
}

Term Solver::bits(std::uint64_t value, unsigned width) {
  return make_term(*this, Action::numeral, std::array{width}, std::to_string(value));
}

Term Solver::fresh_bool() { return make_fresh(*this, Action::fresh_bool); }
Term Solver::fresh_int() { return make_fresh(*this, Action::fresh_int); }
Term Solver::fresh_bits(unsigned width) {
  return make_fresh(*this, Action::fresh_bits, std::array{width});
}

Term Solver::all(std::span<const Term> formulas) {
  return formulas.empty() ? truth(true) : make_compound(*this, Action::conjunction, formulas);
}

Term Solver::any(std::span<const Term> formulas) {
  return formulas.empty() ? truth(false) : make_compound(*this, Action::disjunction, formulas);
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

void Solver::add(Term formula) { state_->request(Action::add, std::array{number_of(formula)}); }
void Solver::push() { state_->request(Action::push); }
void Solver::pop() { state_->request(Action::pop); }

Answer Solver::check(std::uint32_t budget) {
  state_->deadline.enforce();
  const std::string answer = state_->ask(Action::check, std::array{budget});
  state_->deadline.enforce();
  if (answer != "sat") {
    return answer == "unsat" ? Answer::unsat : Answer::unknown;
  }
  state_->values.clear();
  return Answer::sat;
}

Answer Solver::check_with(Term formula, std::uint32_t budget) {
  push();
  add(formula);
  const Answer answer = check(budget);
  pop();
  return answer;
}

Integer Solver::integer_of(Term term) { return Integer::parse(model_value(*state_, term)); }

bool Solver::truth_of(Term term) { return model_value(*state_, term) == "1"; }

}  // namespace joinable::smt
