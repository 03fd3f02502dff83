// The interpreter's integers wrap, and it fails where a rule would only wait for other values. All
// else that it does differently is found by the reader.
//
// A derivation holds in the interpreter if none of its steps overflows. So does an invariant, if no
// colour says anything of a value that may have wrapped, and a rule whose guards may overflow has
// all its branches coloured.
#include "checkers/kernel/interpreter/departures.hpp"

#include <algorithm>
#include <functional>
#include <map>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "checkers/kernel/conditions.hpp"
#include "checkers/kernel/invariants/coloured_wires.hpp"
#include "checkers/kernel/members/member_nets.hpp"
#include "lib/base/machine_words.hpp"

namespace joinable::kernel {
namespace {

using Departure = std::optional<Diagnostic>;
using Ending = InterpreterRun::Ending;

Diagnostic departure_at(const Location& where, std::string message) {
  return {Severity::warning, where, std::move(message)};
}

Diagnostic wrapping_in(const Rule& rule) {
  return departure_at(rule.info().where, "the rule " + rule.info().name +
                                             " may compute an integer that wraps at " +
                                             std::to_string(InterpreterRun::bits) + " bits");
}

Diagnostic division_in(const Rule& rule) {
  return departure_at(rule.info().where, "the rule " + rule.info().name + " may divide by zero");
}

/// Where `test` holds of some parameter of the right side.
Expr of_some_parameter(const Branch& branch, const std::function<Expr(const Expr&)>& test) {
  Expr found = Expr::constant(0);
  for (const Cell& cell : branch.right.at(0).net().cells()) {
    for (const Expr& parameter : cell.parameters) {
      found = either(found, test(parameter));
    }
  }
  return found;
}

Expr divisor_overflows(const Expr& expr) {
  if (defined(expr).is_true()) {
    return Expr::constant(0);
  }
  // The left operand of a short circuit may guard a division.
  const bool is_logical = expr.op() == Op::logical_and || expr.op() == Op::logical_or;
  const bool is_division = expr.op() == Op::divide || expr.op() == Op::remainder;
  Expr found = is_logical || is_division ? overflows(expr.operands()[is_logical ? 0 : 1]) : Expr();
  for (const Expr& operand : expr.operands()) {
    found = either(found, divisor_overflows(operand));
  }
  return found;
}

bool is_partial(const Rule& rule) {
  const auto fails = [](const Expr& expr) { return negation(defined(expr)); };
  return std::ranges::any_of(rule.branches(), [&](const Branch& branch) {
    return !fails(branch.guard).is_false() || !of_some_parameter(branch, fails).is_false();
  });
}

/// Where a guard that is reached overflows.
Expr guard_overflows(const Rule& rule) {
  Expr found = Expr::constant(0);
  for (std::size_t at = rule.branches().size(); at-- > 0;) {
    const Expr& guard = rule.branches()[at].guard;
    found = either(overflows(guard), both(both(defined(guard), negation(guard)), found));
  }
  return found;
}

bool has_two_like_cells(const Rule& rule) {
  const std::vector<Cell>& cells = rule.left().net().cells();
  return std::ranges::count_if(cells, [](const Cell& cell) { return cell.parameters.empty(); }) ==
             2 &&
         std::ranges::any_of(cells, [&](const Cell& cell) {
           return cell.parameters.empty() &&
                  std::ranges::count(cells, cell.symbol, &Cell::symbol) == 2;
         });
}

/// Whether the argument for termination or confluence compares values.
bool argues_from_values(const evidence::OnInvariant& proof) {
  const auto is_long = [](const evidence::ClosedPair& pair) {
    return std::ranges::any_of(pair.joins, [](const evidence::Join& join) {
      return join.left.size() > 1 || join.right.size() > 1;
    });
  };
  const auto reads_values = [](const evidence::Round& round) {
    return std::visit(
        []<class Order>(const Order& order) {
          if constexpr (requires { order.precedence; }) {
            return std::ranges::any_of(order.precedence,
                                       [](const auto& rank) { return !rank.keys.empty(); });
          }
          return std::is_same_v<Order, evidence::Countdown> ||
                 std::is_same_v<Order, evidence::RankingFunction>;
        },
        round.order);
  };
  return std::ranges::any_of(proof.termination, reads_values) ||
         (proof.confluence && (!proof.confluence->revisions.empty() ||
                               std::ranges::any_of(proof.confluence->pairs, is_long)));
}

class InvariantInWords {
 public:
  InvariantInWords(const Document& document, ClaimKind kind, const evidence::OnInvariant& proof,
                   const Deadline& deadline)
      : rules_(document.system.rules),
        kind_(kind),
        argues_from_values_(argues_from_values(proof)),
        deadline_(deadline),
        wires_(document, proof.invariant),
        solver_(deadline) {
    for (const evidence::ColouredStep& step : proof.invariant.steps) {
      steps_[{step.rule, step.left}].emplace(step.branch, &step.right);
    }
  }

