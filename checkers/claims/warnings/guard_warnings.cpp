// Warnings about guards: a branch that is never taken, and values at which a rule is stuck.
#include "checkers/claims/warnings/guard_warnings.hpp"

#include <algorithm>
#include <iterator>
#include <map>
#include <set>
#include <tuple>

#include "checkers/claims/warnings/warning_list.hpp"
#include "checkers/kernel/conditions.hpp"
#include "checkers/kernel/ranges.hpp"
#include "checkers/search/step_conditions.hpp"
#include "lib/rewriting/satisfiability.hpp"

namespace joinable {
namespace {

std::vector<Symbol> left_symbols(const Rule& rule) {
  std::vector<Symbol> symbols;
  for (const Cell& cell : rule.left().net().cells()) {
    symbols.push_back(cell.symbol);
  }
  std::ranges::sort(symbols);
  return symbols;
}

Expr fails(const Expr& guard) { return both(defined(guard), negation(guard)); }

class GuardInspector {
 public:
  GuardInspector(const System& system, const Deadline& deadline, WarningList& warnings)
      : system_(system), deadline_(deadline), warnings_(warnings) {}

  void warn_of_unreachable_branches(const Rule& rule) {
    const Expr counts = counted_values(rule);
    for (std::size_t branch = 0; branch < rule.branches().size(); ++branch) {
      if (warnings_.wants("unreachable-branch", rule, branch) &&
          is_unreachable(rule, branch, counts)) {
        const bool by_range = !is_unreachable(rule, branch, Expr::constant(1));
        warnings_.add("unreachable-branch", rule,
                      (rule.branches().size() == 1
                           ? "this rule can never apply"
                           : "branch " + std::to_string(branch + 1) + " can never be taken") +
                          (by_range ? " within the ranges that are assumed" : ""),
                      branch);
      }
    }
  }

  void warn_of_gaps(const Rule& rule) {
    Expr all_guards_fail = Expr::constant(1);
    Expr no_branch = Expr::constant(1);
    for (const Branch& branch : rule.branches()) {
      all_guards_fail = both(all_guards_fail, fails(branch.guard));
    }
    for (const Expr& condition : step_conditions(rule)) {
      no_branch = both(no_branch, negation(condition));
    }
    const Expr counts = counted_values(rule);
    if (no_branch != all_guards_fail && warnings_.wants("division-by-zero", rule)) {
      const Expr stopped = both(counts, both(no_branch, negation(all_guards_fail)));
      if (satisfy(stopped) == smt::Answer::sat && find_values(stopped, {})) {
        warnings_.add("division-by-zero", rule,
                      "a division by zero stops this rule" + example(rule));
      }
    }
    // A lone guard on a rule that is no interaction rule says when a shortcut may be taken. Nothing
    // is stuck where it fails.
    const bool is_side_condition = rule.branches().size() == 1 && !rule.is_interaction();
    if (!is_side_condition && warnings_.wants("no-branch-applies", rule)) {
      warn_of_unfilled_gap(rule, both(counts, all_guards_fail));
    }
  }

 private:
  /// The rules with one multiset of symbols on the left.
  struct Rivals {
    std::vector<const Rule*> rules;
    /// The left sides that have been examined, as text.
    std::set<std::string> examined;
    bool reported = false;
  };
  static constexpr std::uint32_t solver_budget = 200'000;
  static constexpr std::size_t max_rivals_tried = 100'000;

  /// The ranges narrow the warnings only if the rules keep them, as they do the claims.
  Expr counted_values(const Rule& rule) {
    if (!keeps_ranges_) {
      keeps_ranges_ = !kernel::rule_that_leaves_range(system_, deadline_);
    }
    return *keeps_ranges_ ? in_range(system_, rule.left().net()) : Expr::constant(1);
  }

  /// The condition of a branch has all earlier guards, and to ask about each would take quadratic
  /// time. So a late branch starts from its own guard, and adds those that take its values away.
  bool is_unreachable(const Rule& rule, std::size_t branch, const Expr& counts) {
    constexpr int most_rounds = 8;
    deadline_.enforce();
    const Expr whole = both(counts, rule.condition(branch));
    if (branch < few_branches) {
      return satisfy(whole) == smt::Answer::unsat;
    }
    Expr relaxed = both(counts, Rule(rule.left(), {rule.branches()[branch]}).condition(0));
    std::vector<Integer> values;
    for (const Expr& value : kernel::equated_variables(relaxed, rule.variable_count())) {
      values.push_back(value.is_constant() ? value.value() : 0);
    }
    for (int round = 0; round < most_rounds; ++round) {
      if (evaluate(relaxed, values) != Integer(0)) {
        std::size_t passed = branch;
        while (passed > 0 && evaluate(rule.branches()[passed - 1].guard, values) == Integer(0)) {
          --passed;
        }
        if (passed == 0) {
          return false;
        }
        relaxed = both(relaxed, fails(rule.branches()[passed - 1].guard));
      }
      const smt::Answer answer = solver().check_with(solver().holds(relaxed), solver_budget);
      if (answer != smt::Answer::sat) {
        return answer == smt::Answer::unsat;
      }
      for (std::uint32_t i = 0; i < values.size(); ++i) {
        values[i] = solver().integer_of(solver().variable(i));
      }
    }
    return satisfy(whole) == smt::Answer::unsat;
  }

