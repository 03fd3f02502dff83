#include "checkers/claims/warnings/transform_caveats.hpp"

#include <algorithm>
#include <set>
#include <string>

#include "checkers/claims/warnings/symbol_uses.hpp"
#include "checkers/claims/warnings/transform_probes.hpp"
#include "checkers/kernel/conditions.hpp"
#include "checkers/kernel/ranges.hpp"
#include "lib/rewriting/satisfiability.hpp"

namespace joinable {
namespace {

class TransformInspector {
 public:
  TransformInspector(const Document& document, const Claim& claim, const Deadline& deadline,
                     WarningList& warnings)
      : document_(document),
        system_(document.system),
        claim_(claim),
        transform_(document.transforms[claim.operands[0]]),
        name_("`" + transform_.name + "`"),
        deadline_(deadline),
        warnings_(warnings) {
    for (const Rule& rule : transform_.rules) {
      on_the_left_.merge(symbols_of({&rule.left(), 1}));
    }
    for (const MemberVariable& variable : transform_.over) {
      on_the_left_.erase(variable.symbol);
    }
  }

  void run(Scrutiny scrutiny) {
    warn_of_unknown_symbols();
    if (std::ranges::any_of(transform_.rules,
                            [](const Rule& rule) { return rule.left().interface().empty(); })) {
      warn("no-free-port", name_ + " has no free port, so it changes only garbage");
    }
    if (std::ranges::none_of(transform_.rules, [&](const Rule& rule) { return may_apply(rule); })) {
      warn("never-applies", name_ + " applies to no net that counts");
      return;
    }
    warn_of_left_ranges();
    if (system_.assume_acyclic && transform_.over.empty() &&
        !std::ranges::all_of(transform_.rules,
                             [&](const Rule& rule) { return keeps_acyclic(system_, rule); })) {
      warn("makes-cycle", name_ + " can make a cycle, and no transform is proved for that net");
    }
    if (scrutiny == Scrutiny::running) {
      warn_of_missing_values();
      warn_of_no_place();
    }
  }

 private:
  void warn(const std::string& code, std::string message) {
    warnings_.add(code, transform_.where, std::move(message));
  }

  void warn_of_unknown_symbols() {
    std::set<Symbol> unknown = on_the_left_;
    std::erase_if(unknown,
                  [&](Symbol symbol) { return std::ranges::count(document_.values, symbol) > 0; });
    erase_consumed_by(system_, unknown);
    erase_built_by(system_, unknown);
    erase_used_by(document_.families, unknown);
    for (const Symbol symbol : unknown) {
      warn("unknown-symbol", "the left side of " + name_ + " has `" + symbol.name() +
                                 "`, which no rule and no family has");
    }
  }

  smt::Answer solve(const Expr& condition) {
    if (const std::optional<bool> found = has_solution_near_constants(condition, 1000)) {
      return *found ? smt::Answer::sat : smt::Answer::unsat;
    }
    return conditions_.solve(condition);
  }

  /// With `from`, the rules may lead to nets that do not count by themselves.
  bool may_apply(const Rule& rule) {
    const Net& left = rule.left().net();
    if (!claim_.from && transform_.over.empty() && !counts(system_, left)) {
      return false;
    }
    const Expr within = claim_.from ? Expr::constant(1) : in_range(system_, left);
    for (std::size_t branch = 0; branch < rule.branches().size(); ++branch) {
      if (solve(both(within, rule.condition(branch))) != smt::Answer::unsat) {
        return true;
      }
    }
    return false;
  }

  /// A proof may take the left side to lie within the ranges, so sound transforms compose only as
  /// long as nothing leaves them.
  void warn_of_left_ranges() {
    std::set<Symbol> left;
    for (const Rule& rule : transform_.rules) {
      for (std::size_t branch = 0; !system_.ranges.empty() && branch < rule.branches().size();
           ++branch) {
        add_ranges_left(rule, branch, left);
      }
    }
    for (const Symbol symbol : left) {
      warn("leaves-range", name_ + " can take `" + symbol.name() +
                               "` out of its range, and no transform is proved for that net");
    }
    const auto has_range = [&](Symbol symbol) { return system_.ranges.contains(symbol); };
    if (claim_.from || std::ranges::none_of(on_the_left_, has_range)) {
      return;
    }
    const kernel::KeptRanges kept = kernel::kept_ranges(system_, deadline_);
    for (const Symbol symbol : on_the_left_) {
      if (kept.is_exact && has_range(symbol) && !kept.ranges.contains(symbol)) {
        warn("leaves-range", "the rules can take `" + symbol.name() + "` out of its range, and " +
                                 name_ + " is not proved for that net");
      }
    }
  }

  void add_ranges_left(const Rule& rule, std::size_t branch, std::set<Symbol>& left) {
    const Expr applies = both(in_range(system_, rule.left().net()), rule.condition(branch));
    for (const Context& summand : rule.branches()[branch].right) {
      for (const Cell& cell : summand.net().cells()) {
        const Expr leaves = negation(in_range(system_, cell.symbol, cell.parameters));
        if (!leaves.is_false() && solve(both(applies, leaves)) == smt::Answer::sat) {
          left.insert(cell.symbol);
        }
      }
    }
  }

  void warn_of_missing_values() {
    if (!warnings_.wants("not-a-value", transform_.where)) {
      return;
    }
    for (const Symbol symbol : symbols_of_changed_result(document_, claim_, deadline_)) {
      warn("not-a-value", name_ + " changes a result with `" + symbol.name() +
                              "`, which is not among the `values`");
    }
  }

  void warn_of_no_place() {
    if (!claim_.from || !warnings_.wants("never-applies", transform_.where)) {
      return;
    }
    const std::string family = "`" + document_.families[*claim_.from].name + "`";
    const Applicability found = applicability(document_, claim_, deadline_);
    if (found == Applicability::never) {
      warn("never-applies", name_ + " applies to no member of " + family + ", nor to a reduct");
    } else if (found == Applicability::not_found) {
      warn("never-applies", "a search found no member of " + family + ", nor a reduct, that " +
                                name_ + " applies to");
    }
  }

  const Document& document_;
  const System& system_;
  const Claim& claim_;
  const Transform& transform_;
  std::string name_;
  const Deadline& deadline_;
  WarningList& warnings_;
  std::set<Symbol> on_the_left_;
  kernel::ConditionChecker conditions_{deadline_};
};

}  // namespace

void warn_of_transform(const Document& document, const Claim& claim, Scrutiny scrutiny,
                       const Deadline& deadline, WarningList& warnings) {
  TransformInspector(document, claim, deadline, warnings).run(scrutiny);
}

}  // namespace joinable
