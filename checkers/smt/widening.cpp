// Solves Horn clauses from below, in the manner of abstract interpretation. Each relation starts
// empty. Where values break a clause, the relation of its head grows to take them in: bounds move
// to the next constant of the problem, moduli shrink to a divisor, and comparisons are dropped.
#include <algorithm>
#include <utility>

#include "checkers/smt/comparisons.hpp"
#include "checkers/smt/horn.hpp"

namespace joinable::smt {
namespace {

Integer greatest_common_divisor(Integer a, Integer b) {
  while (b != 0) {
    a = std::exchange(b, a % b);
  }
  return a < 0 ? 0 - a : a;
}

/// What is known of the values of one expression.
struct Progression {
  Expr expr;
  Integer first;
  std::optional<Integer> least;
  std::optional<Integer> greatest;
  /// It divides the difference between any two values.
  Integer stride;

  /// `thresholds` are sorted.
  void include(const Integer& value, const std::vector<Integer>& thresholds) {
    if (least && value < *least) {
      const auto above = std::ranges::upper_bound(thresholds, value);
      least = above == thresholds.begin() ? std::nullopt : std::optional(*std::prev(above));
    }
    if (greatest && value > *greatest) {
      const auto next = std::ranges::lower_bound(thresholds, value);
      greatest = next == thresholds.end() ? std::nullopt : std::optional(*next);
    }
    stride = greatest_common_divisor(stride, value - first);
  }

  void add_conjuncts(std::vector<Expr>& conjuncts) const {
    if (least) {
      conjuncts.push_back(Expr::binary(Op::greater_equal, expr, Expr::constant(*least)));
    }
    if (greatest) {
      conjuncts.push_back(Expr::binary(Op::less_equal, expr, Expr::constant(*greatest)));
    }
    if (stride > 1) {
      const Integer residue = (first % stride + stride) % stride;
      const Expr shifted =
          residue == 0 ? expr : Expr::binary(Op::subtract, expr, Expr::constant(residue));
      conjuncts.push_back(Expr::binary(
          Op::equal, Expr::binary(Op::remainder, shifted, Expr::constant(stride)), Expr()));
    }
  }
};

/// The arguments, and for few of them their sums and differences.
std::vector<Expr> linear_forms(std::uint32_t arity) {
  std::vector<Expr> forms;
  forms.reserve(arity);
  for (std::uint32_t i = 0; i < arity; ++i) {
    forms.push_back(Expr::variable(i));
  }
  for (std::uint32_t i = 0; i < arity && arity <= 6; ++i) {
    for (std::uint32_t j = i + 1; j < arity; ++j) {
      forms.push_back(Expr::binary(Op::subtract, forms[i], forms[j]));
      forms.push_back(Expr::binary(Op::add, forms[i], forms[j]));
    }
  }
  return forms;
}

Expr conjunction(const std::vector<Expr>& conjuncts) {
  Expr all = Expr::constant(1);
  for (const Expr& conjunct : conjuncts) {
    all = both(all, conjunct);
  }
  return all;
}

class Widening {
 public:
  Widening(const HornProblem& problem, Solver& solver, std::uint32_t budget)
      : problem_(problem),
        solver_(solver),
        budget_(budget),
        sets_(problem.arities.size()),
        relations_(problem.arities.size()) {
    for (const Clause& clause : problem.clauses) {
      learn_from(clause);
    }
    std::ranges::sort(thresholds_);
  }

  std::optional<Relations> run() {
    std::vector<bool> holds(problem_.clauses.size());
    for (std::size_t next = 0; next < holds.size();) {
      const Clause& clause = problem_.clauses[next];
      const Answer broken =
          holds[next] ? Answer::unsat : find_violation(clause, relations_, solver_, budget_);
      if (broken == Answer::unsat) {
        holds[next++] = true;
        continue;
      }
      if (!clause.head || !widen(*clause.head, broken)) {
        return std::nullopt;
      }
      for (const std::size_t user : sets_[clause.head->relation].clauses) {
        holds[user] = false;
        next = std::min(next, user);
      }
    }
    for (std::size_t relation = 0; relation < sets_.size(); ++relation) {
      drop_needless_conjuncts(relation);
    }
    return relations_;
  }

 private:
  static constexpr std::size_t most_thresholds = 48;
  static constexpr std::size_t most_comparisons = 32;

  struct Set {
    bool is_empty = true;
    std::vector<Expr> comparisons;
    std::vector<Progression> progressions;
    /// Those that mention the relation.
    std::vector<std::size_t> clauses;

