// A derivation is one of the interpreter if none of its steps overflows, and it uses no rule or net
// that the reader lists as inexact.
#include <algorithm>
#include <optional>
#include <set>
#include <utility>
#include <variant>
#include <vector>

#include "checkers/kernel/interpreter/departures.hpp"
#include "checkers/kernel/members/member_nets.hpp"
#include "lib/base/machine_words.hpp"

namespace joinable::kernel {
namespace {

using Ending = InterpreterRun::Ending;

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
    const Sum end = follow_exactly(start_of(example.member), example.steps, true);
    if (!example.loop && !found_) {
      mind_rule_of_pair(end.front().net(), example.cells);
    }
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

  void note(const Diagnostic& departure, bool minds_choices) {
    if (!found_ && (minds_choices || departure.code != "choice")) {
      found_ = departure;
    }
  }

  void mind_rule(const Rule& rule, bool minds_choices) {
    const Location& where = rule.info().where;
    for (const Diagnostic& each : interpreter_.inexact_rules) {
      if (each.where.file == where.file && each.where.line == where.line &&
          each.where.column == where.column) {
        note(each, minds_choices);
      }
    }
    if (minds_choices && has_two_like_cells(rule) && !is_symmetric(rule)) {
      note(departure_at(where, "the example may need this rule to take its cells the other way"),
           true);
    }
  }

  /// A choice, such as that of a random number, shows what can happen, but not what does.
  Sum follow_exactly(const Sum& start, const Derivation& steps, bool minds_choices) {
    for (const Diagnostic& net : interpreter_.inexact_nets) {
      note(net, minds_choices);
    }
    std::set<std::uint32_t> used;
    for (const Step& step : steps) {
      if (used.insert(step.rule).second) {
        mind_rule(document_.system.rules.at(step.rule), minds_choices);
      }
    }
    return follow(start, steps);
  }

  /// A stuck pair may have a rule, which the interpreter must refuse for the same reason.
  void mind_rule_of_pair(const Net& net, const std::vector<std::uint32_t>& pair) {
    for (const Rule& rule : document_.system.rules) {
      const auto is_on_the_left = [&](std::uint32_t cell) {
        return std::ranges::count(rule.left().net().cells(), net.cells().at(cell).symbol,
                                  &Cell::symbol) > 0;
      };
      if (is_partial(rule) && std::ranges::all_of(pair, is_on_the_left)) {
        mind_rule(rule, true);
        if (!guard_overflows(rule).is_false()) {
          note(wrapping_in(rule), true);
        }
      }
    }
  }

  [[nodiscard]] bool is_symmetric(const Rule& rule) const {
    const std::vector<Match> matches = find_matches(rule, rule.left());
    for (std::size_t branch = 0; branch < rule.branches().size(); ++branch) {
      const Reduct one = apply(rule, branch, rule.left(), matches.front());
      const Reduct other = apply(rule, branch, rule.left(), matches.back());
      if (one.condition != other.condition ||
          fingerprint(one.sum, deadline_) != fingerprint(other.sum, deadline_)) {
        return false;
      }
    }
    return true;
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

Departure departure_from_runs(const Document& document, const Claim& claim,
                              const evidence::OnMembers& evidence, const Deadline& deadline) {
  return std::visit(RunsInWords(document, claim, deadline), evidence.shows);
}

}  // namespace joinable::kernel
