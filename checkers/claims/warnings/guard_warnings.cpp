// Warnings about guards: a branch that is never taken, and values at which a rule is stuck.
#include <algorithm>
#include <map>
#include <set>
#include <tuple>

#include "checkers/claims/warnings/guard_warnings.hpp"
#include "checkers/smt/solver.hpp"
#include "lib/formats/text/source_text.hpp"

namespace joinable {
namespace {

class GuardInspector {
 public:
  GuardInspector(const Document& document, const Deadline& deadline,
                 std::vector<Diagnostic>& warnings)
      : document_(document), deadline_(deadline), warnings_(warnings) {}

  /// `rivals` are the rules with the same symbols on the left, this one included.
  void inspect(const Rule& rule, const std::vector<const Rule*>& rivals) {
    Expr all_guards_fail = Expr::constant(1);
    Expr no_branch = Expr::constant(1);
    for (std::size_t branch = 0; branch < rule.branches().size(); ++branch) {
      const Expr& guard = rule.branches()[branch].guard;
      if (satisfy(rule.condition(branch)) == smt::Answer::unsat) {
        warn(rule, "unreachable-branch",
             rule.branches().size() == 1
                 ? "this rule can never apply"
                 : "branch " + std::to_string(branch + 1) + " can never be taken");
      }
      all_guards_fail = both(all_guards_fail, both(defined(guard), negation(guard)));
      no_branch = both(no_branch, negation(rule.condition(branch)));
    }
    if (rule.variable_count() == 0) {
      return;
    }
    if (no_branch != all_guards_fail &&
        satisfy(both(no_branch, negation(all_guards_fail))) == smt::Answer::sat) {
      warn(rule, "division-by-zero", "a division by zero stops this rule" + example(rule));
    }
    // A gap that another rule fills is none, and a shared gap is reported once.
    if (!all_guards_fail.is_false() && !gap_reported_.contains(rivals[0]) &&
        satisfy(both(all_guards_fail, negation(taken_by(rivals, rule)))) == smt::Answer::sat) {
      warn(rule, "no-branch-applies", "no branch applies" + example(rule));
      gap_reported_.insert(rivals[0]);
    }
  }

 private:
  static Expr taken_by(const std::vector<const Rule*>& rivals, const Rule& rule) {
    Expr taken;
    for (const Rule* rival : rivals) {
      for (const Match& match : find_matches(*rival, rule.left())) {
        for (std::size_t branch = 0; branch < rival->branches().size(); ++branch) {
          taken = either(taken, apply(*rival, branch, rule.left(), match).condition);
        }
      }
    }
    return taken;
  }

  smt::Answer satisfy(const Expr& condition) {
    constexpr std::uint32_t budget = 200'000;
    asked_solver_ = !condition.is_constant();
    if (!asked_solver_) {
      return condition.is_true() ? smt::Answer::sat : smt::Answer::unsat;
    }
    if (!solver_) {
      solver_.emplace(deadline_);
    }
    return solver_->check_with(solver_->holds(condition), budget);
  }

  /// The values of the last model.
  std::string example(const Rule& rule) {
    std::string text;
    for (std::uint32_t i = 0; asked_solver_ && i < rule.variable_count(); ++i) {
      text += (i == 0 ? ", as when " : " && ") + rule.info().variables[i] +
              " == " + solver_->integer_of(solver_->variable(i)).to_string();
    }
    return text;
  }

  void warn(const Rule& rule, const char* code, std::string message) {
    warnings_.push_back(
        diagnose(document_, Severity::warning, rule.info().where, std::move(message), code));
  }

  const Document& document_;
  const Deadline& deadline_;
  std::vector<Diagnostic>& warnings_;
  std::optional<smt::Solver> solver_;
  bool asked_solver_ = false;
  std::set<const Rule*> gap_reported_;
};

std::vector<Symbol> left_symbols(const Rule& rule) {
  std::vector<Symbol> symbols;
  for (const Cell& cell : rule.left().net().cells()) {
    symbols.push_back(cell.symbol);
  }
  std::ranges::sort(symbols);
  return symbols;
}

}  // namespace

std::vector<Diagnostic> guard_warnings(const Document& document, const CheckOptions& options) {
  constexpr std::size_t most_warnings = 50;
  const std::vector<Rule>& rules = document.system.rules;
  // The guards of a rule that draws numbers hold a stand-in, which says nothing of other draws.
  std::set<std::tuple<std::string_view, std::uint32_t, std::uint32_t>> drawing;
  for (const Diagnostic& warning : document.warnings) {
    if (warning.code == "random-number") {
      drawing.emplace(warning.where.file, warning.where.line, warning.where.column);
    }
  }
  const auto is_guarded = [&](const Rule& rule) {
    const Location& where = rule.info().where;
    return where.line > 0 && !drawing.contains({where.file, where.line, where.column}) &&
           (rule.branches().size() > 1 || !rule.condition(0).is_true());
  };
  std::vector<Diagnostic> warnings;
  if (std::ranges::none_of(rules, is_guarded)) {
    return warnings;
  }
  std::map<std::vector<Symbol>, std::vector<const Rule*>> by_symbols;
  for (const Rule& rule : rules) {
    by_symbols[left_symbols(rule)].push_back(&rule);
  }
  const Deadline deadline = Deadline::after(options.timeout_seconds / 10);
  GuardInspector inspector(document, deadline, warnings);
  for (const Rule& rule : rules) {
    try {
      if (is_guarded(rule) && warnings.size() < most_warnings && !deadline.passed()) {
        inspector.inspect(rule, by_symbols[left_symbols(rule)]);
      }
    } catch (const LimitError&) {
      continue;  // A warning is not worth a failure.
    }
  }
  return warnings;
}

}  // namespace joinable