  /// A gap that another rule fills is none, and a shared gap is reported once.
  void warn_of_unfilled_gap(const Rule& rule, const Expr& gap) {
    if (rivals_tried_ > max_rivals_tried || satisfy(gap) != smt::Answer::sat) {
      return;
    }
    if (rivals_.empty()) {
      for (const Rule& rival : system_.rules) {
        rivals_[left_symbols(rival)].rules.push_back(&rival);
      }
    }
    Rivals& rivals = rivals_[left_symbols(rule)];
    if (rivals.reported || !rivals.examined.insert(print_explicit(rule.left().net())).second) {
      return;
    }
    std::vector<Expr> taken;
    for (const Rule* rival : rivals.rules) {
      ++rivals_tried_;
      std::ranges::move(step_conditions(*rival, rule.left()), std::back_inserter(taken));
    }
    if (find_values(gap, taken)) {
      warnings_.add("no-branch-applies", rule, "no branch applies" + example(rule));
      rivals.reported = true;
    }
  }

  smt::Solver& solver() { return conditions_.z3(); }

  /// Most guards only compare, and need no solver.
  smt::Answer satisfy(const Expr& condition) {
    if (const std::optional<bool> found = has_solution_near_constants(condition, 64)) {
      return *found ? smt::Answer::sat : smt::Answer::unsat;
    }
    return conditions_.solve(condition);
  }

  /// Whether the solver has values for `example` that meet `condition` and none of `excluded`.
  bool find_values(const Expr& condition, const std::vector<Expr>& excluded) {
    std::vector<smt::Term> formulas{solver().holds(condition)};
    for (const Expr& other : excluded) {
      if (!other.is_false()) {
        formulas.push_back(!solver().holds(other));
      }
    }
    return solver().check_with(solver().all(formulas), solver_budget) == smt::Answer::sat;
  }

  std::string example(const Rule& rule) {
    std::string text;
    for (std::uint32_t i = 0; i < rule.variable_count(); ++i) {
      text += (i == 0 ? ", as when " : " && ") + rule.info().variables[i] +
              " == " + solver().integer_of(solver().variable(i)).to_string();
    }
    return text;
  }

  const System& system_;
  const Deadline& deadline_;
  WarningList& warnings_;
  kernel::ConditionChecker conditions_{deadline_, solver_budget};
  std::optional<bool> keeps_ranges_;
  std::map<std::vector<Symbol>, Rivals> rivals_;
  std::size_t rivals_tried_ = 0;
};

}  // namespace

std::vector<Diagnostic> guard_warnings(const Document& document, const CheckOptions& options) {
  // The guards of a rule that draws numbers hold a stand-in, which says nothing of other draws.
  std::set<std::tuple<std::string_view, std::uint32_t, std::uint32_t>> drawing;
  for (const Diagnostic& warning : document.warnings) {
    if (warning.code == "random-number") {
      drawing.emplace(warning.where.file, warning.where.line, warning.where.column);
    }
  }
  const Deadline deadline = Deadline::after(options.timeout_seconds / 10);
  WarningList warnings(document, 50);
  GuardInspector inspector(document.system, deadline, warnings);
  const auto inspect = [&](const Rule& rule, bool runs) {
    const Location& where = rule.info().where;
    try {
      const bool is_guarded = rule.branches().size() > 1 || !rule.condition(0).is_true() ||
                              in_range(document.system, rule.left().net()).is_false();
      if (!is_guarded || where.line == 0 || deadline.passed() ||
          drawing.contains({where.file, where.line, where.column})) {
        return;
      }
      inspector.warn_of_unreachable_branches(rule);
      if (runs && rule.variable_count() > 0) {
        inspector.warn_of_gaps(rule);
      }
    } catch (const LimitError&) {
      return;  // A warning is not worth a failure.
    }
  };
  for (const Rule& rule : document.system.rules) {
    inspect(rule, true);
  }
  for (const Transform& transform : document.transforms) {
    for (const Rule& rule : transform.rules) {
      inspect(rule, false);
    }
  }
  return std::move(warnings).take();
}

}  // namespace joinable
