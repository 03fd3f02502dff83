// Hands Horn clauses to Spacer, and reads its solution back as expressions of the language.
#include <z3.h>

#include <algorithm>
#include <array>
#include <istream>
#include <map>
#include <sstream>
#include <string>
#include <vector>

#include "checkers/smt/comparisons.hpp"
#include "checkers/smt/horn.hpp"
#include "checkers/smt/state.hpp"

namespace joinable::smt {
namespace {

/// Thrown for a term of Z3 that the language cannot express.
struct Inexpressible {};

class Spacer {
 public:
  Spacer(const HornProblem& problem, const Deadline& deadline) : solver_(deadline, "HORN") {
    // These transformations would leave quantifiers in the solution.
    for (const char* name : {"xform.slice", "xform.inline_linear", "xform.inline_eager"}) {
      solver_.state().request(Action::turn_off, {}, name);
    }
    for (const std::uint32_t arity : problem.arities) {
      relations_.push_back(make_term(solver_, Action::fresh_relation, std::array{arity}));
    }
  }

  void add(const Clause& clause) {
    variable_count_ = 0;
    std::vector<Term> body{solver_.holds(noted(clause.constraint))};
    for (const Atom& atom : clause.body) {
      body.push_back(formula_of(atom));
    }
    const Term head = clause.head ? formula_of(*clause.head) : solver_.truth(false);
    std::vector<Term> operands{implies(solver_.all(body), head)};
    for (std::uint32_t i = 0; i < variable_count_; ++i) {
      operands.push_back(solver_.variable(i));
    }
    solver_.add(variable_count_ == 0 ? operands[0]
                                     : make_compound(solver_, Action::for_all, operands));
  }

  std::optional<Relations> solve(const HornProblem& problem, std::uint32_t budget) {
    if (solver_.check(budget) != Answer::sat) {
      return std::nullopt;
    }
    Relations solution;
    for (std::uint32_t relation = 0; relation < relations_.size(); ++relation) {
      Atom general{relation};
      for (std::uint32_t i = 0; i < problem.arities[relation]; ++i) {
        general.arguments.push_back(Expr::variable(i));
      }
      std::istringstream meaning(
          solver_.state().ask(Action::meaning, std::array{number_of(formula_of(general))}));
      solution.push_back(read(meaning));
    }
    return solution;
  }

 private:
  Expr noted(const Expr& expr) {
    if (!is_linear(expr)) {
      throw Inexpressible{};
    }
    variable_count_ = std::max(variable_count_, expr.variable_bound());
    return expr;
  }

  Term formula_of(const Atom& atom) {
    std::vector<Term> operands{relations_[atom.relation]};
    for (const Expr& argument : atom.arguments) {
      operands.push_back(solver_.value(noted(argument)));
    }
    return make_compound(solver_, Action::application, operands);
  }

  /// A formula becomes an expression whose value is 0 or 1.
  static Expr read(std::istream& text) {
    char tag = 0;
    std::string number;
    text >> tag >> number;
    if (tag == 'v') {
      return Expr::variable(static_cast<std::uint32_t>(std::stoul(number)));
    }
    if (tag == 'n') {
      return Expr::constant(Integer::parse(number));
    }
    std::size_t count = 0;
    if (tag != 'f' || !(text >> count)) {
      throw Inexpressible{};
    }
    std::vector<Expr> operands(count);
    std::ranges::generate(operands, [&] { return read(text); });
    return combine(static_cast<Z3_decl_kind>(std::stoul(number)), operands);
  }

  static Expr combine(Z3_decl_kind kind, const std::vector<Expr>& operands) {
    static const std::map<Z3_decl_kind, Op> alike{
        {Z3_OP_AND, Op::logical_and}, {Z3_OP_OR, Op::logical_or}, {Z3_OP_EQ, Op::equal},
        {Z3_OP_LE, Op::less_equal},   {Z3_OP_LT, Op::less},       {Z3_OP_GE, Op::greater_equal},
        {Z3_OP_GT, Op::greater},      {Z3_OP_ADD, Op::add},       {Z3_OP_SUB, Op::subtract},
        {Z3_OP_MUL, Op::multiply}};
    if (const auto op = alike.find(kind); op != alike.end() && !operands.empty()) {
      Expr result = operands[0];
      for (const Expr& operand : std::span(operands).subspan(1)) {
        result = Expr::binary(op->second, result, operand);
      }
      return result;
    }
    if (kind == Z3_OP_TRUE || kind == Z3_OP_FALSE) {
      return Expr::constant(kind == Z3_OP_TRUE ? 1 : 0);
    }
    if (kind == Z3_OP_NOT) {
      return negation(operands[0]);
    }
    if (kind == Z3_OP_UMINUS) {
      return Expr::unary(Op::negate, operands[0]);
    }
    if (kind == Z3_OP_ITE) {
      return Expr::binary(Op::add, Expr::binary(Op::multiply, operands[0], operands[1]),
                          Expr::binary(Op::multiply, negation(operands[0]), operands[2]));
    }
    if (kind == Z3_OP_MOD && operands[1].is_constant() && operands[1].value() > 0) {
      const Expr truncated = Expr::binary(Op::remainder, operands[0], operands[1]);
      return Expr::binary(Op::remainder, Expr::binary(Op::add, truncated, operands[1]),
                          operands[1]);
    }
    throw Inexpressible{};
  }

  Solver solver_;
  std::vector<Term> relations_;
  /// Of the clause that is being added.
  std::uint32_t variable_count_ = 0;
};

}  // namespace

std::optional<Relations> solve_by_spacer(const HornProblem& problem, Solver& solver,
                                         std::uint32_t budget) {
  std::optional<Relations> solution;
  try {
    Spacer spacer(problem, solver.state().deadline);
    for (const Clause& clause : problem.clauses) {
      spacer.add(clause);
    }
    solution = spacer.solve(problem, budget);
  } catch (const Inexpressible&) {
    return std::nullopt;
  }
  const auto holds = [&](const Clause& clause) {
    return find_violation(clause, *solution, solver, budget) == Answer::unsat;
  };
  return solution && std::ranges::all_of(problem.clauses, holds) ? solution : std::nullopt;
}

}  // namespace joinable::smt
