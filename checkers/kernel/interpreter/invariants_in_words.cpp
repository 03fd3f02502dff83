// An invariant holds with integers that wrap if no colour says anything of a value that may have
// wrapped, and a rule whose guards may overflow has all its branches coloured. For `not stuck`, a
// rule must also take some branch wherever its left side occurs, since the interpreter fires it.
#include <algorithm>
#include <map>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

#include "checkers/kernel/conditions.hpp"
#include "checkers/kernel/interpreter/departures.hpp"
#include "checkers/kernel/invariants/coloured_wires.hpp"
#include "lib/base/machine_words.hpp"

namespace joinable::kernel {
namespace {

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

}  // namespace

Departure departure_from_invariant(const Document& document, const Claim& claim,
                                   const evidence::OnInvariant& proof, const Deadline& deadline) {
  return InvariantInWords(document, claim.kind, proof, deadline).find();
}

}  // namespace joinable::kernel