  Departure find() {
    Departure found;
    for (std::uint32_t rule = 0; rule < rules_.size() && !found; ++rule) {
      if (rules_[rule].variable_count() > 0) {
        wires_.for_each_colouring(rules_[rule].left().net(), deadline_,
                                  [&](ColouredWires::Colouring left) {
                                    found = in_rule(rule, left);
                                    return !found;
                                  });
      }
    }
    return found;
  }

 private:
  Departure in_rule(std::uint32_t index, ColouredWires::Colouring left) {
    const Rule& rule = rules_[index];
    Expr known = wires_.condition(rule.left().net(), left);
    for (std::uint32_t variable = 0; variable < rule.variable_count(); ++variable) {
      known = both(known, fits_word(Expr::variable(variable)));
    }
    const auto may = [&](const Expr& condition) {
      return !condition.is_false() && !solver_.is_impossible(both(known, condition));
    };
    const auto& steps = steps_[{index, {left.begin(), left.end()}}];
    const bool needs_all_values =
        argues_from_values_ || (kind_ == ClaimKind::confluent && has_two_like_cells(rule));
    const bool divides = is_partial(rule);
    bool takes_any_branch = !needs_all_values && !divides && kind_ != ClaimKind::terminating;
    Expr applies = Expr::constant(0);
    for (std::uint32_t branch = 0; branch < rule.branches().size(); ++branch) {
      const Branch& option = rule.branches()[branch];
      const Expr& taken = rule.condition(branch);
      applies = divides ? either(applies, taken) : applies;
      Expr wraps = of_some_parameter(option, needs_all_values ? overflows : divisor_overflows);
      const auto step = steps.find(branch);
      takes_any_branch = takes_any_branch && (step != steps.end() || taken.is_false());
      const std::vector<Cell>& cells = option.right.at(0).net().cells();
      for (std::size_t cell = 0; step != steps.end() && cell < cells.size(); ++cell) {
        if (!wires_.colours().at(step->second->at(cell)).condition.is_true()) {
          takes_any_branch = false;
          for (const Expr& parameter : cells[cell].parameters) {
            wraps = either(wraps, overflows(parameter));
          }
        }
      }
      if (may(both(taken, wraps))) {
        return wrapping_in(rule);
      }
    }
    if (divides && kind_ == ClaimKind::stuck && may(negation(applies))) {
      return division_in(rule);
    }
    return !takes_any_branch && may(guard_overflows(rule)) ? Departure(wrapping_in(rule))
                                                           : std::nullopt;
  }

  const std::vector<Rule>& rules_;
  ClaimKind kind_;
  bool argues_from_values_;
  const Deadline& deadline_;
  ColouredWires wires_;
  ConditionChecker solver_;
  /// By rule and left colours, the right colours of each branch.
  std::map<std::pair<std::uint32_t, std::vector<std::uint32_t>>,
           std::map<std::uint32_t, const std::vector<std::uint32_t>*>>
      steps_;
};

class RunsInWords {
 public:
  RunsInWords(const Document& document, const Claim& claim, const Deadline& deadline)
      : document_(document),
        claim_(claim),
        family_(document.families[*claim.from]),
        interpreter_(*family_.interpreter),
        deadline_(deadline),
        checked_(document.system) {
    // Dividing by a condition leaves a branch undefined where the condition fails.
    const auto unless = [](const Expr& fault) {
      return Expr::binary(Op::divide, Expr::constant(1), negation(fault));
    };
    for (Rule& rule : checked_.rules) {
      std::vector<Branch> branches = rule.branches();
      for (Branch& branch : branches) {
        branch.guard = both(both(unless(overflows(branch.guard)), branch.guard),
                            unless(of_some_parameter(branch, overflows)));
      }
      rule = Rule(rule.left(), std::move(branches), rule.info());
    }
  }

  Departure operator()(const evidence::Example& example) {
    if (interpreter_.ending == Ending::fails && !example.loop) {
      return std::nullopt;
    }
    if (interpreter_.ending != Ending::unknown) {
      return departure_at(family_.where,
                          "the example needs another order of steps, or other numbers, than the "
                          "interpreter's run has");
    }
    follow_exactly(start_of(example.member), example.steps, true);
    if (example.loop) {
      follow_exactly({example.loop->start}, example.loop->steps, true);
      if (example.loop->recurrent_set) {
        forbid_arithmetic(example.loop->steps);
        for (const evidence::Passage& other : example.loop->recurrent_set->others) {
          forbid_arithmetic(other.steps);
        }
      }
    }
    return found_;
  }

  Departure operator()(const evidence::DivergingMember& diverging) {
    follow_exactly(start_of(diverging.member), diverging.left, false);
    follow_exactly(start_of(diverging.member), diverging.right, false);
    return found_;
  }