    [[nodiscard]] std::vector<Expr> conjuncts() const {
      std::vector<Expr> all = comparisons;
      for (const Progression& progression : progressions) {
        progression.add_conjuncts(all);
      }
      return all;
    }
  };

  void learn_from(const Clause& clause) {
    add_numbers_near(clause.constraint, thresholds_, most_thresholds);
    is_linear_ = is_linear_ && is_linear(clause.constraint);
    std::vector<Atom> atoms = clause.body;
    if (clause.head) {
      atoms.push_back(*clause.head);
    }
    const std::vector<Expr> comparisons = comparisons_in(clause.constraint);
    for (const Atom& atom : atoms) {
      Set& set = sets_[atom.relation];
      const std::size_t index = &clause - problem_.clauses.data();
      if (set.clauses.empty() || set.clauses.back() != index) {
        set.clauses.push_back(index);
      }
      for (const Expr& argument : atom.arguments) {
        add_numbers_near(argument, thresholds_, most_thresholds);
        is_linear_ = is_linear_ && is_linear(argument);
      }
      for (const Expr& comparison : comparisons) {
        const std::optional<Expr> own = in_terms_of(atom.arguments, comparison);
        if (own && set.comparisons.size() < most_comparisons &&
            std::ranges::count(set.comparisons, *own) == 0) {
          set.comparisons.insert(set.comparisons.end(), {*own, negation(*own)});
        }
      }
    }
  }

  /// Takes in the values of the model, or all values if the solver gave up. Says whether it grew.
  bool widen(const Atom& head, Answer broken) {
    Set& set = sets_[head.relation];
    if (broken == Answer::unknown) {
      set.comparisons.clear();
      set.progressions.clear();
    } else {
      std::vector<Integer> point;
      point.reserve(head.arguments.size());
      for (const Expr& argument : head.arguments) {
        point.push_back(solver_.integer_of(solver_.value(argument)));
      }
      std::erase_if(set.comparisons, [&](auto& test) { return *evaluate(test, point) == 0; });
      if (set.is_empty) {
        for (const Expr& form : linear_forms(problem_.arities[head.relation])) {
          const Integer value = *evaluate(form, point);
          set.progressions.push_back({form, value, value, value, is_linear_ ? 0 : 1});
        }
      }
      for (Progression& progression : set.progressions) {
        progression.include(*evaluate(progression.expr, point), thresholds_);
      }
    }
    set.is_empty = false;
    const Expr wider = conjunction(set.conjuncts());
    return std::exchange(relations_[head.relation], wider) != wider;
  }

  /// Leaves a condition that a reader can follow, unless that would take many questions.
  void drop_needless_conjuncts(std::size_t relation) {
    const Set& set = sets_[relation];
    std::vector<Expr> kept = set.conjuncts();
    if (set.is_empty || kept.size() * set.clauses.size() > 1000) {
      return;
    }
    for (std::size_t i = kept.size(); i-- > 0;) {
      const Expr conjunct = std::exchange(kept[i], Expr::constant(1));
      relations_[relation] = conjunction(kept);
      if (std::ranges::any_of(set.clauses, [&](std::size_t clause) {
            return find_violation(problem_.clauses[clause], relations_, solver_, budget_) !=
                   Answer::unsat;
          })) {
        kept[i] = conjunct;
      }
    }
    relations_[relation] = conjunction(kept);
  }

  const HornProblem& problem_;
  Solver& solver_;
  std::uint32_t budget_;
  /// Otherwise no congruences are tried: on remainders of products Z3 runs far past its budget.
  bool is_linear_ = true;
  std::vector<Integer> thresholds_{-1, 0, 1};
  std::vector<Set> sets_;
  Relations relations_;
};

}  // namespace

Answer find_violation(const Clause& clause, const Relations& relations, Solver& solver,
                      std::uint32_t budget) {
  Expr broken = clause.constraint;
  for (const Atom& atom : clause.body) {
    broken = both(broken, substitute(relations[atom.relation], atom.arguments));
  }
  if (clause.head) {
    broken = both(broken,
                  negation(substitute(relations[clause.head->relation], clause.head->arguments)));
  }
  return broken.is_false() ? Answer::unsat : solver.check_with(solver.holds(broken), budget);
}

std::optional<Relations> solve_by_widening(const HornProblem& problem, Solver& solver,
                                           std::uint32_t budget) {
  return Widening(problem, solver, budget).run();
}

}  // namespace joinable::smt
