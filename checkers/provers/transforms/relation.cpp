#include "checkers/provers/transforms/relation.hpp"

#include <algorithm>

namespace joinable::transforms {
namespace {

Integer residue(const std::vector<Integer>& equation, const Valuation& instance) {
  Integer sum = equation.back();
  for (std::size_t i = 0; i < instance.size(); ++i) {
    sum = sum + equation[i] * instance[i];
  }
  return sum;
}

Integer magnitude(const Integer& number) { return number < 0 ? Integer(0) - number : number; }

void divide_by_common_factor(std::vector<Integer>& equation) {
  Integer divisor = 0;
  for (const Integer& coefficient : equation) {
    for (Integer rest = magnitude(coefficient); rest != 0;) {
      divisor = std::exchange(rest, divisor % rest);
    }
  }
  for (Integer& coefficient : equation) {
    coefficient = coefficient / divisor;
  }
}

/// The sum of an equation without one of its parameters, times `sign`, with what is added first.
Expr sum_without(const std::vector<Integer>& equation, std::size_t left_out, const Integer& sign) {
  std::optional<Expr> sum;
  for (const bool adds : {true, false}) {
    for (Index i = 0; i < equation.size(); ++i) {
      const Integer factor = equation[i] * sign;
      if (i == left_out || factor == 0 || (factor > 0) != adds) {
        continue;
      }
      Expr term = Expr::constant(magnitude(factor));
      if (i + 1 < equation.size()) {
        term = magnitude(factor) == 1 ? Expr::variable(i)
                                      : Expr::binary(Op::multiply, term, Expr::variable(i));
      }
      if (sum) {
        sum = Expr::binary(adds ? Op::add : Op::subtract, *sum, term);
      } else {
        sum = adds ? term : Expr::unary(Op::negate, term);
      }
    }
  }
  return sum.value_or(Expr());
}

bool mentions(const Expr& expr, Index variable) {
  return expr == Expr::variable(variable) ||
         std::ranges::any_of(expr.operands(),
                             [&](const Expr& operand) { return mentions(operand, variable); });
}

bool is_affine(const Expr& expr) {
  const std::span<const Expr> operands = expr.operands();
  const bool keeps_affine =
      expr.op() == Op::add || expr.op() == Op::subtract || expr.op() == Op::negate ||
      (expr.op() == Op::multiply && (operands[0].is_constant() || operands[1].is_constant()));
  return operands.empty() || (keeps_affine && std::ranges::all_of(operands, is_affine));
}

/// `expr` with variable i for each part that is `terms[i]`, but for `left_out`. Nothing if that
/// leaves one of its own variables.
std::optional<Expr> in_parameters(const Expr& expr, std::span<const Expr> terms,
                                  Index left_out = no_index) {
  if (expr.is_constant()) {
    return expr;
  }
  for (Index i = 0; i < terms.size(); ++i) {
    if (i != left_out && terms[i] == expr) {
      return Expr::variable(i);
    }
  }
  std::vector<Expr> operands;
  for (const Expr& operand : expr.operands()) {
    const std::optional<Expr> part = in_parameters(operand, terms, left_out);
    if (!part) {
      return std::nullopt;
    }
    operands.push_back(*part);
  }
  if (operands.empty()) {
    return std::nullopt;
  }
  return operands.size() == 1 ? Expr::unary(expr.op(), operands[0])
                              : Expr::binary(expr.op(), operands[0], operands[1]);
}

}  // namespace

Relation::Relation(const Valuation& first, std::span<const Expr> terms, std::span<const Expr> facts,
                   std::vector<Expr> own_facts)
    : count_(static_cast<Index>(first.size())), conditions_(std::move(own_facts)) {
  for (Index i = 0; i < count_; ++i) {
    Equation& equation = equations_.emplace_back(count_ + 1);
    equation[i] = 1;
    equation.back() = Integer(0) - first[i];
    if (const auto term = in_parameters(terms[i], terms, i); term && !is_affine(*term)) {
      definitions_.emplace_back(i, *term);
    }
  }
  for (const Expr& fact : facts) {
    if (const std::optional<Expr> condition = in_parameters(fact, terms)) {
      conditions_.push_back(*condition);
    }
  }
  guess_comparisons();
  guess_products();
  admit(first);
}

void Relation::guess_comparisons() {
  constexpr Index most_compared = 12;
  for (Index i = 0; i < count_; ++i) {
    for (Index j = 0; j <= (count_ <= most_compared ? i : 0); ++j) {
      const Expr other = j == 0 ? Expr() : Expr::variable(j - 1);
      for (const Op op :
           {Op::greater, Op::less, Op::greater_equal, Op::less_equal, Op::not_equal}) {
        conditions_.push_back(Expr::binary(op, Expr::variable(i), other));
      }
    }
  }
}

void Relation::guess_products() {
  constexpr Index most_multiplied = 6;
  for (Index i = count_ <= most_multiplied ? count_ : 0; i-- > 0;) {
    for (Index j = 0; j < count_; ++j) {
      for (Index k = j + 1; k < count_; ++k) {
        if (i != j && i != k) {
          definitions_.emplace_back(
              i, Expr::binary(Op::multiply, Expr::variable(j), Expr::variable(k)));
        }
      }
    }
  }
}

void Relation::admit(const Valuation& instance) {
  std::erase_if(conditions_, [&](const Expr& guess) { return !holds_at(guess, instance); });
  std::erase_if(definitions_, [&](const Definition& guess) {
    return evaluate(guess.second, instance) != instance[guess.first];
  });
  const auto broken = std::ranges::find_if(
      equations_, [&](const Equation& equation) { return residue(equation, instance) != 0; });
  if (broken == equations_.end()) {
    return;
  }
  const Equation lost = std::move(*broken);
  const Integer lost_residue = residue(lost, instance);
  for (auto later = equations_.erase(broken); later != equations_.end(); ++later) {
    const Integer own_residue = residue(*later, instance);
    for (std::size_t i = 0; i < lost.size(); ++i) {
      (*later)[i] = (*later)[i] * lost_residue - lost[i] * own_residue;
    }
    divide_by_common_factor(*later);
  }
}

std::size_t Relation::losses(const Valuation& instance) const {
  Relation weaker = *this;
  weaker.admit(instance);
  const auto strength = [](const Relation& relation) {
    return relation.equations_.size() + relation.definitions_.size() + relation.conditions_.size();
  };
  return strength(*this) - strength(weaker);
}

Relation::Solved Relation::solved() const {
  std::vector<Expr> terms = first_variables(count_);
  std::vector<Expr> conditions;
  const auto define = [&](Index variable, const Expr& definition) {
    const Expr term = substitute(definition, terms);
    if (terms[variable] != Expr::variable(variable) || mentions(term, variable)) {
      conditions.push_back(Expr::binary(Op::equal, Expr::variable(variable), definition));
      return;
    }
    std::vector<Expr> change = first_variables(count_);
    change[variable] = term;
    for (Expr& other : terms) {
      other = substitute(other, change);
    }
  };
  for (const Equation& equation : equations_) {
    Index unit = count_;
    while (unit-- > 0 && (magnitude(equation[unit]) != 1 || terms[unit] != Expr::variable(unit))) {
    }
    if (unit == no_index) {
      conditions.push_back(Expr::binary(Op::equal, sum_without(equation, no_index, 1), Expr()));
    } else {
      define(unit, sum_without(equation, unit, Integer(0) - equation[unit]));
    }
  }
  for (const auto& [variable, definition] : definitions_) {
    // The equations already say all there is about a constant factor.
    if (const Expr term = substitute(definition, terms); !is_affine(term)) {
      define(variable, definition);
    }
  }
  conditions.insert(conditions.end(), conditions_.begin(), conditions_.end());
  std::vector<Expr> conjuncts;
  for (const Expr& condition : conditions) {
    const Expr term = substitute(condition, terms);
    const std::span<const Expr> sides = term.operands();
    const bool is_reflexive =
        term.op() == Op::equal || term.op() == Op::less_equal || term.op() == Op::greater_equal;
    if (!is_reflexive || sides[0] != sides[1]) {
      add_conjuncts(term, conjuncts);
    }
  }
  return {std::move(terms), conjunction(conjuncts)};
}

}  // namespace joinable::transforms
