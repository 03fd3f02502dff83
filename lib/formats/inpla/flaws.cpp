#include "lib/formats/inpla/flaws.hpp"

#include <algorithm>
#include <cstdint>
#include <map>
#include <ranges>
#include <set>
#include <string_view>

#include "lib/base/machine_words.hpp"
#include "lib/formats/inpla/agents.hpp"
#include "lib/formats/inpla/built_in.hpp"

namespace joinable::inpla {
namespace {

using Reach = Flaw::Reach;

bool divides(const Node& node) {
  return node.kind == Node::Kind::random || node.op == Op::divide || node.op == Op::remainder;
}

class FlawFinder {
 public:
  FlawFinder(const StatementSyntax& syntax, const StatementScope& scope, std::optional<Flaw>& flaw)
      : syntax_(syntax), forest_(syntax.forest), scope_(scope), flaw_(flaw) {}

  void run() {
    const bool is_rule = syntax_.action == Action::rule;
    if (is_rule && is_bare(syntax_.pair.first)) {
      note(syntax_.span, Reach::step, "has its agent second, and Inpla then frees the wrong side");
    }
    for (const CaseSyntax& option : syntax_.cases) {
      const std::string& marks = option.body.marks;
      if (std::ranges::count(marks, 'L') > 1 ||
          std::ranges::count(marks, 'R') > (is_rule && is_bare(syntax_.pair.second) ? 0 : 1)) {
        note(syntax_.span, Reach::step, "reuses a cell twice, or an integer or a wildcard");
      }
      look_at_bindings(option.body);
      for (const auto& [left, right] : option.body.equations) {
        for (const auto& [side, other] : {std::pair(left, right), std::pair(right, left)}) {
          if (forest_[other].kind == Node::Kind::agent && forest_[other].child_count > 0) {
            loaded_whole_.insert(side);
          }
        }
      }
    }
    bool has_division = false;
    for (NodeId id = 0; id < forest_.size(); ++id) {
      look_at(id);
      has_division = has_division || divides(forest_[id]);
    }
    look_at_size(is_rule);
    if (flaw_ && flaw_->reach == Reach::values && has_division) {
      flaw_->reach = Reach::step;
    }
  }

 private:
  void note(Span span, Reach reach, const std::string& text) {
    keep_worst(flaw_, {reach, scope_.source.locate(span), text});
  }
  [[nodiscard]] bool is_bare(NodeId id) const {
    return forest_[id].kind == Node::Kind::name || forest_[id].kind == Node::Kind::int_name;
  }

  /// Inpla has room for 1,024 instructions, and for as many words of a rule's final code.
  void look_at_size(bool is_rule) {
    std::size_t instructions = 0;
    for (NodeId id = 0; id < forest_.size(); ++id) {
      const Node& node = forest_[id];
      const bool jumps = node.op == Op::logical_and || node.op == Op::logical_or;
      instructions += jumps ? 7 : 1 + (is_structure(node) ? node.child_count : 0);
    }
    for (const CaseSyntax& option : syntax_.cases) {
      instructions += 2 + option.body.equations.size();
    }
    if (instructions * (is_rule ? 4 : 1) >= 1'024) {
      note(syntax_.span, Reach::program, "may be too long for Inpla's compiler");
    }
    if (scope_.program.agents.uses().size() > most_agents) {
      note(syntax_.span, Reach::program, "may have more agents before it than Inpla has room for");
    }
  }

  void look_at(NodeId id) {
    const Node& node = forest_[id];
    if (node.op == Op::logical_not) {
      note(node.span, Reach::step, "negates, which Inpla miscomputes");
    }
    if (node.child_count > most_ports) {
      note(node.span, Reach::program,
           "has an agent with more than " + std::to_string(most_ports) +
               " ports, which Inpla refuses");
    }
    if (node.kind == Node::Kind::number) {
      const Integer value = Integer::parse(node.text);
      if (loaded_whole_.contains(id) ? !fits_word(value) : is_cut(value)) {
        note(node.span, Reach::values, "has a number that Inpla may cut short");
      }
    } else if (const auto constant = scope_.constants.find(node.text);
               node.kind == Node::Kind::agent && constant != scope_.constants.end() &&
               is_cut(constant->second)) {
      note(node.span, Reach::values, "has a constant that Inpla may cut short");
    }
  }

  void look_at_bindings(const BodySyntax& body) {
    std::map<std::string_view, int> uses;
    // The names whose values every run of the body needs, that stand as a term, or as a whole side.
    std::set<std::string_view> terms;
    std::set<std::string_view> needed;
    std::set<std::string_view> sides;
    const auto count_uses = [&](NodeId root, bool is_needed) {
      forest_.walk(
          root, [](const Node&) { return true; }, [&](NodeId id) { ++uses[forest_[id].text]; });
      const auto is_strict = [](const Node& node) {
        return node.op != Op::logical_and && node.op != Op::logical_or;
      };
      if (is_needed) {
        forest_.walk(root, is_strict, [&](NodeId id) { needed.insert(forest_[id].text); });
      }
    };
    for (const auto& [left, right] : body.equations) {
      for (const NodeId side : {left, right}) {
        count_uses(side, true);
        sides.insert(forest_[side].text);
        forest_.walk(side, is_structure, [&](NodeId id) { terms.insert(forest_[id].text); });
      }
    }
    for (const auto& [name, value] : std::views::reverse(body.bindings)) {
      const bool is_copy = forest_[value].kind == Node::Kind::name && terms.contains(name.text);
      if ((is_copy || sides.contains(name.text)) && uses[name.text] > 1) {
        note(name.span, Reach::program,
             "uses `" + std::string(name.text) + "` again after Inpla has lost its value");
      }
      const bool is_needed = needed.contains(name.text);
      forest_.walk(
          value, [](const Node&) { return true; },
          [&](NodeId id) {
            if (!is_needed && divides(forest_[id])) {
              note(forest_[id].span, Reach::step, "may divide by zero for a value that is unused");
            }
          });
      count_uses(value, is_needed);
    }
  }

