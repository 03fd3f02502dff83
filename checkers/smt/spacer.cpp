// Hands Horn clauses to Spacer, and reads its solution back as expressions of the language.
#include <algorithm>
#include <map>

#include "checkers/smt/comparisons.hpp"
#include "checkers/smt/horn.hpp"
#include "checkers/smt/state.hpp"

namespace joinable::smt {
namespace {

/// Thrown for a term of Z3 that the language cannot express.
struct Inexpressible {};

class Spacer {
 public:
  Spacer(const HornProblem& problem, const Deadline& deadline)
      : solver_(deadline, "HORN"), context_(solver_.state().context) {
    // These transformations would leave quantifiers in the solution.
    for (const char* name : {"xform.slice", "xform.inline_linear", "xform.inline_eager"}) {
      set_option(solver_, name, false);
    }
    for (const std::uint32_t arity : problem.arities) {
      const std::vector<Z3_sort> domain(arity, Z3(get_sort)(context_, ast_of(solver_.number(0))));
      Z3_func_decl relation =
          Z3(mk_fresh_func_decl)(context_, "r", arity, domain.data(), Z3(mk_bool_sort)(context_));
      keep(solver_, Z3(func_decl_to_ast)(context_, relation));
      relations_.push_back(relation);
    }
  }

  void add(const Clause& clause) {
    variable_count_ = 0;
    std::vector<Term> body{solver_.holds(noted(clause.constraint))};
    for (const Atom& atom : clause.body) {
      body.push_back(formula_of(atom));
    }
    const Term head = clause.head ? formula_of(*clause.head) : solver_.truth(false);
    const Term formula = implies(solver_.all(body), head);
    std::vector<Z3_app> bound;
    bound.reserve(variable_count_);
    for (std::uint32_t i = 0; i < variable_count_; ++i) {
      bound.push_back(Z3(to_app)(context_, ast_of(solver_.variable(i))));
    }
    solver_.add(bound.empty()
                    ? formula
                    : keep(solver_, Z3(mk_forall_const)(context_, 0, variable_count_, bound.data(),
                                                        0, nullptr, ast_of(formula))));
  }

  std::optional<Relations> solve(const HornProblem& problem, std::uint32_t budget) {
    if (solver_.check(budget) != Answer::sat) {
      return std::nullopt;
    }
    Relations solution;
    for (std::uint32_t relation = 0; relation < relations_.size(); ++relation) {
      Atom general{relation};
      for (std::uint32_t i = 0; i < problem.arities[relation]; ++i) {
        variables_.emplace(ast_of(solver_.variable(i)), i);
        general.arguments.push_back(Expr::variable(i));
      }
      const Term applied = formula_of(general);
      Z3_ast meaning = nullptr;
      if (!Z3(model_eval)(context_, solver_.state().model, ast_of(applied), false, &meaning)) {
        throw Inexpressible{};
      }
      // A relation that no clause mentions has no meaning in the model.
      solution.push_back(meaning == ast_of(applied) ? Expr()
                                                    : read(ast_of(keep(solver_, meaning))));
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
    std::vector<Z3_ast> arguments;
    arguments.reserve(atom.arguments.size());
    for (const Expr& argument : atom.arguments) {
      arguments.push_back(ast_of(solver_.value(noted(argument))));
    }
    return keep(solver_, Z3(mk_app)(context_, relations_[atom.relation],
                                    static_cast<unsigned>(arguments.size()), arguments.data()));
  }

  /// A formula becomes an expression whose value is 0 or 1.
  Expr read(Z3_ast ast) {
    if (const auto variable = variables_.find(ast); variable != variables_.end()) {
      return Expr::variable(variable->second);
    }
    if (Z3(get_ast_kind)(context_, ast) == Z3_NUMERAL_AST) {
      return Expr::constant(Integer::parse(Z3(get_numeral_string)(context_, ast)));
    }
    if (Z3(get_ast_kind)(context_, ast) != Z3_APP_AST) {
      throw Inexpressible{};
    }
    Z3_app app = Z3(to_app)(context_, ast);
    std::vector<Expr> operands;
    for (unsigned i = 0; i < Z3(get_app_num_args)(context_, app); ++i) {
      operands.push_back(read(Z3(get_app_arg)(context_, app, i)));
    }
    return combine(Z3(get_decl_kind)(context_, Z3(get_app_decl)(context_, app)), operands);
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
  Z3_context context_;
  std::vector<Z3_func_decl> relations_;
  /// Of the clause that is being added.
  std::uint32_t variable_count_ = 0;
  std::map<Z3_ast, std::uint32_t> variables_;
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