  Departure operator()(const evidence::EveryMember& every) {
    const std::vector<Member>& members = every.families.at(*claim_.from).members;
    for (std::size_t member = 0; member < members.size(); ++member) {
      std::vector<Sum> ends;
      for (const evidence::ListedReduct& reduct : every.explored.at(member).reducts) {
        const Sum start = ends.empty() ? start_of(members[member])
                                       : follow(ends.at(reduct.parent), {reduct.step.value()});
        ends.push_back(follow(start, reduct.run));
        if (found_) {
          return found_;
        }
        look_for_refused_step(ends.back().front());
      }
    }
    return found_;
  }

 private:
  [[nodiscard]] Sum start_of(const Member& member) const {
    return {member_net(document_, *claim_.from, member)};
  }

  [[nodiscard]] std::optional<Sum> try_steps(const Sum& start, const Derivation& steps) const {
    try {
      return run(checked_, start, steps, deadline_);
    } catch (const Rejected&) {
      return std::nullopt;
    }
  }

  /// Where the steps lead, unless one overflows. Halving them finds that one.
  Sum follow(const Sum& start, const Derivation& steps) {
    if (found_) {
      return start;
    }
    if (std::optional<Sum> end = try_steps(start, steps)) {
      return std::move(*end);
    }
    if (steps.size() == 1) {
      found_ = wrapping_in(checked_.rules.at(steps[0].rule));
      return start;
    }
    const auto middle = steps.begin() + std::ssize(steps) / 2;
    return follow(follow(start, {steps.begin(), middle}), {middle, steps.end()});
  }

  /// A 0 in the place of a random number shows what can happen, but not what does.
  void follow_exactly(const Sum& start, const Derivation& steps, bool minds_draws) {
    const auto counts = [&](const Diagnostic& each) {
      return minds_draws || each.code != "random-number";
    };
    for (const Diagnostic& net : interpreter_.inexact_nets) {
      found_ = !found_ && counts(net) ? net : found_;
    }
    std::vector<bool> is_used(checked_.rules.size());
    for (const Step& step : steps) {
      is_used.at(step.rule) = true;
    }
    for (std::size_t rule = 0; rule < is_used.size(); ++rule) {
      const Location& where = checked_.rules[rule].info().where;
      for (const Diagnostic& each : interpreter_.inexact_rules) {
        if (is_used[rule] && !found_ && counts(each) && each.where.file == where.file &&
            each.where.line == where.line && each.where.column == where.column) {
          found_ = each;
        }
      }
    }
    follow(start, steps);
  }

  /// In a loop whose values change, any operation may overflow in the end.
  void forbid_arithmetic(const Derivation& steps) {
    for (const Step& step : steps) {
      const Rule& rule = document_.system.rules.at(step.rule);
      if (!found_ && (!guard_overflows(rule).is_false() ||
                      !of_some_parameter(rule.branches().at(step.branch), overflows).is_false())) {
        found_ = wrapping_in(rule);
      }
    }
  }

  /// A left side for which no branch is taken, where the interpreter would still fire the rule.
  void look_for_refused_step(const Context& end) {
    for (std::size_t index = 0; index < checked_.rules.size(); ++index) {
      deadline_.enforce();
      const Rule& rule = document_.system.rules[index];
      if (!is_partial(rule)) {
        continue;
      }
      for_each_match(rule, end, [&](const Match& match) {
        bool applies = false;
        for (std::size_t branch = 0; branch < rule.branches().size() && !found_; ++branch) {
          applies = applies || apply(rule, branch, end, match).condition.is_true();
        }
        found_ = found_ || applies ? found_ : division_in(rule);
      });
    }
  }

  const Document& document_;
  const Claim& claim_;
  const Family& family_;
  const InterpreterRun& interpreter_;
  const Deadline& deadline_;
  /// The rules, without the steps that overflow.
  System checked_;
  Departure found_;
};

}  // namespace

bool is_run_exact(const Family& family) {
  return family.interpreter && family.interpreter->ending == Ending::completes &&
         !family.draws_numbers;
}

std::optional<Diagnostic> find_departure(const Document& document, const Claim& claim,
                                         const evidence::Evidence& evidence,
                                         const Deadline& deadline) {
  if (!claim.from || !document.families.at(*claim.from).interpreter) {
    return std::nullopt;
  }
  const Family& family = document.families[*claim.from];
  const auto* invariant = std::get_if<evidence::OnInvariant>(&evidence.value);
  const auto* members = std::get_if<evidence::OnMembers>(&evidence.value);
  const bool is_proof =
      members == nullptr || std::holds_alternative<evidence::EveryMember>(members->shows);
  if (is_proof && is_run_exact(family)) {
    return std::nullopt;
  }
  if (is_proof && claim.kind != ClaimKind::stuck && !family.excluded_runs.empty()) {
    return departure_at(family.where, "the proof would leave out " + family.excluded_runs);
  }
  if (invariant != nullptr) {
    return InvariantInWords(document, claim.kind, *invariant, deadline).find();
  }
  return members == nullptr ? std::nullopt
                            : std::visit(RunsInWords(document, claim, deadline), members->shows);
}

}  // namespace joinable::kernel