  const StatementSyntax& syntax_;
  const Forest& forest_;
  const StatementScope& scope_;
  std::optional<Flaw>& flaw_;
  /// What stands across an equation from a cell. Only there does Inpla load all bits of a number.
  std::set<NodeId> loaded_whole_;
};

template <class Test>
bool any_expression(const reducer::PairRule& rule, const Test& test) {
  const auto has_bound = [&](const reducer::Draw& draw) {
    return test(Expr::binary(Op::remainder, Expr::constant(1), draw.bound));
  };
  return std::ranges::any_of(rule.cases, [&](const reducer::Case& option) {
    return test(option.guard) || std::ranges::any_of(option.draws, has_bound) ||
           (option.body && (std::ranges::any_of(option.body->numbers, test) ||
                            std::ranges::any_of(option.body->draws, has_bound)));
  });
}

/// The variables from `first_draw` on are random numbers, which are never negative.
bool has_random_divisor(const Expr& expr, std::uint32_t first_draw) {
  if (expr.op() == Op::divide || expr.op() == Op::remainder) {
    const Expr& divisor = expr.operands()[1];
    const auto is_positive = [](const Expr& part) {
      return part.is_constant() && part.value() > 0;
    };
    const auto is_draw = [](const Expr& part) { return part.op() == Op::variable; };
    if (divisor.variable_bound() > first_draw &&
        (divisor.op() != Op::add || std::ranges::none_of(divisor.operands(), is_positive) ||
         std::ranges::none_of(divisor.operands(), is_draw))) {
      return true;
    }
  }
  // A short circuit may be all that keeps a division from being made.
  if ((expr.op() == Op::logical_and || expr.op() == Op::logical_or) &&
      expr.operands()[0].variable_bound() > first_draw && !defined(expr.operands()[1]).is_true()) {
    return true;
  }
  return std::ranges::any_of(expr.operands(), [&](const Expr& operand) {
    return has_random_divisor(operand, first_draw);
  });
}

std::uint32_t first_draw_of(const reducer::PairRule& rule) {
  std::uint32_t first = UINT32_MAX;
  for (const reducer::Case& option : rule.cases) {
    for (const reducer::Draw& draw : option.body ? option.body->draws : option.draws) {
      first = std::min(first, draw.variable);
    }
  }
  return first;
}

}  // namespace

void find_flaws(const StatementSyntax& syntax, const StatementScope& scope,
                std::optional<Flaw>& flaw) {
  FlawFinder(syntax, scope, flaw).run();
}

bool draws_numbers(const reducer::PairRule& rule) { return first_draw_of(rule) != UINT32_MAX; }

bool may_divide_by_zero(const reducer::PairRule& rule) {
  return any_expression(rule, [](const Expr& expr) { return !defined(expr).is_true(); });
}

bool divides_at_random(const reducer::PairRule& rule) {
  const std::uint32_t first_draw = first_draw_of(rule);
  const auto is_random = [&](const reducer::Case& option) {
    return option.guard.variable_bound() > first_draw;
  };
  return any_expression(rule,
                        [&](const Expr& expr) { return has_random_divisor(expr, first_draw); }) ||
         (std::ranges::any_of(rule.cases, is_random) && may_divide_by_zero(rule));
}

bool finds_wildcard_on_the_right(Symbol agent, Symbol other, const Agents& agents) {
  const auto is_built_in = [](Symbol symbol) {
    return has_built_in_rules(symbol) || symbol == merger_agent() || symbol.name() == "Int";
  };
  const std::size_t first_seen =
      std::min(agents.first_statement(agent), agents.first_statement(percent_agent(agent.name())));
  return !is_built_in(agent) && (is_built_in(other) || agents.first_statement(other) < first_seen);
}

bool built_in_may_differ(Symbol a, Symbol b, const RuleTable& table, const Agents& agents,
                         const NetStatement& net, bool has_tuple) {
  const auto is_written = [&](Symbol one, Symbol other) {
    return table.choose(one, other).origin == Choice::Origin::program;
  };
  if (a.name() == "Map") {
    return is_written(tuple_agent(2), integer_agent());
  }
  if (!is_percent(a)) {
    return false;
  }
  // `%f` holds the number of its agent in a port.
  if (b == eraser_agent()) {
    return is_written(b, integer_agent());
  }
  const std::optional<Symbol> function = agents.find(a.name().substr(1));
  if (b != tuple_agent(2) || !function || function->arity() == 0) {
    return false;
  }
  // Inpla skips the step between two tuples where it can, and else makes a pair of any size.
  const Symbol ports = tuple_agent(function->arity());
  return (!has_built_in_rules(*function) && agents.first_statement(*function) > net.position) ||
         is_written(ports, ports) || is_written(ports, integer_agent()) ||
         (function->arity() > 2 && !has_tuple);
}

}  // namespace joinable::inpla
